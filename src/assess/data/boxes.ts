// Where tagging and fishing took place.
import { LIMITS } from '../../input/limits.js';
import { type TableSource, count, number, optional, refuseDuplicates, text } from '../../input/table.js';
import type { BoxObservations } from '../../observations/observations.js';
import type { Calendar } from './calendar.js';
import { boxNamer } from './places.js';
import type { DataSource } from './source.js';
import { readYearly } from './yearly.js';

const COLUMNS = {
  box: text(),
  tags: optional(count()),
  catch_t: optional(number({ min: 0 })),
  catch_numbers: optional(count()),
  cpue_t_per_1000_hooks: optional(number({ min: 0 })),
  thousand_hooks: optional(number({ min: 0 })),
  box_name: optional(text()),
};

/**
 * Boxes are in the area's order. With no area, numbered ones keep their numbers, and named ones come as they appear.
 * A table with no CPUE at all has it as catch over effort.
 */
export async function readBoxes(source: DataSource, calendar: Calendar, from: TableSource): Promise<BoxObservations> {
  const table = await readYearly(source, calendar, ['boxes'], from, COLUMNS, ['box']);
  const names = [...new Set(table.rows.map(({ box }) => box))];
  const numbered = names.every((name) => /^[1-9]\d*$/.test(name));
  const indices = new Map(names.map((name, index) => [name, numbered ? Number(name) - 1 : index]));
  const findBox = source.boxes && boxNamer(source.boxes);
  const indexOf = (row: (typeof table.rows)[number]): number =>
    findBox?.(row.box, row.box_name, () => table.placeOf(row, 'box')) ?? indices.get(row.box) ?? 0;
  const rows = table.rows.map((row) => ({ ...row, box: source.boxes?.[indexOf(row)].name ?? row.box }));
  refuseDuplicates({ ...table, rows }, ['year', 'box']);
  const excess = table.rows.find((row) => indexOf(row) >= LIMITS.boxes);
  if (excess) table.refuse(excess, 'box', `this is past the limit of ${LIMITS.boxes} boxes`, 'Use fewer, from 1');

  const size = source.boxes?.length ?? Math.max(-1, ...indices.values()) + 1;
  const filled = (value: number): number[][] => calendar.map(() => new Array<number>(size).fill(value));
  const boxes = { releases: filled(0), catchTonnes: filled(0), cpue: filled(NaN) };
  const catchNumbers = table.rows.some((row) => row.catch_numbers !== undefined) ? filled(0) : undefined;
  const effort = table.rows.some((row) => row.thousand_hooks !== undefined) ? filled(0) : undefined;
  const hasCpue = table.rows.some((row) => row.cpue_t_per_1000_hooks !== undefined);
  const blank = table.rows.filter(
    (row) => Number(row.thousand_hooks) > 0 && row.catch_t === undefined && row.cpue_t_per_1000_hooks === undefined,
  );
  if (blank.length > 0 && table.rows.some((row) => row.catch_t !== undefined)) {
    source.warn({
      ...table.placeOf(blank[0], 'catch_t'),
      message: `${blank.length} row(s), from this one on, have effort but no catch or CPUE, so the spatial correction takes their boxes to hold no fish`,
      remedy: 'Give the catch or the CPUE, as 0 if nothing was caught',
    });
  }
  for (const row of table.rows) {
    if (effort) effort[row.yearIndex][indexOf(row)] = row.thousand_hooks ?? 0;
    if (catchNumbers) catchNumbers[row.yearIndex][indexOf(row)] = row.catch_numbers ?? 0;
    boxes.releases[row.yearIndex][indexOf(row)] = row.tags ?? 0;
    boxes.catchTonnes[row.yearIndex][indexOf(row)] = row.catch_t ?? 0;
    boxes.cpue[row.yearIndex][indexOf(row)] =
      row.cpue_t_per_1000_hooks ?? (hasCpue ? NaN : (row.catch_t ?? NaN) / (row.thousand_hooks || NaN));
  }
  return { ...boxes, ...(catchNumbers && { catchNumbers }), ...(effort && { effort }) };
}
