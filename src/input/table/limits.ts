import { InputError } from '../errors.js';

/** The most that one table may hold, beside the limit on the size of its file. */
const TABLE_LIMITS = { rows: 2_000_000, columns: 16_384, cells: 20_000_000 } as const;

export function refusePastLimit(file: string, what: keyof typeof TABLE_LIMITS, size: number): void {
  if (size <= TABLE_LIMITS[what]) return;
  throw new InputError({
    file,
    message: `the table is past the limit of ${TABLE_LIMITS[what].toLocaleString('en')} ${what}`,
    remedy: 'Leave out the columns or rows that are not needed',
  });
}
