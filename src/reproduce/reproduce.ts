import { InputError } from '../input/errors.js';
import { suggest } from '../input/nearest.js';
import { type JudgedRow, judge } from './comparison.js';
import type { Inputs, Reproduction } from './paper.js';
import { PAPERS } from './papers.js';

export interface PaperResult extends Pick<Reproduction, 'figures'> {
  readonly name: string;
  readonly citation: string;
  readonly rows: readonly JudgedRow[];
}

export async function reproducePaper(name: string, inputs: Inputs): Promise<PaperResult> {
  if (!Object.hasOwn(PAPERS, name)) {
    throw new InputError({ message: `"${name}" is not a known paper`, remedy: suggest(name, Object.keys(PAPERS)) });
  }
  const { paper } = await PAPERS[name]();
  const { comparisons, figures } = await paper.reproduce(inputs);
  return { name, citation: paper.citation, rows: comparisons.map((row) => judge(name, row)), figures };
}
