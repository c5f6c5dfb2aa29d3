// A study as the terminal shows it: short, with the rest left to the files.
import { sum } from '../../statistics/vectors.js';
import { type Scores, type StudyResults, type Summary, headlines, lastYears } from '../../study/score/results.js';
import { withFewMessages } from '../shared/causes.js';
import { fixed, percent, signedPercent } from '../shared/numbers.js';
import { counted } from '../shared/phrases.js';
import { type TextColumn, printable, textTable } from '../shared/text-table.js';
import { missingIntervalsText, missingReplicatesText } from './gaps.js';
import { overlapText } from './overlap-text.js';

const MOST_ROWS = 60;
/** Where there are several scenarios, an estimator that gives any of these is shown by them alone. */
const MAIN_QUANTITIES = ['vulnerable_biomass', 'b0'];

type Layout = Partial<Pick<StudyResults, 'factors' | 'scenarios'>>;

export function studyText(results: StudyResults, backendReason?: string): string {
  return [heading(results, backendReason), '', scoresText(results), ...studyNotes(results)].join('\n');
}

/** What a reader of the measures should know of how the study went. */
export function studyNotes(results: StudyResults): string[] {
  return [...shortfallLines(results), ...targetLines(results), ...lineOf(missingReplicatesText(results))];
}

function lineOf(text?: string): string[] {
  return text === undefined ? [] : [printable(text)];
}

/** The table of headline quantities, its key, and the failures. */
export function scoresText(scores: Scores & Layout): string {
  const all = headlines(scores.summary);
  const isGrid = scores.summary.some(({ scenario }) => scenario !== scores.summary[0].scenario);
  const rows = isGrid ? mainRows(all) : all;
  const columns: TextColumn<Summary>[] = [
    ...(isGrid ? scenarioColumns(scores) : []),
    { title: 'estimator', cell: (row) => row.estimator, align: 'left' },
    { title: 'quantity', cell: (row) => row.quantity, align: 'left' },
    { title: 'year', cell: (row) => String(row.year ?? '') },
    { title: 'bias', cell: (row) => signedPercent(row.rel_bias, 2) },
    { title: '± error', cell: (row) => percent(row.rel_bias_mcse, 2) },
    { title: 'RMSE', cell: (row) => percent(row.rel_rmse) },
    { title: 'coverage', cell: (row) => percent(row.coverage) },
    { title: 'failed', cell: (row) => fixed(row.n_failed) },
    ...(isGrid ? [changeColumn(scores)] : []),
  ];
  const overlap = overlapText(isGrid ? lastYears(scores.summary) : scores.summary);
  const hidden = rows.length - MOST_ROWS;
  return [
    textTable(columns, rows.slice(0, MOST_ROWS)),
    ...(hidden > 0 ? [`... and ${fixed(hidden)} more rows, which --out and --json give.`] : []),
    '',
    'Bias and RMSE are relative to the truth; ± is one Monte Carlo standard error; coverage is of 95% intervals.',
    ...(isGrid ? ['The change is in bias, from the first scenario, paired by replicate.'] : []),
    ...lineOf(missingIntervalsText(rows)),
    ...failureLines(scores),
    ...(overlap ? ['', overlap] : []),
  ].join('\n');
}

export function heading(
  { name, scenarios, manifest }: Pick<StudyResults, 'name' | 'scenarios' | 'manifest'>,
  reason?: string,
): string {
  const { seed, backend, adapter, threads, shard } = manifest;
  const counts = scenarios.map(({ replicates }) => replicates);
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  const each = least === most ? counted(most, 'replicate') : `${fixed(least)} to ${counted(most, 'replicate')}`;
  const size = scenarios.length > 1 ? `${counted(scenarios.length, 'scenario')} of ${each}` : each;
  const engine = `${backend} on ${adapter ? `${adapter}, with ` : ''}${counted(threads, 'thread')}${reason ? ` (${reason})` : ''}`;
  return printable(`${name}${shard ? `, shard ${shard}` : ''}: ${size}, seed ${seed}, ${engine}`);
}

