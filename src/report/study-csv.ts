import { type Batch, resultAt } from '../study/batch.js';
import type { Summary } from '../study/score.js';
import { csvCell, toCsv } from './csv.js';

export const REPLICATES_HEADER = 'scenario,replicate,estimator,quantity,year,truth,estimate,se,lower,upper,status\n';

/** A batch's lines of replicates.csv: by replicate, then estimator, quantity and year. */
export function replicateLines(scenario: string, batch: Batch): string {
  const name = csvCell(scenario);
  const labels = batch.series.map(({ estimator, quantity, year }) =>
    [estimator, quantity, year].map(csvCell).join(','),
  );
  let lines = '';
  for (let index = 0; index < batch.count; index++) {
    labels.forEach((label, series) => {
      const { truth, estimate, se, lower, upper, status } = resultAt(batch, index, series);
      lines += `${name},${batch.first + index},${label},${[truth, estimate, se, lower, upper, status].map(csvCell).join(',')}\n`;
    });
  }
  return lines;
}

export function summaryCsv(summary: readonly Summary[]): string {
  return toCsv(Object.keys(summary[0]) as (keyof Summary)[], summary);
}
