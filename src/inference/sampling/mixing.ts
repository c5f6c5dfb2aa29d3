// Whether several chains agree, and what they are worth, as Vehtari et al. (2021) define it.
import normalQuantile from '@stdlib/stats-base-dists-normal-quantile';
import { mean, quantileOfSorted, variance } from '../../statistics/vectors.js';

/** One quantity's draws, by chain. The chains are of one length. */
export type Traces = readonly (readonly number[])[];

/** The larger of the rank-normalised split R-hats of the draws and of their distances from the median. */
export function rHat(traces: Traces): number {
  const median = quantileOfSorted(pooled(traces), 0.5);
  const folded = traces.map((trace) => trace.map((value) => Math.abs(value - median)));
  return Math.max(...[traces, folded].map((each) => scaleReduction(normalScores(halves(each)))));
}

/** The effective sample size for the centre of the distribution, from ranks. */
export function bulkEffectiveSize(traces: Traces): number {
  return effectiveSize(normalScores(halves(traces)));
}

/** The smaller of the effective sample sizes for the 5% and 95% quantiles. */
export function tailEffectiveSize(traces: Traces): number {
  const sorted = pooled(traces);
  const sizeAt = (probability: number): number => {
    const limit = quantileOfSorted(sorted, probability);
    return effectiveSize(halves(traces).map((trace) => trace.map((value) => Number(value <= limit))));
  };
  return Math.min(sizeAt(0.05), sizeAt(0.95));
}

/** The Monte Carlo standard error of the mean. */
export function errorOfMean(traces: Traces): number {
  return Math.sqrt(variance(traces.flat()) / effectiveSize(halves(traces)));
}

/** The autocovariance of a trace as a function of the lag, with divisor n. */
export function autocovariance(trace: readonly number[]): (lag: number) => number {
  const centre = mean(trace);
  const centred = Float64Array.from(trace, (value) => value - centre);
  return (lag) => {
    let total = 0;
    for (let draw = lag; draw < centred.length; draw++) total += centred[draw] * centred[draw - lag];
    return total / centred.length;
  };
}

export function pooled(traces: Traces): Float64Array {
  return Float64Array.from(traces.flat()).sort();
}

function halves(traces: Traces): Traces {
  const half = traces[0].length >> 1;
  return traces.flatMap((trace) => [trace.slice(0, half), trace.slice(trace.length - half)]);
}

/** Φ⁻¹((rank − 3/8) / (n + 1/4)), with tied draws sharing their mean rank. */
function normalScores(traces: Traces): Traces {
  const sorted = pooled(traces);
  const scores = new Map<number, number>();
  for (let first = 0, last = 0; first < sorted.length; first = ++last) {
    while (sorted[last + 1] === sorted[first]) last++;
    const rank = (first + last) / 2 + 1;
    scores.set(sorted[first], normalQuantile((rank - 3 / 8) / (sorted.length + 1 / 4), 0, 1));
  }
  return traces.map((trace) => trace.map((value) => scores.get(value) ?? NaN));
}

/** The mean variance within chains, and the estimate of the whole variance that adds their differences. */
function variances(traces: Traces): { within: number; whole: number } {
  const { length } = traces[0];
  const within = mean(traces.map(variance));
  return { within, whole: (within * (length - 1)) / length + variance(traces.map(mean)) };
}

function scaleReduction(traces: Traces): number {
  const { within, whole } = variances(traces);
  return Math.sqrt(whole / within);
}

/** n / (1 + 2Σρ), summing pairs of autocorrelations while they stay positive and holding them falling (Geyer 1992). */
function effectiveSize(traces: Traces): number {
  const { within, whole } = variances(traces);
  if (!(whole > 0)) return NaN;
  const covariances = traces.map(autocovariance);
  const correlation = (lag: number): number =>
    lag === 0 ? 1 : 1 - (within - mean(covariances.map((at) => at(lag)))) / whole;

  let [time, ceiling] = [-1, Infinity];
  for (let lag = 0; ; lag += 2) {
    const even = correlation(lag);
    const pair = even + correlation(lag + 1);
    if (!(pair > 0) || lag >= traces[0].length - 5) {
      time += Math.max(0, even);
      break;
    }
    ceiling = Math.min(ceiling, pair);
    time += 2 * ceiling;
  }
  const draws = traces.length * traces[0].length;
  return draws / Math.max(time, 1 / Math.log10(draws));
}
