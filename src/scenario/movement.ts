import { type DensityRule, SOUTH_GEORGIA_RULE, meanlogAtDensity } from '../habitat/distance.js';
import { type Movement, mixedMovement, noMovement } from '../habitat/movement.js';
import { InputError, type Place } from '../input/errors.js';
import { refuse } from '../input/settings.js';
import { type TableSource, hasColumn, matrixOf, number, refuseDuplicates, sheetAt, tableOf } from '../input/table.js';
import { text } from '../input/table.js';
import { toFigures } from '../statistics/scalars.js';
import { shares, sum, zeros } from '../statistics/vectors.js';
import type { Area } from './boxes.js';
import { type Reading, boxFinder } from './reading.js';
import type { LognormalMovement, MovementModel } from './scenario.js';
import type { ScenarioFile } from './schema.js';

type LognormalFile = Extract<ScenarioFile['movement'], { model: 'lognormal' }>;

/** How far from 1 a row of a user's matrix may sum, through rounding, before it is refused. */
const ROW_SUM_TOLERANCE = 0.005;
/** Equation 1 of Agnew et al. (2006) gives their printed rates this closely. */
const RULE_TOLERANCE = 0.02;
const chance = number({ min: 0, max: 1 });
const LONG_COLUMNS = { from: text(), to: text(), probability: chance };

export async function readMovement(
  reading: Reading,
  movement: ScenarioFile['movement'],
  area: Area,
): Promise<MovementModel> {
  switch (movement.model) {
    case 'none':
      return { model: 'matrix', matrix: noMovement(area.boxes.length) };
    case 'mixed':
      return { model: 'matrix', matrix: mixedMovement(area.boxes.map(({ fish }) => fish)) };
    case 'matrix':
      return { model: 'matrix', matrix: await readMatrix(reading, movement.matrix) };
    case 'lognormal':
      return readLognormal(reading, movement, area);
  }
}

function readLognormal({ settings }: Reading, movement: LognormalFile, { boxes, table }: Area): LognormalMovement {
  const rule: DensityRule | undefined =
    movement.density_rule ?? (movement.responds_to_depletion ? SOUTH_GEORGIA_RULE : undefined);
  const strays = table.rows.find(
    ({ move_meanlog = NaN, width_km }, box) =>
      Math.abs(move_meanlog - meanlogAtDensity(SOUTH_GEORGIA_RULE, boxes[box].fish / width_km)) > RULE_TOLERANCE,
  );
  if (rule && !movement.density_rule && strays) {
    const message = `this needs a density rule, and South Georgia's does not give the move_meanlog of box ${strays.box}`;
    refuse(
      settings,
      ['movement', 'responds_to_depletion'],
      message,
      'Add movement.density_rule: `isobath calibrate` fits one',
    );
  }
  if (rule && rule.floor >= rule.intercept) {
    refuse(settings, ['movement', 'density_rule', 'floor'], 'this is not below the intercept', 'Lower the floor');
  }
  movement.by_age.forEach(({ from_age }, index) => {
    if (index > 0 && from_age <= movement.by_age[index - 1].from_age) {
      refuse(
        settings,
        ['movement', 'by_age', index],
        'these ages are out of order',
        'List them from youngest to oldest',
      );
    }
  });
  const groups = [
    ...(movement.by_age[0]?.from_age === 1 ? [] : [{ from_age: 1, distance_multiplier: 1 }]),
    ...movement.by_age,
  ];
  const missing = 'lognormal movement needs this number';
  return {
    model: 'lognormal',
    meanlogs: table.rows.map((row, box) =>
      rule
        ? meanlogAtDensity(rule, boxes[box].fish / row.width_km)
        : (row.move_meanlog ?? table.refuse(row, 'move_meanlog', missing, 'Give it, or set movement.density_rule')),
    ),
    cvs: table.rows.map(
      (row) => movement.cv ?? row.move_cv ?? table.refuse(row, 'move_cv', missing, 'Give it, or set movement.cv'),
    ),
    ageGroups: groups.map((group) => ({
      fromAge: group.from_age,
      multiplier: group.distance_multiplier * movement.distance_multiplier,
    })),
    response: movement.responds_to_depletion ? rule : undefined,
  };
}

/** One row an entry (from, to, probability); or a square, with a row for each box left and a column for each entered. */
async function readMatrix({ files, settings, boxes }: Reading, source: TableSource): Promise<Movement> {
  const path = ['movement', 'matrix'];
  const sheet = await sheetAt(files, settings, path, source, LONG_COLUMNS);
  const findBox = boxFinder(boxes);
  const matrix = boxes.map(() => zeros(boxes.length));
  const places = boxes.map((): Place => settings.placeOf(path));

  if (hasColumn(sheet, LONG_COLUMNS, 'to')) {
    const table = tableOf(sheet, LONG_COLUMNS);
    const rows = table.rows.map((row) => ({
      ...row,
      from: findBox(row.from, () => table.placeOf(row, 'from')),
      to: findBox(row.to, () => table.placeOf(row, 'to')),
    }));
    refuseDuplicates(
      { ...table, rows: rows.map((row) => ({ ...row, from: boxes[row.from].name, to: boxes[row.to].name })) },
      ['from', 'to'],
    );
    for (const row of rows) {
      matrix[row.from][row.to] = row.probability;
      places[row.from] = { file: table.file, line: row.line, field: 'probability' };
    }
  } else {
    const square = matrixOf(sheet, chance, { namedBy: ['from', 'box'] });
    const columns = square.headings.map((heading) => findBox(heading, () => ({ file: square.file, field: heading })));
    square.rows.forEach(({ line, name, values }) => {
      const from = findBox(name, () => ({ file: square.file, line, field: 'from' }));
      values.forEach((value, column) => (matrix[from][columns[column]] += value ?? 0));
      places[from] = { file: square.file, line, field: 'from' };
    });
  }

  return matrix.map((row, from) => {
    if (Math.abs(sum(row) - 1) <= ROW_SUM_TOLERANCE) return shares(row);
    throw new InputError({
      ...places[from],
      message: `the chances of moving from box ${boxes[from].name} add up to ${toFigures(sum(row), 4)}`,
      remedy: 'Make them add up to 1, counting the chance of staying',
    });
  });
}
