import type { Summary } from '../study/score.js';
import { fixed, percent, signedPercent } from './numbers.js';
import { textTable } from './text-table.js';

/** Each estimator's quantities in their last year. */
export function headlines(summary: readonly Summary[]): Summary[] {
  const latest = new Map<string, Summary>();
  for (const row of summary) {
    const key = JSON.stringify([row.scenario, row.estimator, row.quantity]);
    if ((row.year ?? 0) >= (latest.get(key)?.year ?? 0)) latest.set(key, row);
  }
  return [...latest.values()];
}

export function studyTable(summary: readonly Summary[]): string {
  return textTable<Summary>(
    [
      { title: 'estimator', cell: (row) => row.estimator, align: 'left' },
      { title: 'quantity', cell: (row) => row.quantity, align: 'left' },
      { title: 'year', cell: (row) => String(row.year ?? '') },
      { title: 'bias', cell: (row) => signedPercent(row.rel_bias, 2) },
      { title: '± error', cell: (row) => percent(row.rel_bias_mcse, 2) },
      { title: 'RMSE', cell: (row) => percent(row.rel_rmse) },
      { title: 'coverage', cell: (row) => percent(row.coverage) },
      { title: 'failed', cell: (row) => fixed(row.n_failed) },
    ],
    headlines(summary),
  );
}
