import { mean, quantileOfSorted, variance } from '../../statistics/vectors.js';
import { type Traces, bulkEffectiveSize, errorOfMean, pooled, rHat, tailEffectiveSize } from './mixing.js';
import { gewekeZ, heidelbergerWelch } from './stationarity.js';

/** One quantity's posterior, and how far to trust it. The diagnostics of a quantity that never varies are NaN. */
export interface Summary {
  readonly mean: number;
  readonly sd: number;
  readonly median: number;
  /** The 2.5% and 97.5% quantiles. */
  readonly lower: number;
  readonly upper: number;
  readonly mcse_mean: number;
  readonly r_hat: number;
  readonly ess_bulk: number;
  readonly ess_tail: number;
  /** The one furthest from 0, over the chains. */
  readonly geweke_z: number;
  /** How many chains pass each of Heidelberger and Welch's tests. */
  readonly chains_stationary: number;
  readonly chains_half_width: number;
}

/** Draws this close together differ by rounding alone. */
const ROUNDING = 1e-12;

export function summarise(traces: Traces): Summary {
  const sorted = pooled(traces);
  const varies = sorted[sorted.length - 1] - sorted[0] > ROUNDING * Math.abs(sorted[0]);
  const diagnostic = (compute: (traces: Traces) => number): number => (varies ? compute(traces) : NaN);
  const tests = varies ? traces.map(heidelbergerWelch) : [];
  return {
    mean: mean(sorted),
    sd: varies ? Math.sqrt(variance(sorted)) : 0,
    median: quantileOfSorted(sorted, 0.5),
    lower: quantileOfSorted(sorted, 0.025),
    upper: quantileOfSorted(sorted, 0.975),
    mcse_mean: diagnostic(errorOfMean),
    r_hat: diagnostic(rHat),
    ess_bulk: diagnostic(bulkEffectiveSize),
    ess_tail: diagnostic(tailEffectiveSize),
    geweke_z: diagnostic(() => traces.map(gewekeZ).reduce((far, z) => (Math.abs(z) > Math.abs(far) ? z : far))),
    chains_stationary: diagnostic(() => tests.filter(({ stationary }) => stationary).length),
    chains_half_width: diagnostic(() => tests.filter(({ precise }) => precise).length),
  };
}
