// Boxes that are closed to fishing in some years.
import { suggest } from '../input/nearest.js';
import { type KeyPath, refuse } from '../input/settings.js';
import { integer, tableAt, text } from '../input/table.js';
import type { ByBox } from '../observations/observations.js';
import { dot, sum, tabulate } from '../statistics/vectors.js';
import { type Area, columnOf } from './boxes.js';
import { type Reading, boxKey, boxSharer, rowsInYears, yearFilter } from './reading.js';
import type { Closure } from './scenario.js';
import type { ScenarioFile } from './schema.js';
import { reweighted } from './static-fishing.js';

type ClosureFile = ScenarioFile['closures'][number];

export const CLOSURE_COLUMNS = { year: integer(), box: text() };

export async function readClosures(reading: Reading, file: ScenarioFile, area: Area): Promise<Closure[]> {
  const names = [file.fishing].flat().map(({ name }) => name);
  const closures: Closure[] = [];
  for (const [index, written] of file.closures.entries()) {
    const path = ['closures', index];
    written.fisheries?.forEach((name, at) => {
      if (!names.includes(name))
        refuse(reading.settings, [...path, 'fisheries', at], `no fishery is called "${name}"`, suggest(name, names));
    });
    const open = await openBoxes(reading, path, written, area);
    if (open.flat().every(Boolean))
      refuse(reading.settings, path, 'this closes no box in any year', 'Check its conditions and their units');
    closures.push({ open, effort: written.effort, fisheries: written.fisheries });
  }
  return closures;
}

/** Whether each box is closed to any fishery: in one year, counted from 0, or else in any. */
export function closedBoxes(closures: readonly Closure[], boxes: number, year?: number): boolean[] {
  const rows = closures.flatMap(({ open }) => (year === undefined ? open : [open[year]]));
  return tabulate(boxes, (box) => rows.some((open) => open[box] === 0));
}

/** A year's effort or catch by box under a fishery's closures, and the share of it that was not lost. It `isStranded` if it was to move, but no open box has any to join. */
export function underClosures(
  closures: readonly Closure[],
  fishery: string,
  year: number,
  amounts: ByBox,
): { amounts: ByBox; kept: number; isStranded?: boolean } {
  const own = closures.filter(({ fisheries }) => fisheries?.includes(fishery) ?? true);
  if (own.length === 0) return { amounts, kept: 1 };
  const openUnder = (some: readonly Closure[]): number[] =>
    amounts.map((_, box) => Math.min(1, ...some.map(({ open }) => open[year][box])));
  const notLost = openUnder(own.filter(({ effort }) => effort === 'lost'));
  const placed = reweighted(
    amounts.map((amount, box) => amount * notLost[box]),
    openUnder(own),
  );
  if (sum(amounts) === 0) return { amounts, kept: 1 };
  const left = dot(amounts, notLost) / sum(amounts);
  return sum(placed) > 0 ? { amounts: placed, kept: left } : { amounts: placed, kept: 0, isStranded: left > 0 };
}

/** A box is closed where it meets every part that is given. With none but years, the whole area is. */
async function openBoxes(
  reading: Reading,
  path: KeyPath,
  { years, boxes, where = {}, table }: ClosureFile,
  area: Area,
): Promise<number[][]> {
  const { files, settings } = reading;
  const shareOut = boxSharer(reading.boxes);
  const named = boxes?.flatMap((name, index) =>
    shareOut(name, () => settings.placeOf([...path, 'boxes', index])).map(({ box }) => box),
  );
  const conditions = Object.entries(where).map(([name, condition]) => {
    if (Array.isArray(condition)) {
      const values = area.table.rows.map((row) => String(row[name]));
      const keys = values.map(boxKey);
      const stray = condition.find((value) => !keys.includes(boxKey(value)));
      if (stray !== undefined)
        refuse(
          settings,
          [...path, 'where', name],
          `no box has the ${name} "${stray}"`,
          suggest(stray, [...new Set(values)]),
        );
      return keys.map((key) => condition.map(boxKey).includes(key));
    }
    const { below = Infinity, above = -Infinity } = condition;
    return columnOf(area, name, 'a closure').map((value) => value < below && value > above);
  });
  let listed: Set<string> | undefined;
  if (table !== undefined) {
    const read = await tableAt(files, settings, [...path, 'table'], table, CLOSURE_COLUMNS);
    const pairs = rowsInYears(reading, read).flatMap((row) =>
      shareOut(row.box, () => read.placeOf(row, 'box')).map(({ box }) => `${row.year} ${box}`),
    );
    listed = new Set(pairs);
  }
  const inYears = yearFilter(reading, [...path, 'years'], years);
  const isClosed = (year: number, box: number): boolean =>
    inYears(year) &&
    (named?.includes(box) ?? true) &&
    conditions.every((met) => met[box]) &&
    (listed?.has(`${year} ${box}`) ?? true);
  return reading.years.map((year) => reading.boxes.map((_, box) => Number(!isClosed(year, box))));
}
