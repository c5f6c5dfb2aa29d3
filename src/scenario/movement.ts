// The `movement` section: one rule for each group of ages and sexes.
import { selectivityAtAge } from '../biology/schedules.js';
import { type DensityRule, SOUTH_GEORGIA_RULE, meanlogAtDensity } from '../habitat/distance.js';
import { mixedMovement, noMovement } from '../habitat/movement.js';
import { type BetweenBands, type MovementRule, withBands } from '../habitat/movement-rule.js';
import { hasDistances, isConnected } from '../habitat/network.js';
import { suggest } from '../input/nearest.js';
import { type KeyPath, refuse } from '../input/settings.js';
import { sum, tabulate } from '../statistics/vectors.js';
import { type Area, columnOf } from './boxes.js';
import { readMatrix } from './matrix-table.js';
import { MOVEMENT_KEYS, type MovementFile, type RuleFile } from './movement-schema.js';
import type { Reading } from './reading.js';
import type { AgePopulation, MovementModel } from './scenario.js';

/** Equation 1 of Agnew et al. (2006) gives their printed rates this closely. */
const RULE_TOLERANCE = 0.02;

/** A rule as it was written, and where each of its keys stands: in an entry of `by_age`, or above it. */
interface Written extends RuleFile {
  pathOf(key: string): KeyPath;
}

/** Without a `population` that has ages, the rule is that of the oldest fish. */
export async function readMovement(
  reading: Reading,
  movement: MovementFile,
  area: Area,
  population?: Pick<AgePopulation, 'sexes' | 'maxAge'>,
): Promise<MovementModel> {
  refuseMisplaced(reading, movement, population);
  const { by_age: entries } = movement;
  const entryFor = (age: number, sex?: string): number =>
    entries.reduce((best, { from_age, sex: own }, index) => {
      if (from_age > age || (own !== undefined && own !== sex)) return best;
      const lead = from_age - (entries[best]?.from_age ?? 0);
      return lead > 0 || (lead === 0 && own !== undefined) ? index : best;
    }, -1);
  const entryOfClass = population?.sexes.flatMap(({ name }) =>
    tabulate(population.maxAge, (age) => entryFor(age + 1, name)),
  ) ?? [entryFor(Infinity)];
  const used = [...new Set(entryOfClass)];

  const density = readDensityRule(reading, movement, area);
  entries.forEach((_, index) => {
    if (!population || used.includes(index)) return;
    const place = reading.settings.placeOf(['movement', 'by_age', index]);
    const remedy = 'Check from_age against population.max_age, and against the entries for each sex';
    reading.warnings.push({ ...place, message: 'no fish moves by this entry', remedy });
  });
  const rules: MovementRule[] = [];
  const named: MovementModel['written'][number][] = [];
  for (const index of used) {
    const own: Partial<RuleFile> = entries[index] ?? {};
    const written: Written = {
      ...movement,
      ...own,
      model: own.model ?? movement.model,
      distance_multiplier: (own.distance_multiplier ?? 1) * (Object(movement).distance_multiplier ?? 1),
      pathOf: (key) =>
        key in own || (index >= 0 && !(key in movement)) ? ['movement', 'by_age', index, key] : ['movement', key],
    };
    rules.push(await readRule(reading, written, area, density));
    const takes: readonly string[] = MOVEMENT_KEYS[written.model];
    const prefers = takes.includes('prefers')
      ? written.prefers
      : takes.includes('between_bands') && written.between_bands?.prefers;
    named.push({ model: written.model, prefers: Object.keys(prefers || {}) });
  }
  const responds = movement.model === 'lognormal' && movement.responds_to_depletion;
  return {
    rules,
    ruleOfClass: entryOfClass.map((index) => used.indexOf(index)),
    written: named,
    response: responds ? density : undefined,
  };
}

async function readRule(
  reading: Reading,
  written: Written,
  area: Area,
  density?: MovementModel['response'],
): Promise<MovementRule> {
  const { network, table, boxes } = area;
  const { distance_multiplier: multiplier = 1, pathOf } = written;
  const missing = (key: string): never =>
    refuse(reading.settings, pathOf(key), 'this is missing', `${written.model} movement needs it`);
  const betweenBands = readBetweenBands(reading, written, area);
  switch (written.model) {
    case 'none': {
      const { bands } = network;
      const staying = noMovement(bands?.contour.widthsKm.length ?? boxes.length);
      return {
        model: 'matrix',
        matrix: bands ? withBands(bands, (box) => staying[bands.sectionOf[box]], betweenBands) : staying,
      };
    }
    case 'mixed':
      return { model: 'matrix', matrix: mixedMovement(boxes.map(({ fish }) => fish)) };
    case 'matrix':
      return {
        model: 'matrix',
        matrix: await readMatrix(reading, pathOf('matrix'), written.matrix ?? missing('matrix')),
      };
    case 'preference':
      if (!hasDistances(network)) columnOf(area, 'width_km', 'preference movement along a chain');
      return {
        model: 'preference',
        distanceKm: multiplier * (written.distance_km ?? missing('distance_km')),
        attraction: attractionOf(reading, pathOf('prefers'), written.prefers, area),
      };
    case 'lognormal': {
      columnOf(area, 'width_km', 'lognormal movement');
      if (!isConnected(network.bands?.contour ?? network)) {
        const remedy = 'Join them with area.junctions, or use model: preference';
        refuse(
          reading.settings,
          pathOf('model'),
          'fish swim along the links, and some cells have none to the rest',
          remedy,
        );
      }
      const lacking = 'lognormal movement needs this number';
      const meanlogs = table.rows.map((row, box) =>
        density
          ? meanlogAtDensity(density, density.fishPerKm[box])
          : (row.move_meanlog ?? table.refuse(row, 'move_meanlog', lacking, 'Give it, or set movement.density_rule')),
      );
      const cvs = table.rows.map(
        (row) => written.cv ?? row.move_cv ?? table.refuse(row, 'move_cv', lacking, 'Give it, or set movement.cv'),
      );
      return { model: 'lognormal', meanlogs, cvs, multiplier, betweenBands };
    }
  }
}

