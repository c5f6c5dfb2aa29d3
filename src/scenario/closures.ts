// Boxes that are closed to fishing in some years.
import { suggest } from '../input/nearest.js';
import { type KeyPath, refuse } from '../input/settings.js';
import { integer, tableAt, text } from '../input/table.js';
import type { ByBox, ByYear } from '../observations/observations.js';
import { dot, sum } from '../statistics/vectors.js';
import { type Area, columnOf } from './boxes.js';
import { type Reading, boxKey, boxSharer, rowsInYears, yearFilter } from './reading.js';
import type { ScenarioFile } from './schema.js';
import { reweighted } from './static-fishing.js';

type ClosureFile = ScenarioFile['closures'][number];

export interface Closure extends Pick<ClosureFile, 'effort' | 'fisheries'> {
  /** 0 where a box is closed, otherwise 1. */
  readonly open: ByYear<ByBox>;
}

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

/** A year's effort or catch by box under a fishery's closures, and the share of it that was not lost. */
export function underClosures(
  closures: readonly Closure[],
  fishery: string,
  year: number,
  amounts: ByBox,
): { amounts: ByBox; kept: number } {
  const own = closures.filter(({ fisheries }) => fisheries?.includes(fishery) ?? true);
  if (own.length === 0) return { amounts, kept: 1 };
  const openUnder = (some: readonly Closure[]): number[] =>
    amounts.map((_, box) => Math.min(1, ...some.map(({ open }) => open[year][box])));
  const notLost = openUnder(own.filter(({ effort }) => effort === 'lost'));
  return {
    amounts: reweighted(
      amounts.map((amount, box) => amount * notLost[box]),
      openUnder(own),
    ),
    kept: sum(amounts) > 0 ? dot(amounts, notLost) / sum(amounts) : 1,
  };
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
    if (Array.isArray(condition))
      return area.table.rows.map((row) => condition.map(boxKey).includes(boxKey(String(row[name]))));
    const { below = Infinity, above = -Infinity } = condition;
    return columnOf(area, name, 'a closure').map((value) => value < below && value > above);
  });
  let listed: Set<string> | undefined;
  if (table !== undefined) {
    const read = await tableAt(files, settings, [...path, 'table'], table, { year: integer(), box: text() });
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
