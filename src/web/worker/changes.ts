// The page's edits as changes to a scenario's settings, such as a user could have written.
import { type SpatialCorrection, correctionOptions } from '../../estimate/overlap/options.js';
import type { Settings } from '../../input/settings.js';
import type { EstimatorChoice } from '../../methods/choices.js';
import type { ByBox, ByYear } from '../../observations/observations.js';
import { boxColumns } from '../../scenario/boxes.js';
import type { Scenario } from '../../scenario/scenario.js';
import type { FisheryFile } from '../../scenario/schema.js';
import { reweighted } from '../../scenario/static-fishing.js';
import { plannedCatch } from '../../scenario/tagging.js';
import { toFigures } from '../../statistics/scalars.js';
import { dot, shares, sum, wholeNumbers } from '../../statistics/vectors.js';
import { overlay } from '../../study/set-up/overlay.js';
import type { Base } from '../load.js';
import { type Edits, MOST_REPLICATES, type Pattern } from '../messages.js';

/** New values by dotted key. Null removes a setting, and undefined leaves it. */
type Values = Record<string, unknown>;

const LONGEST_NAME = 190;

export function editedSettings(base: Base, edits: Edits): Settings {
  const { scenario, settings } = base;
  const model: Values = {
    ...releaseValues(base, edits),
    ...Object.assign({}, ...scenario.fisheries.map((_, fishery) => fishingValues(base, fishery, edits))),
    'population.natural_mortality': edits.naturalMortality,
    'tagging.tagging_mortality': edits.taggingMortality,
    ...movementValues(base, edits),
    ...correctionValues(base, edits),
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

export function isCorrectable({ method }: EstimatorChoice): boolean {
  return ['petersen', 'chapman', 'integrated'].includes(method);
}

/** What the file says of CPUE and of unfished ground still holds. */
function correctionValues({ scenario }: Base, { correction }: Edits): Values {
  if (correction === undefined) return {};
  return Object.fromEntries(
    scenario.estimators.map((choice, index) => {
      const { unfished_density = 1, cpue_smoothing_years } =
        correctionOptions(choice.options.spatial_correction as SpatialCorrection) ?? {};
      const estimated = {
        movement: 'estimated',
        ...(unfished_density !== 1 && { unfished_density }),
        ...(cpue_smoothing_years !== undefined && { cpue_smoothing_years }),
      };
      return [
        `estimators[${index + 1}].spatial_correction`,
        isCorrectable(choice) ? correction && estimated : undefined,
      ];
    }),
  );
}

function movementValues({ file }: Base, { movement: model, distanceScale }: Edits): Values {
  const { movement, area } = file;
  if (model) {
    // Rows written into the file may have no column that nothing reads.
    const still = boxColumns({ ...file, movement: undefined });
    const isRead = (key: string): boolean => key in still || !(key in boxColumns(file));
    const rows = Array.isArray(area.boxes) ? area.boxes : undefined;
    return {
      movement: { model },
      'area.boxes': rows?.map((row) => Object.fromEntries(Object.entries(row).filter(([key]) => isRead(key)))),
    };
  }
  if (!distanceScale) return {};
  if ('distance_multiplier' in movement)
    return { 'movement.distance_multiplier': tidy(movement.distance_multiplier * distanceScale) };
  return Object.fromEntries(
    movement.by_age.map(({ model: own, distance_multiplier = 1 }, index) => [
      `movement.by_age[${index + 1}].distance_multiplier`,
      own === 'lognormal' || own === 'preference' ? tidy(distance_multiplier * distanceScale) : undefined,
    ]),
  );
}

/** Each year keeps its total, times the scale. Tags that are placed anew stay out of closed boxes. */
function releaseValues({ file, scenario }: Base, { releases: pattern, releaseScale, effort }: Edits): Values {
  if (!pattern && !releaseScale) return {};
  const [written, scale] = [file.tagging.releases, releaseScale ?? 1];
  if (typeof written === 'string' || Array.isArray(written)) {
    const { releases, open } = scenario.tagging;
    const tags = rearranged(releases.table, pattern && weightsOf(scenario, pattern, effort), scale).map(
      (byBox, year) => (pattern && open ? reweighted(byBox, open[year]) : byBox),
    );
    return { 'tagging.releases': yearlyRows(scenario, 'tags', tags.map(wholeNumbers)) };
  }
  const { total, per_tonne, zones, spread, weights, boxes, ...limits } = written;
  if (zones && !pattern) {
    const scaled = zones.map((zone) => ({ ...zone, per_tonne: tidy(zone.per_tonne * scale) }));
    return { 'tagging.releases': { zones: scaled, ...limits } };
  }
  const amount =
    total === undefined
      ? { per_tonne: tidy((per_tonne ?? meanRateOfZones(scenario)) * scale) }
      : { total: Math.round(total * scale) };
  // The rule `catch` would release no tags in a year without fishing, so a yearly total follows the usual catch instead.
  const placed = pattern === 'catch' && total !== undefined ? weightsOf(scenario, pattern, effort) : pattern;
  const place = placed ? spreadOf(scenario, placed) : { spread, weights, boxes };
  return { 'tagging.releases': { ...amount, ...limits, ...place } };
}

/** Tags a tonne, over the catch that is planned for the years of tagging. */
function meanRateOfZones(scenario: Scenario): number {
  const { byZone, open: rates } = scenario.tagging.releases;
  const tonnes = scenario.years.flatMap((_, year) => (byZone?.[year] ? plannedCatch(scenario, year) : []));
  return sum(tonnes.map((byBox) => dot(rates, byBox))) / sum(tonnes.map(sum)) || 0;
}

/** The amounts are those before any closure, which the edited scenario applies again. */
function fishingValues({ file, scenario }: Base, index: number, edits: Edits): Values {
  const { effort: pattern, effortScale, taggingMortality } = edits;
  const [written, fishery, scale] = [[file.fishing].flat()[index], scenario.fisheries[index], effortScale ?? 1];
  const { amounts, catchTonnes } = fishery.given ?? { amounts: fishery.effort, catchTonnes: fishery.catchTonnes };
  const values: Values = {
    tagging_mortality: taggingMortality !== undefined && written.tagging_mortality !== undefined ? null : undefined,
  };
  if (pattern || effortScale) {
    values.pattern_year = written.pattern_year === undefined ? undefined : null;
    if (written.catch_by_box === undefined) {
      values.effort = effortValue(scenario, written, amounts, pattern, scale);
      values.catch_t =
        typeof written.catch_t === 'number'
          ? tidy(written.catch_t * scale)
          : catchTonnes?.map((tonnes, year) => ({ year: scenario.years[year], catch_t: tidy(tonnes * scale) }));
    } else {
      values.catch_by_box = yearlyRows(
        scenario,
        'catch_t',
        rearranged(amounts, pattern && catchOf(scenario, weightsOf(scenario, pattern)), scale),
      );
    }
  }
  const key = Array.isArray(file.fishing) ? `fishing[${index + 1}]` : 'fishing';
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [`${key}.${name}`, value]));
}

/** In proportion to what these hooks would take of the unfished stock. If that is nothing, the catch goes with them. */
function catchOf({ boxes }: Scenario, hooks: ByBox): ByBox {
  const tonnes = boxes.map(({ cpue }, box) => cpue * hooks[box]);
  return sum(tonnes) > 0 ? tonnes : hooks;
}

function effortValue(
  scenario: Scenario,
  { effort: written, pattern_year }: FisheryFile,
  effort: ByYear<ByBox>,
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