/** The fish to a km of contour in each box, those of all the depth bands of its section counted together. */
export function fishPerKm(area: Area): number[] {
  for (const name of ['cpue_t_per_1000_hooks', 'mean_weight_t', 'width_km']) columnOf(area, name, 'the density rule');
  const { boxes, network } = area;
  const { sectionOf } = network.bands ?? {};
  return boxes.map(
    ({ fish }, box) =>
      (sectionOf ? sum(boxes.map((each, other) => (sectionOf[other] === sectionOf[box] ? each.fish : 0))) : fish) /
      network.widthsKm[box],
  );
}

function readDensityRule({ settings }: Reading, movement: MovementFile, area: Area): MovementModel['response'] {
  if (movement.model !== 'lognormal' || !(movement.density_rule || movement.responds_to_depletion)) return undefined;
  const [rule, densities]: [DensityRule, number[]] = [movement.density_rule ?? SOUTH_GEORGIA_RULE, fishPerKm(area)];
  const stray = area.table.rows.findIndex(
    ({ move_meanlog = NaN }, box) => Math.abs(move_meanlog - meanlogAtDensity(rule, densities[box])) > RULE_TOLERANCE,
  );
  if (!movement.density_rule && stray >= 0) {
    const message = `this needs a density rule, and South Georgia's does not give the move_meanlog of box ${area.boxes[stray].name}`;
    refuse(
      settings,
      ['movement', 'responds_to_depletion'],
      message,
      'Add movement.density_rule: `isobath calibrate` fits one',
    );
  }
  if (rule.floor >= rule.intercept) {
    refuse(settings, ['movement', 'density_rule', 'floor'], 'this is not below the intercept', 'Lower the floor');
  }
  return { ...rule, fishPerKm: densities };
}

function readBetweenBands(
  reading: Reading,
  { between_bands: between, pathOf }: Written,
  area: Area,
): BetweenBands | undefined {
  const path = pathOf('between_bands');
  if (!area.network.bands) {
    return (
      between && refuse(reading.settings, path, 'the area has no depth bands', 'Add area.depth_bands, or remove this')
    );
  }
  return {
    chance: between?.chance ?? 0,
    attraction: attractionOf(reading, [...path, 'prefers'], between?.prefers, area),
  };
}

/** Each box's area times every preference. */
function attractionOf({ settings }: Reading, path: KeyPath, prefers: RuleFile['prefers'] = {}, area: Area): number[] {
  const preferences = Object.entries(prefers).map(([name, curve]) => {
    const values = columnOf(area, name, 'a preference');
    if (curve !== 'proportional') return selectivityAtAge(curve, values);
    const row = area.table.rows[values.findIndex((value) => value < 0)];
    return row
      ? area.table.refuse(row, name, 'a preference cannot be below 0', 'Correct it, or put it through a curve')
      : values;
  });
  const attraction = area.boxes.map(({ areaKm2 }, box) =>
    preferences.reduce((product, values) => product * values[box], areaKm2),
  );
  if (!(sum(attraction) > 0))
    refuse(
      settings,
      path,
      'no box suits all of these preferences',
      'Check their columns and the units of their curves',
    );
  return attraction;
}

/** An entry of `by_age` that could have no effect is a mistake. */
function refuseMisplaced(
  { settings }: Reading,
  movement: MovementFile,
  population?: Pick<AgePopulation, 'sexes'>,
): void {
  const sexes = population?.sexes.map(({ name }) => name);
  movement.by_age.forEach(({ from_age, sex, model = movement.model, ...keys }, index) => {
    const path = ['movement', 'by_age', index];
    if (movement.by_age.slice(0, index).some((earlier) => earlier.sex === sex && earlier.from_age >= from_age)) {
      refuse(settings, path, 'these ages are out of order', 'List them from youngest to oldest');
    }
    if (sex !== undefined && sexes && !sexes.includes(sex)) {
      refuse(
        settings,
        [...path, 'sex'],
        `no sex is called "${sex}"`,
        sexes.length > 1 ? suggest(sex, sexes) : 'Add population.sexes',
      );
    }
    const stray = Object.keys(keys).find((key) => !(MOVEMENT_KEYS[model] as readonly string[]).includes(key));
    if (stray)
      refuse(
        settings,
        [...path, stray],
        `${model} movement has no use for this`,
        'Remove it, or give this entry another model',
      );
  });
}
