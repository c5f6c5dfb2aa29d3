import type { Random } from '../../random/philox.js';
import type { LogDensity } from './density.js';
import type { Frame } from './frame.js';

/** Where a chain starts: a density with no bounds, a normal approximation to it, and a position in that frame. */
export interface Start {
  readonly logDensity: LogDensity;
  readonly frame: Frame;
  readonly position: Float64Array;
  readonly random: Random;
}

/** A Markov chain whose tuning is over. */
export interface Sampler {
  readonly stepSize: number;
  advance(): Move;
  /** Where the chain now is, in the density's own coordinates. */
  point(): Float64Array;
}

export interface Move {
  readonly acceptance: number;
  /** Evaluations of the density. */
  readonly steps: number;
  readonly ending?: 'turned' | 'diverged' | 'too_deep';
}
