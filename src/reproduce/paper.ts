import type { Files } from '../input/files.js';
import type { Chart } from '../report/shared/charts/chart.js';
import type { Comparison, InputCheck, Variant } from './comparison.js';

/** A paper's input files: those of scenarios/<paper>/, or a user's changed copy. */
export interface Inputs {
  readonly files: Files;
  /** The path of a file in that folder. */
  path(name: string): string;
}

export interface Reproduction {
  readonly comparisons: readonly Comparison[];
  readonly inputChecks?: readonly InputCheck[];
  readonly variants?: readonly Variant[];
  /** Charts by file name, without `.svg`. Called only when they are wanted, so import Plot lazily within it. */
  figures?(): Promise<Readonly<Record<string, Chart>>>;
}

export interface Paper {
  readonly citation: string;
  /** The paper's main result, for the summary: its `row` among the comparisons, and what to call it there. */
  readonly main: { readonly row: string; readonly title: string };
  reproduce(inputs: Inputs): Promise<Reproduction>;
}
