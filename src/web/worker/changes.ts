// The page's edits as changes to a scenario's settings, such as a user could have written.
import type { Settings } from '../../input/settings.js';
import type { ByBox, ByYear } from '../../observations/observations.js';
import type { Fishery, Scenario } from '../../scenario/scenario.js';
import type { FisheryFile } from '../../scenario/schema.js';
import { toFigures } from '../../statistics/scalars.js';
import { shares, sum, wholeNumbers } from '../../statistics/vectors.js';
import { overlay } from '../../study/set-up/overlay.js';
import type { Base } from '../load.js';
import { type Edits, MOST_REPLICATES, type Pattern } from '../messages.js';

/** New values by dotted key. Null removes a setting, and undefined leaves it. */
type Values = Record<string, unknown>;

const LONGEST_NAME = 190;

export function editedSettings(base: Base, edits: Edits): Settings {
  const { file, scenario, settings } = base;
  const { movement, distanceScale } = edits;
  const model: Values = {
    ...releaseValues(base, edits),
    ...Object.assign({}, ...scenario.fisheries.map((_, fishery) => fishingValues(base, fishery, edits))),
    'population.natural_mortality': edits.naturalMortality,
    'tagging.tagging_mortality': edits.taggingMortality,
    movement: movement && { model: movement },
    'movement.distance_multiplier':
      file.movement.model === 'lognormal' && !movement && distanceScale
        ? tidy(file.movement.distance_multiplier * distanceScale)
        : undefined,
  };
  const isEdited = Object.values(model).some((value) => value !== undefined);
  const values: Values = {
    name: isEdited ? `${scenario.name.replace(/ \(edited\)$/, '').slice(0, LONGEST_NAME)} (edited)` : scenario.name,
    seed: edits.seed,
    replicates: edits.replicates ?? Math.min(scenario.replicates, MOST_REPLICATES),
    ...model,
  };
  const changes = Object.entries(values).flatMap(([key, value]) =>
    value === undefined ? [] : { key, value, placeOf: () => ({ file: settings.placeOf([]).file, field: key }) },
  );
  return overlay(settings, changes);
}

/** Each year keeps its total, times the scale. */
function releaseValues({ file, scenario }: Base, { releases: pattern, releaseScale, effort }: Edits): Values {
  if (!pattern && !releaseScale) return {};
  const [written, scale] = [file.tagging.releases, releaseScale ?? 1];
  if (typeof written === 'string' || Array.isArray(written)) {
    const tags = rearranged(scenario.tagging.releases.table, pattern && weightsOf(scenario, pattern, effort), scale);
    return { 'tagging.releases': yearlyRows(scenario, 'tags', tags.map(wholeNumbers)) };
  }
  const { total, per_tonne, years, ...spread } = written;
  const amount =
    total === undefined ? { per_tonne: tidy((per_tonne ?? 0) * scale) } : { total: Math.round(total * scale) };
  // The rule `catch` would release no tags in a year without fishing, so a yearly total follows the usual catch instead.
  const placed = pattern === 'catch' && total !== undefined ? weightsOf(scenario, pattern, effort) : pattern;
  return { 'tagging.releases': { ...amount, years, ...(placed ? spreadOf(scenario, placed) : spread) } };
}

function fishingValues({ file, scenario }: Base, index: number, { effort: pattern, effortScale }: Edits): Values {
  if (!pattern && !effortScale) return {};
  const [written, fishery, scale] = [[file.fishing].flat()[index], scenario.fisheries[index], effortScale ?? 1];
  const key = Array.isArray(file.fishing) ? `fishing[${index + 1}]` : 'fishing';
  return {
    [`${key}.effort`]: effortValue(scenario, written, fishery, pattern, scale),
    [`${key}.pattern_year`]: written.pattern_year === undefined ? undefined : null,
    [`${key}.catch_t`]:
      typeof written.catch_t === 'number'
        ? tidy(written.catch_t * scale)
        : fishery.catchTonnes?.map((tonnes, year) => ({ year: scenario.years[year], catch_t: tidy(tonnes * scale) })),
  };
}

function effortValue(
  scenario: Scenario,
  { effort: written, pattern_year }: FisheryFile,
  { effort }: Fishery,
  pattern: Pattern | undefined,
  scale: number,
): unknown {
  const isTable = typeof written === 'string' || Array.isArray(written);
  if (isTable && pattern_year === undefined) {
    return yearlyRows(scenario, 'thousand_hooks', rearranged(effort, pattern && weightsOf(scenario, pattern), scale));
  }
  const usual = effort.find((byBox) => sum(byBox) > 0) ?? effort[0];
  const spread = pattern || isTable ? spreadOf(scenario, pattern ?? usual) : written;
  return { ...spread, thousand_hooks: tidy(sum(usual) * scale) };
}

function spreadOf({ boxes }: Scenario, pattern: Pattern): Values {
  if (typeof pattern === 'string') return { spread: pattern };
  return { weights: boxes.map(({ name }, box) => ({ box: name, weight: tidy(pattern[box]) })) };
}

/** `effort` is where the fishing has been moved to, if it has. */
function weightsOf(scenario: Scenario, pattern: Pattern, effort?: Pattern): ByBox {
  if (typeof pattern !== 'string') return pattern;
  const { boxes, fisheries } = scenario;
  if (pattern !== 'catch')
    return boxes.map(({ areaKm2, fish }) => ({ even: 1, area: areaKm2, density: fish })[pattern]);
  const hooks = effort
    ? weightsOf(scenario, effort)
    : boxes.map((_, box) => sum(fisheries.flatMap((fishery) => fishery.effort.map((byBox) => byBox[box]))));
  return shares(boxes.map(({ fish, areaKm2 }, box) => (hooks[box] * fish) / areaKm2));
}

function rearranged(amounts: ByYear<ByBox>, weights: ByBox | undefined, scale: number): number[][] {
  return amounts.map((byBox) => {
    const total = sum(byBox);
    return (weights ? shares(weights).map((share) => share * total) : byBox).map((amount) => amount * scale);
  });
}

function yearlyRows({ years, boxes }: Scenario, column: string, amounts: ByYear<ByBox>): Values[] {
  return years.flatMap((year, index) =>
    boxes.flatMap(({ name }, box) =>
      amounts[index][box] > 0 ? { year, box: name, [column]: tidy(amounts[index][box]) } : [],
    ),
  );
}

/** Without the long tail of digits that arithmetic leaves, since a user will read the result. */
function tidy(value: number): number {
  return toFigures(value, 9);
}
