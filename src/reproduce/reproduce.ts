import { InputError } from '../input/errors.js';
import { suggest } from '../input/nearest.js';
import { type InputCheck, type JudgedRow, type Variant, judge } from './comparison.js';
import type { Inputs, Reproduction } from './paper.js';
import { PAPERS } from './papers.js';

export interface PaperResult extends Pick<Reproduction, 'figures'> {
  readonly name: string;
  readonly citation: string;
  readonly rows: readonly JudgedRow[];
  /** One of `rows`, under the name that the summary gives it. */
  readonly main: JudgedRow;
  readonly inputChecks: readonly InputCheck[];
  readonly variants: readonly Variant[];
}

export async function reproducePaper(name: string, inputs: Inputs): Promise<PaperResult> {
  if (!Object.hasOwn(PAPERS, name)) {
    throw new InputError({ message: `"${name}" is not a known paper`, remedy: suggest(name, Object.keys(PAPERS)) });
  }
  const { paper } = await PAPERS[name]();
  const { comparisons, inputChecks = [], variants = [], figures } = await paper.reproduce(inputs);
  const rows = comparisons.map((row) => judge(name, row));
  const [main] = rows.filter(({ row }) => row === paper.main.row).map((row) => ({ ...row, row: paper.main.title }));
  return { name, citation: paper.citation, rows, main, inputChecks, variants, figures };
}
