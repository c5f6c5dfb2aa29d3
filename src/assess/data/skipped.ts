import { type Table, listed } from '../../input/table.js';

/** Names the years in which rows hold a value that a likelihood passes over. */
export function warnOfSkipped<Row extends { readonly year: number }>(
  table: Table<Row>,
  rows: Table<Row>['rows'],
  field: string,
  [what, remedy]: readonly [what: string, remedy: string],
): void {
  if (rows.length === 0) return;
  const years = listed([...new Set(rows.map(({ year }) => year))].sort((a, b) => a - b));
  table.warn({ ...table.placeOf(rows[0], field), message: `the likelihood skips ${what}, in ${years}`, remedy });
}
