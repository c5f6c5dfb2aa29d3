import { flatGroup, rollup, sum } from 'd3';
import { type Difference, type StudyResults, type Summary, headlines } from '../../study/score/results.js';
import { withFewMessages } from '../shared/causes.js';
import { type Content, type HtmlColumn, html, htmlTable } from '../shared/html.js';
import { fixed, percent, signedPercent } from '../shared/numbers.js';
import { namedLevels } from './factor-names.js';
import type { Cause } from './reliability-charts.js';
import { commonTarget, targetName } from './words.js';

const MOST_TABLE_ROWS = 600;
/** More factors than this would not fit a printed page, so they share one column that can wrap. */
const MOST_FACTOR_COLUMNS = 4;

/** A measure with its Monte Carlo error, to two decimals where one would show the error as zero. */
export function withError(value: number, error: number, format = signedPercent): string {
  if (Number.isNaN(value) || Number.isNaN(error)) return format(value);
  const digits = error > 0 && error < 0.00095 ? 2 : 1;
  return `${format(value, digits)} ± ${error > 0 && error < 0.00005 ? '<0.01' : fixed(100 * error, digits)}`;
}

const ESTIMATOR: HtmlColumn<{ estimator: string }> = {
  title: 'Estimator',
  cell: (row) => row.estimator,
  align: 'left',
};
const QUANTITY: HtmlColumn<Summary | Difference> = { title: 'Quantity', cell: targetName, align: 'left' };
const BIAS: HtmlColumn<Summary> = { title: 'Bias', cell: (row) => withError(row.rel_bias, row.rel_bias_mcse) };
const MEASURES: HtmlColumn<Summary>[] = [
  { title: 'RMSE', cell: (row) => withError(row.rel_rmse, row.rel_rmse_mcse, percent) },
  { title: 'Coverage', cell: (row) => withError(row.coverage, row.coverage_mcse, percent) },
  { title: 'Failed', cell: (row) => fixed(row.n_failed) },
];

export function headlineTable(rows: readonly Summary[]): Content {
  const spread: HtmlColumn<Summary> = {
    title: '95% of ratios',
    cell: (row) => (row.n > 0 ? `${fixed(row.ratio_lower, 2)} to ${fixed(row.ratio_upper, 2)}` : 'NA'),
  };
  return htmlTable<Summary>([ESTIMATOR, QUANTITY, BIAS, spread, ...MEASURES], rows);
}

/** Of a study with one scenario. */
export function estimatorDifferences({ differences }: StudyResults): Content {
  const rows = headlines(differences.map((row) => ({ ...row, scenario: row.versus_estimator })));
  const columns: HtmlColumn<Difference>[] = [
    { title: 'Estimators', cell: (row) => `${row.estimator} less ${row.versus_estimator}`, align: 'left' },
    QUANTITY,
    { title: 'Bias', cell: (row) => withError(row.rel_bias_difference, row.rel_bias_difference_mcse) },
    { title: 'RMSE', cell: (row) => withError(row.rel_rmse_difference, row.rel_rmse_difference_mcse) },
    { title: 'Replicates', cell: (row) => fixed(row.n) },
  ];
  const caption = 'Paired differences, over the replicates that both estimators could use';
  return rows.length > 0 && htmlTable(columns, rows.slice(0, MOST_TABLE_ROWS), caption);
}

export function scenarioTable({ scenarios, factors, differences }: StudyResults, leads: readonly Summary[]): Content {
  const numbers = new Map(scenarios.map(({ name }, index) => [name, index]));
  const keyOf = (row: Summary | Difference): string =>
    JSON.stringify([row.scenario, row.estimator, row.quantity, row.year]);
  const againstFirst = new Map(
    differences.filter((row) => row.versus_scenario !== row.scenario).map((row) => [keyOf(row), row]),
  );
  const numberOf = ({ scenario }: Summary): number => numbers.get(scenario) ?? 0;
  const isOneTarget = new Set(leads.map(targetName)).size === 1;
  const levels: HtmlColumn<Summary>[] =
    factors.length > MOST_FACTOR_COLUMNS
      ? [{ title: 'Scenario', cell: (row) => namedLevels(factors, scenarios[numberOf(row)]).join(', '), align: 'left' }]
      : factors.map(({ name }, index) => ({
          title: name.replace(/^./, (first) => first.toUpperCase()),
          cell: (row) => scenarios[numberOf(row)].levels[index],
          align: 'left',
        }));
  const columns: HtmlColumn<Summary>[] = [
    { title: 'No.', cell: (row) => numberOf(row) + 1 },
    ...levels,
    ESTIMATOR,
    ...(isOneTarget ? [] : [QUANTITY]),
    BIAS,
    {
      title: 'Change in bias',
      cell(row) {
        const paired = againstFirst.get(keyOf(row));
        return paired && withError(paired.rel_bias_difference, paired.rel_bias_difference_mcse);
      },
    },
    ...MEASURES,
  ];
  return [
    htmlTable(columns, leads.slice(0, MOST_TABLE_ROWS), `Estimates of ${commonTarget(leads)}`),
    html`<p class="note">
      The change in bias is from the first scenario (${namedLevels(factors, scenarios[0]).join(', ')}). Each replicate
      is compared with the same replicate there, so a change is often known better than either bias.
    </p>`,
    leads.length > MOST_TABLE_ROWS &&
      html`<p class="note">These are the first ${MOST_TABLE_ROWS} of ${fixed(leads.length)} rows.</p>`,
  ];
}

export function causesOf({ summary, failures }: StudyResults): Cause[] {
  const attempts = rollup(
    summary,
    (rows) => sum(rows, ({ n, n_failed }) => n + n_failed),
    ({ estimator }) => estimator,
  );
  return flatGroup(
    withFewMessages(failures),
    ({ estimator }) => estimator,
    ({ status }) => status,
  ).map(([estimator, status, rows]) => {
    const estimates = sum(rows, ({ n }) => n);
    const scenarios = new Set(rows.map(({ scenario }) => scenario)).size;
    return { estimator, status, estimates, share: estimates / (attempts.get(estimator) ?? NaN), scenarios };
  });
}

export function causeTable(causes: readonly Cause[], isGrid: boolean): Content {
  return htmlTable<Cause>(
    [
      ESTIMATOR,
      { title: 'Cause', cell: (row) => row.status, align: 'left' },
      { title: 'Estimates', cell: (row) => fixed(row.estimates) },
      { title: 'Share', cell: (row) => percent(row.share, 2) },
      ...(isGrid ? [{ title: 'Scenarios', cell: (row: Cause) => fixed(row.scenarios) }] : []),
    ],
    causes,
  );
}
