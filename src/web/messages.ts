// What the page and its coordinating worker say to each other. Every reply carries the id of its request.
import type { BoxLayout } from '../report/shared/box-map/layout.js';
import type { ExpectedByBox } from '../simulate/expected-by-box.js';
import type { ScenarioOutcome, Scores } from '../study/score/results.js';
import type { Source } from './source.js';

export const PAGE_BACKENDS = ['auto', 'wasm', 'webgpu'] as const;
export type PageBackend = (typeof PAGE_BACKENDS)[number];

/** The page keeps every replicate, to offer them as a file. */
export const MOST_REPLICATES = 100_000;

/** The stops of the sliders that multiply a setting. */
export const SCALES = [0.1, 0.15, 0.25, 0.35, 0.5, 0.7, 1, 1.5, 2, 3, 4, 6, 10];

/** In proportion to what, or to a painted weight for each box. */
export type Pattern = 'even' | 'area' | 'density' | 'catch' | readonly number[];

/** What the user has changed. Anything absent is as the scenario file has it. */
export interface Edits {
  readonly releases?: Pattern;
  readonly releaseScale?: number;
  readonly effort?: Pattern;
  readonly effortScale?: number;
  readonly movement?: 'none' | 'mixed';
  readonly distanceScale?: number;
  readonly naturalMortality?: number;
  readonly taggingMortality?: number;
  /** Whether estimators correct for poor mixing, with movement estimated from the recaptures. */
  readonly correction?: boolean;
  readonly replicates?: number;
  readonly seed?: number;
}

/** A scenario as its file has it. */
export interface Description {
  readonly name: string;
  readonly layout: BoxLayout;
  readonly isStatic: boolean;
  readonly hasDistances: boolean;
  readonly naturalMortality: number;
  /** The mean, where it varies by year or fishery. */
  readonly taggingMortality: number;
  readonly taggingMortalityVaries: boolean;
  /** Whether every fishery's catch is given by box, so that the effort controls move the catch. */
  readonly isCatchByBox: boolean;
  /** Whether every estimator that can take that correction has it. Absent where none can. */
  readonly correction?: boolean;
  readonly replicates: number;
  readonly seed: number;
  readonly warnings: readonly string[];
}

export interface Progress extends Omit<Scores, 'differences'> {
  readonly done: number;
  readonly replicates: number;
  readonly shortfall: ScenarioOutcome['shortfall'];
  /** Where the replicates run, and why, in words. */
  readonly engine: string;
}

export type FileName = 'scenario.yaml' | 'summary.csv' | 'replicates.csv';

export type Request =
  | { readonly kind: 'start'; readonly code: string }
  /** Cancels the run in hand. Without a source, the last one stands. */
  | {
      readonly kind: 'run';
      readonly id: number;
      readonly source?: Source;
      readonly edits: Edits;
      readonly backend: PageBackend;
    }
  | { readonly kind: 'file'; readonly name: FileName };

export type Reply = { readonly id: number } & (
  | { readonly kind: 'received' }
  | { readonly kind: 'opened'; readonly description: Description }
  | { readonly kind: 'planned'; readonly expected: ExpectedByBox }
  | { readonly kind: 'progress'; readonly progress: Progress }
  /** `message` is the command line's. `cause` is a clause from it, with no file or line. */
  | { readonly kind: 'problem'; readonly message: string; readonly cause?: string; readonly isOpen: boolean }
  | { readonly kind: 'file'; readonly name: FileName; readonly contents: Blob }
);
