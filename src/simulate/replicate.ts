import type { Stock } from '../biology/single-area/stock.js';
import type { ByYear, Observations } from '../observations/observations.js';

/** What really happened. Yearly quantities are taken just before fishing. */
export interface Truth {
  readonly years: readonly number[];
  /** By the name that estimators give the quantity. */
  readonly quantities: Readonly<Record<string, number | ByYear>>;
  /** Tonnes that the fishery should have taken and could not. */
  readonly shortfallTonnes: ByYear;
  /** By sex and age, in an age-structured population. */
  readonly numbers?: ByYear<ArrayLike<number>>;
  /** By fishery, then sex and age. */
  readonly catchNumbers?: ByYear<readonly ArrayLike<number>[]>;
  /** What a projection of the true stock would start from. */
  readonly finalStock?: Stock;
}

export interface Replicate {
  readonly observations: Observations;
  readonly truth: Truth;
}

/** A backend that runs on the thread that calls it. Replicates count from 1, and any can be run alone. */
export type Simulator = (replicate: number) => Replicate;
