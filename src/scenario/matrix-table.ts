// A movement matrix that the user gives.
import type { Movement } from '../habitat/movement.js';
import { InputError, type Place } from '../input/errors.js';
import type { KeyPath } from '../input/settings.js';
import { type TableSource, hasColumn, matrixOf, number, refuseDuplicates, sheetAt, tableOf } from '../input/table.js';
import { text } from '../input/table.js';
import { toFigures } from '../statistics/scalars.js';
import { shares, sum, zeros } from '../statistics/vectors.js';
import { type Reading, boxFinder } from './reading.js';

/** How far from 1 a row of a user's matrix may sum, through rounding, before it is refused. */
const ROW_SUM_TOLERANCE = 0.005;

const chance = number({ min: 0, max: 1 });
const LONG_COLUMNS = { from: text(), to: text(), probability: chance };

/** One row an entry (from, to, probability); or a square, with a row for each box left and a column for each entered. */
export async function readMatrix(
  { files, settings, boxes }: Reading,
  path: KeyPath,
  source: TableSource,
): Promise<Movement> {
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
