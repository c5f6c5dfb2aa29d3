// A reproduction as plain rows, for `--json` and the CSV files.
import type { PaperResult } from './reproduce.js';

export const COLUMNS = {
  rows: ['paper', 'table', 'row', 'published', 'computed', 'verdict', 'note', 'tolerance', 'noise'],
  input_checks: ['paper', 'table', 'row', 'published', 'computed', 'note'],
  variants: ['paper', 'row', 'base', 'computed', 'note'],
} as const;

type Records = Record<string, string | number | null>[];

export function recordsOf(results: readonly PaperResult[]): Record<keyof typeof COLUMNS, Records> {
  const gathered = (columns: readonly string[], part: 'rows' | 'inputChecks' | 'variants'): Records =>
    results.flatMap((result) =>
      result[part].map((row) => {
        const record = Object({ paper: result.name, note: '', ...row });
        return Object.fromEntries(columns.map((column) => [column, record[column]]));
      }),
    );
  return {
    rows: gathered(COLUMNS.rows, 'rows'),
    input_checks: gathered(COLUMNS.input_checks, 'inputChecks'),
    variants: gathered(COLUMNS.variants, 'variants'),
  };
}
