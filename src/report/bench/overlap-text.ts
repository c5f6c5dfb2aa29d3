import type { Summary } from '../../study/score/results.js';
import { fixed } from '../shared/numbers.js';
import { type TextColumn, textTable } from '../shared/text-table.js';

/** A study's overlap factors by year, for the terminal; empty if it has none. */
export function overlapText(summary: readonly Summary[]): string {
  const rows = summary.filter(({ quantity }) => quantity === 'overlap');
  if (rows.length === 0) return '';
  const names = (['scenario', 'estimator'] as const)
    .filter((key) => rows.some((row) => row[key] !== rows[0][key]))
    .map((key): TextColumn<Summary> => ({ title: key, cell: (row) => row[key], align: 'left' }));
  const table = textTable<Summary>(
    [
      ...names,
      { title: 'year', cell: (row) => String(row.year) },
      { title: 'mean', cell: (row) => fixed(row.mean_ratio, 3) },
      { title: '2.5%', cell: (row) => fixed(row.ratio_lower, 3) },
      { title: '97.5%', cell: (row) => fixed(row.ratio_upper, 3) },
      { title: 'failed', cell: (row) => fixed(row.n_failed) },
    ],
    rows,
  );
  return `Overlap factor: how often tags are caught, over how often if fully mixed\n${table}`;
}
