// The chosen design as a scenario that `bench` runs.
import { Document, isMap, isScalar, visit } from 'yaml';
import type { LoadedDesign } from '../../design/load.js';
import { effortWith } from '../../design/programme.js';
import type { Design } from '../../design/run.js';
import type { KeyPath } from '../../input/settings.js';
import { toCsv } from '../shared/csv.js';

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
  const [area, movement, tagging] = [sections.area, sections.movement, sections.tagging] as Mapping[];
  const fisheries = [sections.fishing].flat() as Mapping[];
  const keep = (section: Mapping, path: KeyPath, key: string): void => {
    const table = section[key];
    if (typeof table === 'string') section[key] = relocate(source.settings.placeOf([...path, key]).file, table);
  };
  keep(area, ['area'], 'boxes');
  keep(movement, ['movement'], 'matrix');
  fisheries.forEach((fishery, index) => {
    const path = Array.isArray(sections.fishing) ? ['fishing', index] : ['fishing'];
    if (index === 0 && programme.research) delete fishery.effort;
    for (const key of ['effort', 'catch_t', 'selectivity_shifts']) keep(fishery, path, key);
    keep((fishery.effort ?? {}) as Mapping, [...path, 'effort'], 'weights');
  });

  const files: Record<string, string> = {};
  tagging.releases = { total: programme.tagsPerYear, years: programme.years, weights: 'tags.csv' };
  files['tags.csv'] = toCsv(
    ['box', 'weight'],
    results.boxes.map(({ box, tags }) => ({ box, weight: tags })),
  );
  if (programme.research) {
    fisheries[0].effort = 'effort.csv';
    delete fisheries[0].pattern_year;
    const rows = effortWith(scenario, programme.research).flatMap((byBox, index) =>
      byBox.map((thousand_hooks, box) => ({
        year: scenario.years[index],
        box: scenario.boxes[box].name,
        thousand_hooks,
      })),
    );
    files['effort.csv'] = toCsv(['year', 'box', 'thousand_hooks'], rows);
  }

  const listed = (sections.estimators ?? scenario.estimators.map(({ method }) => method)) as unknown[];
  const others = listed.filter((_, index) => scenario.estimators[index].label !== problem.estimator.label);
  const settings = {
    ...sections,
    name: problem.name,
    seed: scenario.seed,
    replicates: scenario.replicates,
    estimators: source.estimator === undefined ? listed : [source.estimator, ...others],
  };
  const heading = '# The programme that isobath design chose. Run it with: isobath bench design.yaml\n';
  return { 'design.yaml': heading + yamlOf(settings), ...files };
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