function mainRows(rows: readonly Summary[]): Summary[] {
  const isMain = ({ quantity }: Summary): boolean => MAIN_QUANTITIES.includes(quantity);
  const withMain = new Set(rows.filter(isMain).map(({ estimator }) => estimator));
  return rows.filter((row) => isMain(row) || !withMain.has(row.estimator));
}

function scenarioColumns({ factors, scenarios = [] }: Layout): TextColumn<Summary>[] {
  if (!factors) return [{ title: 'scenario', cell: (row) => row.scenario, align: 'left' }];
  const levelsOf = new Map(scenarios.map(({ name, levels }) => [name, levels]));
  const lastStep = (name: string): string => name.replace(/^.*\./, '');
  return factors.map(({ name }, index) => ({
    title: printable(
      factors.filter((other) => lastStep(other.name) === lastStep(name)).length > 1 ? name : lastStep(name),
    ),
    cell: (row) => levelsOf.get(row.scenario)?.[index] ?? '',
    align: 'left',
  }));
}

function changeColumn({ differences }: Scores): TextColumn<Summary> {
  return {
    title: 'change',
    cell({ scenario, estimator, quantity, year }) {
      const change = differences.find(
        (row) =>
          row.year === year &&
          row.scenario === scenario &&
          row.versus_scenario !== scenario &&
          row.estimator === estimator &&
          row.quantity === quantity,
      );
      if (!change) return '';
      return `${signedPercent(change.rel_bias_difference, 2)} ± ${percent(change.rel_bias_difference_mcse, 2)}`;
    },
  };
}

function failureLines({ summary, failures }: Scores): string[] {
  const causes = new Map<string, Map<string, number>>();
  for (const { estimator, status, n } of withFewMessages(failures)) {
    const counts = causes.get(estimator) ?? new Map<string, number>();
    causes.set(estimator, counts.set(status, (counts.get(status) ?? 0) + n));
  }
  const lines = [...causes].map(([estimator, counts]) => {
    const all = sum(summary.filter((row) => row.estimator === estimator).map(({ n, n_failed }) => n + n_failed));
    const byCause = [...counts].sort((a, b) => b[1] - a[1]).map(([status, count]) => `${fixed(count)} ${status}`);
    return printable(`  ${estimator}: ${byCause.join(', ')} (of ${counted(all, 'estimate')})`);
  });
  return lines.length > 0 ? ['Failures over all years and quantities, which the measures leave out:', ...lines] : [];
}

function shortfallLines({ scenarios }: StudyResults): string[] {
  const short = scenarios.filter(({ shortfall }) => shortfall.replicates > 0);
  const replicates = sum(short.map(({ shortfall }) => shortfall.replicates));
  if (replicates === 0) return [];
  const share = sum(short.map(({ shortfall }) => shortfall.replicates * shortfall.meanShare)) / replicates;
  const where = scenarios.length > 1 ? ` of ${counted(short.length, 'scenario')}` : '';
  return [
    `Shortfall: in ${counted(replicates, 'replicate')}${where}, on average ${percent(share, 2)} of the catch could not be taken.`,
  ];
}

function targetLines({
  manifest: { target_mcse: target, shard, missing },
  summary,
  scenarios,
}: StudyResults): string[] {
  if (target === undefined) return [];
  if (shard) return ['A shard runs all its replicates; merge applies the target error.'];
  const missed = new Set(headlines(summary).flatMap((row) => (row.rel_bias_mcse < target ? [] : [row.scenario])));
  const goal = `The target error of ${target}`;
  if (missed.size === 0) return [`${goal} was reached.`];
  const where = scenarios.length > 1 ? ` in ${counted(missed.size, 'scenario')}` : '';
  return [`${goal} was not reached${where}.${missing ? '' : ' Raise --replicates to go on.'}`];
}
