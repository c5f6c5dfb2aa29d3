// A closed loop as the terminal shows it: short, with the rest left to the files.
import { groupBy } from '../../statistics/groups.js';
import { sumOver } from '../../statistics/vectors.js';
import type { LoopResults } from '../../study/loop/results.js';
import { missingReplicatesText } from '../bench/gaps.js';
import { heading } from '../bench/terminal.js';
import { withFewMessages } from '../shared/causes.js';
import { fixed } from '../shared/numbers.js';
import { counted } from '../shared/phrases.js';
import { type TextColumn, printable, textTable } from '../shared/text-table.js';
import { type Row, SHOWN, type Shown, present, rowsOf, withError } from './rows.js';
import { managedYears, scenarioWords } from './words.js';

const MOST_ROWS = 60;

export function loopText(results: LoopResults, backendReason?: string): string {
  const all = rowsOf(results);
  const rows = all.slice(0, MOST_ROWS);
  const withErrors: Shown[] = [SHOWN.rate, SHOWN.catch, SHOWN.forgone, SHOWN.final, SHOWN.below20];
  const columns: TextColumn<Row>[] = [
    { title: 'procedure', cell: ({ procedure }) => procedure.name, align: 'left' },
    ...present([...withErrors, SHOWN.bias, SHOWN.failed], rows).map((shown): TextColumn<Row> => {
      const keptOf = ({ value, mcse }: ReturnType<Row['of']>): string =>
        withError(shown, { value, mcse: withErrors.includes(shown) ? mcse : 0 });
      return { title: shown.title, cell: (row) => keptOf(row.of(shown.measure)) };
    }),
  ];
  const [titles, ...lines] = textTable(columns, rows).split('\n');
  const isNew = (index: number): boolean =>
    results.scenarios.length > 1 && rows[index].scenario !== rows[index - 1]?.scenario;
  return [
    heading(results, backendReason),
    '',
    titles,
    ...lines.flatMap((line, index) =>
      isNew(index) ? ['', printable(`${scenarioWords(results, rows[index].scenario)}:`), line] : line,
    ),
    ...(all.length > MOST_ROWS
      ? [`... and ${fixed(all.length - MOST_ROWS)} more rows, which --out and --json give.`]
      : []),
    '',
    `Over ${managedYears(results)}. Status is SSB / B0, and final status its median; ± is one Monte Carlo standard error.`,
    'Catch is forgone against the same rule given the truth. Bias is in vulnerable biomass, over all assessments.',
    ...loopNotes(results),
  ].join('\n');
}

/** What a reader of the measures should know of how the study went. */
export function loopNotes(results: LoopResults): string[] {
  const failures = [...groupBy(withFewMessages(results.failures), ({ procedure }) => procedure)].map(
    ([procedure, own]) => {
      const causes = [...groupBy(own, ({ status }) => status)]
        .map(([status, rows]) => ({ status, count: sumOver(rows, ({ n }) => n) }))
        .sort((a, b) => b.count - a.count);
      return `  ${procedure}: ${causes.map(({ status, count }) => `${fixed(count)} ${status}`).join(', ')}`;
    },
  );
  return [
    ...(failures.length > 0 ? ['Failed assessments, each of which kept the last limit:', ...failures] : []),
    shortfallText(results),
    missingReplicatesText(results),
  ].flatMap((line) => (line === undefined ? [] : printable(line)));
}

export function shortfallText({ scenarios }: LoopResults): string | undefined {
  const replicates = sumOver(scenarios, ({ shortfall }) => shortfall.replicates);
  if (replicates === 0) return undefined;
  return `In ${counted(replicates, 'replicate')}, the fished boxes could not always yield the limit of some procedure.`;
}
