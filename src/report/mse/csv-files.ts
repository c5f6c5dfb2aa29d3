import type { LoopResults } from '../../study/loop/results.js';
import { NOT_ASSESSED, layoutOf, pathAt } from '../../study/loop/series.js';
import type { Batch } from '../../study/run/batch.js';
import { scenariosCsv } from '../bench/csv-files.js';
import { csvCell, toCsv } from '../shared/csv.js';

export const LOOP_HEADER =
  'scenario,replicate,procedure,year,status,ssb_t,vulnerable_biomass_t,catch_t,limit_t,tags,' +
  'estimated_status,estimated_ssb_t,estimated_vulnerable_biomass_t,assessment\n';
export const LOOP_FILES = ['performance.csv', 'differences.csv', 'years.csv', 'failures.csv', 'scenarios.csv'] as const;

/** A batch's lines of replicates.csv: by replicate, then procedure and year. */
export function loopLines(scenario: string, batch: Batch): string {
  const { procedures, years } = layoutOf(batch.series);
  let lines = '';
  for (let index = 0; index < batch.count; index++) {
    procedures.forEach((procedure, at) => {
      const { status, ssb, vulnerable_biomass, catch_t, tags } = pathAt(batch, index, at, years.length);
      const start = [scenario, batch.first + index, procedure].map(csvCell).join(',');
      years.forEach((year, row) => {
        const [assessed, caught] = [[status[row], ssb[row], vulnerable_biomass[row]], catch_t[row]];
        const cells = [
          ...[year, ...assessed.map(({ truth }) => truth), caught.truth, caught.estimate, tags[row].truth],
          ...assessed.map(({ estimate }) => estimate),
          caught.status === NOT_ASSESSED ? null : caught.status,
        ];
        lines += `${start},${cells.map(csvCell).join(',')}\n`;
      });
    });
  }
  return lines;
}

export function loopTables(results: LoopResults): Record<(typeof LOOP_FILES)[number], string> {
  const names = ['scenario', 'procedure'] as const;
  const spread = ['mean', 'median', 'lower', 'upper', 'lower_quartile', 'upper_quartile', 'mean_mcse', 'n'] as const;
  const paired = ['versus_scenario', 'versus_procedure', 'n', 'difference', 'mcse'] as const;
  return {
    'performance.csv': toCsv([...names, 'measure', 'value', 'mcse'], results.performance),
    'differences.csv': toCsv([...names, 'measure', ...paired], results.differences),
    'years.csv': toCsv([...names, 'quantity', 'year', ...spread], results.years),
    'failures.csv': toCsv([...names, 'year', 'status', 'n'], results.failures),
    'scenarios.csv': scenariosCsv(results),
  };
}
