// The recommended design, and its rule by zone, as scenarios that `bench` runs.
import { Document, isMap, isScalar, visit } from 'yaml';
import type { LoadedDesign } from '../../design/load.js';
import { type Programme, scenarioWith } from '../../design/programme.js';
import type { Design } from '../../design/run.js';
import type { KeyPath } from '../../input/settings.js';
import type { ByBox, ByYear } from '../../observations/observations.js';
import type { Scenario } from '../../scenario/scenario.js';
import { sum } from '../../statistics/vectors.js';
import { isMapping } from '../../study/set-up/overlay.js';
import { toCsv } from '../shared/csv.js';

/** Named so as not to meet a user's own tables, where the design is written beside them. */
export const CATCH_FILE = 'design-catch.csv';
export const CAPS_FILE = 'design-caps.csv';

type Mapping = Record<string, unknown>;

/** How the output folder reaches a table that the file `from` names as `relative`. */
type Relocate = (from: string, relative: string) => string;

export function scenarioFiles(
  { problem, source }: LoadedDesign,
  { programme, results }: Design,
  relocate: Relocate,
): Record<string, string> {
  const [{ scenario }] = problem.cases;
  // A copy in which no two parts are one object, as YAML's aliases can make them.
  const sections = JSON.parse(JSON.stringify(source.settings.value)) as Mapping;
  const files: Record<string, string> = {};
  const [first] = [sections.fishing].flat() as Mapping[];
  const fishing = programme.research && researchSettings(scenarioWith(scenario, programme), first, files);
  for (const [section, path, key] of tablesOf(sections)) {
    const table = section[key];
    if (typeof table === 'string') section[key] = relocate(source.settings.placeOf([...path, key]).file, table);
  }
  Object.assign(first, fishing);

  const listed = (sections.estimators ?? scenario.estimators.map(({ method }) => method)) as unknown[];
  const others = listed.filter((_, index) => scenario.estimators[index].label !== problem.estimator.label);
  const common = {
    years: programme.years,
    per_haul: scenario.tagging.releases.perHaul,
    ...capSettings(scenario, programme, files),
  };
  const write = (name: string, what: string, rule: Mapping): void => {
    const settings = {
      ...sections,
      tagging: { ...(sections.tagging as Mapping), releases: { ...rule, ...common } },
      name: problem.name,
      seed: scenario.seed,
      replicates: scenario.replicates,
      estimators: source.estimator === undefined ? listed : [source.estimator, ...others],
    };
    files[name] = `# ${what}. Run it with: isobath bench ${name}\n${yamlOf(settings)}`;
  };
  files['tags.csv'] = toCsv(
    ['box', 'weight'],
    results.boxes.map(({ box, tags }) => ({ box, weight: tags })),
  );
  write('design.yaml', 'The programme that isobath design recommends', {
    total: programme.tagsPerYear,
    weights: 'tags.csv',
  });
  const zones = results.zones.map(({ tags_per_tonne, boxes }) => ({ per_tonne: tags_per_tonne, boxes }));
  if (zones.length > 0) write('zones.yaml', 'That programme as tags a tonne by zone', { zones });
  return files;
}

/** Every place in a scenario, outside its releases, that may name a table: the section, its path and the key. */
function tablesOf(sections: Mapping): [Mapping, KeyPath, string][] {
  /** A section, or each of a list of them. */
  const within = (value: unknown, path: KeyPath, keys: readonly string[]): [Mapping, KeyPath, string][] => {
    if (Array.isArray(value)) return value.flatMap((each, index) => within(each, [...path, index], keys));
    return isMapping(value) ? keys.map((key) => [value as Mapping, path, key]) : [];
  };
  const efforts = within(sections.fishing, ['fishing'], ['effort']);
  return [
    ...within(sections.area, ['area'], ['boxes', 'links']),
    ...within(sections.movement, ['movement'], ['matrix']),
    ...within((sections.movement as Mapping).by_age, ['movement', 'by_age'], ['matrix']),
    ...within(sections.fishing, ['fishing'], ['effort', 'catch_by_box', 'catch_t', 'selectivity_shifts']),
    ...efforts.flatMap(([{ effort }, path]) =>
      Array.isArray(effort) ? [] : within(effort, [...path, 'effort'], ['weights']),
    ),
    ...within(sections.closures, ['closures'], ['table']),
  ];
}

/** Takes out of `written` what the research changes in the first fishery, and gives the settings that replace it. */
function researchSettings(
  { years, boxes, fisheries }: Scenario,
  written: Mapping,
  files: Record<string, string>,
): Mapping {
  const [{ effort, catchByBox, catchTonnes, open }] = fisheries;
  const byBox = (column: string, amounts: ByYear<ByBox>): string =>
    toCsv(
      ['year', 'box', column],
      amounts.flatMap((row, index) =>
        row.map((amount, box) => ({ year: years[index], box: boxes[box].name, [column]: amount })),
      ),
    );
  // The tables written here already allow for closures, which would otherwise no longer lower the catch.
  const needsCatch = catchTonnes && (open || written.catch_by_box !== undefined);
  delete written.effort;
  delete written.catch_by_box;
  delete written.pattern_year;
  if (catchByBox) {
    files[CATCH_FILE] = byBox('catch_t', catchByBox);
    return { catch_by_box: CATCH_FILE };
  }
  files['effort.csv'] = byBox('thousand_hooks', effort);
  if (!needsCatch) return { effort: 'effort.csv' };
  delete written.catch_t;
  const rows = years.map((year, index) => ({ year, catch_t: sum(effort[index]) > 0 ? catchTonnes[index] : 0 }));
  files[CATCH_FILE] = toCsv(['year', 'catch_t'], rows);
  return { effort: 'effort.csv', catch_t: CATCH_FILE };
}

function capSettings({ boxes }: Scenario, { caps }: Programme, files: Record<string, string>): Mapping {
  if (!caps) return {};
  const finite = (most: number): number | undefined => (most < Infinity ? most : undefined);
  const isAlike = caps.tags.every((most) => most === caps.tags[0]);
  const rows = boxes
    .map(({ name }, box) => ({ box: name, max_tags: caps.tags[box] }))
    .filter(({ max_tags }) => max_tags < Infinity);
  if (!isAlike) files[CAPS_FILE] = toCsv(['box', 'max_tags'], rows);
  return {
    max_tagged_share: finite(caps.share),
    max_tags_per_tonne: finite(caps.perTonne),
    max_tags_per_box: isAlike ? finite(caps.tags[0]) : CAPS_FILE,
  };
}

/** Below the sections, what holds only single values goes on one line. */
function yamlOf(settings: object): string {
  const document = new Document(settings, { aliasDuplicateObjects: false });
  visit(document, {
    Collection(_, node, path) {
      const values = isMap(node) ? node.items.map(({ value }) => value) : node.items;
      const isSection = isMap(node) && path.length <= 3;
      node.flow = !isSection && values.every(isScalar);
    },
  });
  return document.toString({ lineWidth: 0 });
}
