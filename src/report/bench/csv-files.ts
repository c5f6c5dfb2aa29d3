import { tabulate } from '../../statistics/vectors.js';
import { type Batch, resultAt } from '../../study/run/batch.js';
import type { Difference, Failure, Scores, StudyResults, Summary } from '../../study/score/results.js';
import { type Cell, csvCell, toCsv } from '../shared/csv.js';

export const REPLICATES_HEADER = 'scenario,replicate,estimator,quantity,year,truth,estimate,se,lower,upper,status\n';
export const TABLE_FILES = ['summary.csv', 'differences.csv', 'failures.csv', 'scenarios.csv'] as const;

const SERIES = ['scenario', 'estimator', 'quantity', 'year'] as const;
const SUMMARY: (keyof Summary)[] = [
  ...SERIES,
  ...(['n', 'n_failed', 'mean_ratio', 'median_ratio', 'ratio_lower', 'ratio_upper'] as const),
  ...withErrors('rel_bias', 'rel_rmse', 'coverage'),
  ...withErrors('median_rel_error', 'rel_empirical_se', 'rel_model_se', 'rel_interval_width'),
  ...(['n_no_interval', 'n_no_se'] as const),
];
const DIFFERENCES: (keyof Difference)[] = [
  ...SERIES,
  ...(['versus_scenario', 'versus_estimator', 'n'] as const),
  ...withErrors('rel_bias_difference', 'rel_rmse_difference'),
];
const FAILURES: (keyof Failure)[] = [...SERIES, 'status', 'n'];

function withErrors<Name extends string>(...names: Name[]): (Name | `${Name}_mcse`)[] {
  return names.flatMap((name) => [name, `${name}_mcse` as const]);
}

/** A batch's lines of replicates.csv: by replicate, then estimator, quantity and year. */
export function replicateLines(scenario: string, batch: Batch): string {
  return linesByReplicate(scenario, batch).join('');
}

export function linesByReplicate(scenario: string, batch: Batch): string[] {
  const name = csvCell(scenario);
  const labels = batch.series.map(({ estimator, quantity, year }) =>
    [estimator, quantity, year].map(csvCell).join(','),
  );
  const statuses = new Map(batch.statusNames.map((status) => [status, csvCell(status)]));
  return tabulate(batch.count, (index) => {
    const start = `${name},${batch.first + index},`;
    let lines = '';
    for (let series = 0; series < labels.length; series++) {
      const { truth, estimate, se, lower, upper, status } = resultAt(batch, index, series);
      const numbers = `${csvCell(truth)},${csvCell(estimate)},${csvCell(se)},${csvCell(lower)},${csvCell(upper)}`;
      lines += `${start}${labels[series]},${numbers},${statuses.get(status)}\n`;
    }
    return lines;
  });
}

export function summaryCsv(summary: readonly Summary[]): string {
  return toCsv(SUMMARY, summary);
}

/** CSV text by file name. */
export function scoreTables({
  summary,
  differences,
  failures,
}: Scores): Record<'summary.csv' | 'differences.csv' | 'failures.csv', string> {
  return {
    'summary.csv': summaryCsv(summary),
    'differences.csv': toCsv(DIFFERENCES, differences),
    'failures.csv': toCsv(FAILURES, failures),
  };
}

export function studyTables(results: StudyResults): Record<(typeof TABLE_FILES)[number], string> {
  return { ...scoreTables(results), 'scenarios.csv': scenariosCsv(results) };
}

export function scenariosCsv(results: Pick<StudyResults, 'factors' | 'scenarios'>): string {
  const factors = results.factors.map(({ name }) => name);
  const rows = results.scenarios.map(({ name, levels, replicates, shortfall }): Record<string, Cell> => ({
    ...Object.fromEntries(factors.map((factor, index) => [factor, levels[index]])),
    scenario: name,
    replicates,
    shortfall_replicates: shortfall.replicates,
    shortfall_share: shortfall.meanShare,
  }));
  const columns = ['scenario', ...factors, 'replicates', 'shortfall_replicates', 'shortfall_share'];
  return toCsv(columns, rows);
}
