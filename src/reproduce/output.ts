// Comparisons for the terminal, for scripts and for a folder.
import { toCsv } from '../report/shared/csv.js';
import { fixed } from '../report/shared/numbers.js';
import { textTable } from '../report/shared/text-table.js';
import { toFigures } from '../statistics/scalars.js';
import { type JudgedRow, NOISE_LIMIT } from './comparison.js';
import type { PaperResult } from './reproduce.js';

const COLUMNS = ['paper', 'table', 'row', 'published', 'computed', 'verdict', 'note', 'tolerance', 'noise'] as const;
const NOTE_WIDTH = 100;

type ComparisonRecord = Pick<JudgedRow, (typeof COLUMNS)[number]>;

/** The rows of `--json` and of comparisons.csv. */
export function comparisonRecords(results: readonly PaperResult[]): ComparisonRecord[] {
  return results.flatMap(({ rows }) =>
    rows.map((row) => Object.fromEntries(COLUMNS.map((column) => [column, row[column]])) as ComparisonRecord),
  );
}

/** Text by file name. */
export async function reproductionFiles(results: readonly PaperResult[]): Promise<Record<string, string>> {
  const files: Record<string, string> = { 'comparisons.csv': toCsv(COLUMNS, comparisonRecords(results)) };
  const { chartSvg } = await import('../report/shared/charts/svg.js');
  for (const { name, figures } of results) {
    const charts = Object.entries((await figures?.()) ?? {});
    for (const [figure, chart] of charts) files[`${name}-${figure}.svg`] = chartSvg(chart);
  }
  return files;
}

export function reproductionText({ name, citation, rows }: PaperResult): string {
  const notes = [...new Set(rows.map(({ note }) => note).filter(Boolean))];
  const table = textTable<JudgedRow>(
    [
      { title: 'table', cell: (row) => row.table, align: 'left' },
      { title: 'row', cell: (row) => row.row, align: 'left' },
      { title: 'published', cell: publishedText },
      { title: 'computed', cell: ({ computed, decimals }) => fixed(computed, decimals + 1) },
      { title: 'tolerance', cell: toleranceText },
      { title: 'verdict', cell: (row) => row.verdict, align: 'left' },
      { title: 'note', cell: ({ note }) => (note ? `[${notes.indexOf(note) + 1}]` : ''), align: 'left' },
    ],
    rows,
  );
  const verdicts = [...new Set(rows.map(({ verdict }) => verdict))];
  const tally = verdicts.map((kind) => `${rows.filter(({ verdict }) => verdict === kind).length} ${kind}`).join(', ');
  const footnotes = notes.map((note, index) => wrapped(`[${index + 1}] ${note}`)).join('\n');
  return [wrapped(`${name}: ${citation}`), table, footnotes, `${rows.length} rows: ${tally}.`]
    .filter(Boolean)
    .join('\n\n');
}

function publishedText({ published, decimals }: JudgedRow): string {
  return typeof published === 'string' ? published : fixed(published, decimals);
}

function toleranceText({ published, tolerance, noise, inputsUnpublished }: JudgedRow): string {
  if (typeof published !== 'number' || inputsUnpublished) return '';
  const short = (value: number): number => toFigures(value, 2);
  return noise ? `${short(tolerance)} + ${NOISE_LIMIT} × ${short(noise)}` : String(short(tolerance));
}

function wrapped(text: string): string {
  return text.replace(new RegExp(`(.{1,${NOTE_WIDTH}})(?: +|$)`, 'g'), '$1\n    ').trimEnd();
}
