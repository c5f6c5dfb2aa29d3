import { type Columns, type RowOf, type Table, refuseDuplicates } from '../../input/table.js';
import { haul } from './columns.js';
import type { Session } from './session.js';

/**
 * One row a haul. An extract has a row for each haul and taxon, so a haul that caught only other taxa is one with no
 * catch, which can be known only if hauls are identified.
 */
export async function readHauls<Wanted extends Columns>(
  session: Session,
  file: string,
  columns: Wanted,
): Promise<Table<RowOf<Wanted>>> {
  const table = await session.read(file, { ...columns, haul });
  type Row = RowOf<Wanted> & { readonly haul?: string };
  const [rows, others] = [table.rows, table.otherTaxa] as unknown as Row[][];
  const identified = rows.filter((row) => row.haul !== undefined);
  const seen = new Set(identified.map((row) => row.haul));
  if (seen.size < identified.length) refuseDuplicates<{ haul?: string }>({ ...table, rows: identified }, ['haul']);

  const blank = others
    .filter((row) => row.haul !== undefined && !seen.has(row.haul) && seen.add(row.haul))
    .map((row) => ({ ...row, cpue: undefined, catch_kg: 0, catch_fish: 0 }));
  if (blank.length > 0)
    session.warnings.push(`${blank.length} haul(s) caught only other taxa, and count as effort with no catch`);
  if (others.some((row) => row.haul === undefined)) {
    session.warnings.push('without a haul column, hauls that caught only other taxa are missed, which raises CPUE');
  }
  return { ...table, rows: [...rows, ...blank] };
}
