// The tables of a reproduction, for the terminal and the report alike.
import { fixed, significant } from '../report/shared/numbers.js';
import { counted } from '../report/shared/phrases.js';
import type { TextColumn } from '../report/shared/text-table.js';
import { type InputCheck, type JudgedRow, NOISE_LIMIT, VERDICTS, type Variant, type Verdict } from './comparison.js';
import type { PaperResult } from './reproduce.js';

export const MEANINGS: Readonly<Record<Verdict, string>> = {
  reproduced: 'the two agree, to within the rounding of what is printed',
  within_noise: 'they differ by no more than random draws explain',
  differs: 'they differ by more, and the note says what is known of the cause',
  inputs_unpublished: "ours rests on stand-ins for inputs that are not printed, so it is not the paper's estimate",
};

export const CHECKS_TITLE = 'Totals of the inputs, which check our transcription and are not results';
export const VARIANTS_TITLE = 'Our own variants, for which the paper has no value';

type Tally = Pick<PaperResult, 'name' | 'rows'>;
type Noted = { readonly note?: string };

const countOf = (rows: readonly JudgedRow[], kind: Verdict): number =>
  rows.filter(({ verdict }) => verdict === kind).length;

export function overallFinding(results: readonly PaperResult[]): string {
  const rows = results.flatMap((result) => result.rows);
  const [reproduced, noisy, differing, unpublished] = VERDICTS.map((kind) => countOf(rows, kind));
  const source = results.length > 1 ? counted(results.length, 'paper') : results[0].name;
  return (
    `Of ${counted(rows.length, 'comparison')} with the results of ${source}, ${reproduced + noisy} agree, ` +
    `${differing} differ, and ${unpublished} cannot be judged because their inputs are unpublished.`
  );
}

export function tallies(results: readonly PaperResult[]): readonly Tally[] {
  return results.length > 1 ? [...results, { name: 'all', rows: results.flatMap(({ rows }) => rows) }] : results;
}

export const TALLY_COLUMNS: readonly TextColumn<Tally>[] = [
  { title: 'paper', cell: ({ name }) => name, align: 'left' },
  { title: 'results', cell: ({ rows }) => fixed(rows.length) },
  ...VERDICTS.map((kind) => ({ title: kind, cell: ({ rows }: Tally) => fixed(countOf(rows, kind)) })),
];

const PUBLISHED: TextColumn<JudgedRow> = {
  title: 'published',
  cell: ({ published, decimals }) => (typeof published === 'string' ? published : fixed(published, decimals)),
};
const VERDICT: TextColumn<JudgedRow> = { title: 'verdict', cell: ({ verdict }) => verdict, align: 'left' };

export const MAIN_COLUMNS: readonly TextColumn<JudgedRow>[] = [
  { title: 'paper', cell: ({ paper }) => paper, align: 'left' },
  { title: 'main result', cell: ({ row }) => row, align: 'left' },
  PUBLISHED,
  { title: 'ours', cell: ({ computed, decimals }) => fixed(computed, decimals) },
  VERDICT,
];

interface PaperTables {
  /** Note [1] is the first. */
  readonly notes: readonly string[];
  readonly results: readonly TextColumn<JudgedRow>[];
  readonly checks: readonly TextColumn<InputCheck>[];
  readonly variants: readonly TextColumn<Variant>[];
}

/** The heading that a result stands under: its table, and any case that its name starts with. */
export function headingOf({ table, row }: JudgedRow): string {
  return [table, ...row.split(': ').slice(0, -1)].join(', ');
}

export function tablesOf({ rows, inputChecks, variants }: PaperResult): PaperTables {
  const notes = [...new Set([...rows, ...inputChecks, ...variants].flatMap(({ note }) => note || []))];
  const noted: TextColumn<Noted> = {
    title: 'note',
    cell: ({ note }) => (note ? `[${notes.indexOf(note) + 1}]` : ''),
    align: 'left',
  };
  return {
    notes,
    results: [
      { title: 'result', cell: ({ row }) => row.replace(/^.*: /, ''), align: 'left' },
      PUBLISHED,
      { title: 'ours', cell: ({ computed, decimals }) => fixed(computed, decimals + 1) },
      { title: 'allowed', cell: allowedText },
      VERDICT,
      noted,
    ],
    checks: [
      { title: 'total', cell: ({ table, row }) => `${table}, ${row}`, align: 'left' },
      { title: 'published', cell: ({ published }) => fixed(published) },
      { title: 'ours', cell: ({ computed }) => fixed(computed) },
      noted,
    ],
    variants: [
      { title: 'variant', cell: ({ row }) => row, align: 'left' },
      { title: 'our base', cell: ({ base, decimals }) => fixed(base, decimals) },
      { title: 'changed', cell: ({ computed, decimals }) => fixed(computed, decimals) },
      noted,
    ],
  };
}

/** The largest difference that is not `differs`. */
function allowedText({ published, tolerance, noise = 0, inputsUnpublished }: JudgedRow): string {
  return typeof published !== 'number' || inputsUnpublished ? '' : significant(tolerance + NOISE_LIMIT * noise, 2);
}
