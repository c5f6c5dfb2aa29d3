// Tables with a `year` column, once the years of the assessment are known.
import type { KeyPath } from '../../input/settings.js';
import type { Columns, RowOf, Sheet, Table, TableSource } from '../../input/table.js';
import { refuseDuplicates, tableOf } from '../../input/table.js';
import { type Moment, moment } from '../../input/table/seasons.js';
import type { Calendar } from './calendar.js';
import { type DataSource, dataSheet } from './source.js';

type Yearly<Wanted extends Columns> = RowOf<Wanted> & { readonly year: number; readonly yearIndex: number };

/** No two rows of a year may be alike in `keys`. With no `keys` at all, rows may repeat. */
export async function readYearly<Wanted extends Columns>(
  source: DataSource,
  calendar: Calendar,
  path: KeyPath,
  from: TableSource,
  columns: Wanted,
  keys?: readonly (keyof Wanted & string)[],
): Promise<Table<Yearly<Wanted>>> {
  return yearlyOf(source, calendar, await yearlySheet(source, path, from, columns), columns, keys);
}

export function yearlySheet(source: DataSource, path: KeyPath, from: TableSource, likely: Columns): Promise<Sheet> {
  return dataSheet(source, path, from, { year: moment(source.data.season_first_month), ...likely });
}

export function yearlyOf<Wanted extends Columns>(
  { data }: DataSource,
  calendar: Calendar,
  sheet: Sheet,
  columns: Wanted,
  keys?: readonly (keyof Wanted & string)[],
): Table<Yearly<Wanted>> {
  const read = tableOf<Columns>(sheet, { year: moment(data.season_first_month), ...columns });
  const rows = read.rows.map((row) => {
    const { year } = row.year as Moment;
    const yearIndex = calendar.indexOf({ year, place: () => read.placeOf(row, 'year') });
    return { ...row, year, yearIndex } as Yearly<Wanted>;
  });
  const table = { ...read, rows };
  if (keys) refuseDuplicates<Yearly<Wanted>>(table, ['year', ...keys]);
  return table;
}

/** The rows of each year that has any, or is among `always`, from the earliest year. */
export function groupByYear<Row extends { readonly year: number }>(
  rows: readonly Row[],
  always: readonly number[] = [],
): { years: number[]; groups: Row[][] } {
  const years = [...new Set([...always, ...rows.map(({ year }) => year)])].sort((a, b) => a - b);
  const groups = new Map(years.map((year) => [year, [] as Row[]]));
  for (const row of rows) groups.get(row.year)?.push(row);
  return { years, groups: [...groups.values()] };
}
