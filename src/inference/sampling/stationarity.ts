// Tests of whether one chain has settled.
import { mean, sum, tabulate } from '../../statistics/vectors.js';
import { autocovariance } from './mixing.js';

const SIGNIFICANCE = 0.05;
/** The most that the 95% interval of the mean may reach to either side, as a share of the mean. */
const HALF_WIDTH_LIMIT = 0.1;

/** Geweke's (1992) z: the mean of the first tenth less that of the last half, over the standard error. */
export function gewekeZ(trace: readonly number[]): number {
  const span = trace.length - 1;
  const early = trace.slice(0, Math.ceil(0.1 * span) + 1);
  const late = trace.slice(Math.floor(0.5 * span));
  return (mean(early) - mean(late)) / Math.sqrt(varianceOfMean(early) + varianceOfMean(late));
}

interface HeidelbergerWelch {
  readonly stationary: boolean;
  /** The draws dropped from the start before the rest passed, and the p-value of the last test made. */
  readonly discarded: number;
  readonly pValue: number;
  /** Of the 95% interval for the mean of the rest. NaN where no part is stationary. */
  readonly halfWidth: number;
  readonly precise: boolean;
}

/**
 * Heidelberger and Welch's (1983) tests. The running sum of a stationary chain, less its mean, is a Brownian bridge,
 * which the Cramér–von Mises statistic tests. A tenth of the chain is dropped after each failure, up to four tenths.
 */
export function heidelbergerWelch(trace: readonly number[]): HeidelbergerWelch {
  const spectrum = spectrumAtZero(trace.slice(Math.ceil(trace.length / 2) - 1));
  let pValue = NaN;
  for (let tenths = 0; tenths < 5; tenths++) {
    const discarded = Math.ceil((tenths * trace.length) / 10);
    const rest = trace.slice(discarded);
    const centre = mean(rest);
    let bridge = 0;
    const squares = rest.map((value) => (bridge += value - centre) ** 2);
    pValue = cramerVonMisesTail(sum(squares) / (rest.length ** 2 * spectrum));
    if (pValue > SIGNIFICANCE) {
      const halfWidth = 1.96 * Math.sqrt(varianceOfMean(rest));
      const precise = halfWidth <= HALF_WIDTH_LIMIT * Math.abs(centre);
      return { stationary: true, discarded, pValue, halfWidth, precise };
    }
  }
  return { stationary: false, discarded: NaN, pValue, halfWidth: NaN, precise: false };
}

function varianceOfMean(trace: readonly number[]): number {
  return spectrumAtZero(trace) / trace.length;
}

/** σ² / (1 − Σφ)² of the autoregression with the best AIC, fitted to each order by Durbin and Levinson's recursion. */
function spectrumAtZero(trace: readonly number[]): number {
  const { length } = trace;
  const maxOrder = Math.min(length - 2, Math.floor(10 * Math.log10(length)));
  const covariances = tabulate(maxOrder + 1, autocovariance(trace));
  let coefficients: number[] = [];
  let innovation = covariances[0];
  let best = { aic: Infinity, spectrum: 0 };
  for (let order = 0; order <= maxOrder && innovation > 0; order++) {
    const aic = length * Math.log(innovation) + 2 * order;
    const unbiased = (innovation * length) / (length - order - 1);
    if (aic < best.aic) best = { aic, spectrum: unbiased / (1 - sum(coefficients)) ** 2 };

    const predicted = sum(coefficients.map((value, lag) => value * covariances[order - lag]));
    const partial = (covariances[order + 1] - predicted) / innovation;
    const reversed = coefficients.toReversed();
    coefficients = [...coefficients.map((value, lag) => value - partial * reversed[lag]), partial];
    innovation *= 1 - partial ** 2;
  }
  return best.spectrum;
}

/** The chance that ∫B(t)²dt of a Brownian bridge exceeds `statistic`, by the series of Anderson and Darling (1952). */
function cramerVonMisesTail(statistic: number): number {
  if (statistic > 5) return 0;
  let [below, coefficient] = [0, 1];
  for (let term = 0; term < 12; term++) {
    const argument = (4 * term + 1) ** 2 / (16 * statistic);
    below += coefficient * Math.sqrt(4 * term + 1) * Math.exp(-argument) * besselKQuarter(argument);
    coefficient *= (term + 0.5) / (term + 1);
  }
  return Math.max(0, 1 - below / (Math.PI * Math.sqrt(statistic)));
}

/** K¼(x) = ∫ e^(−x·cosh t)·cosh(t/4) dt from 0, by the trapezium rule, which is all but exact for such an integrand. */
function besselKQuarter(x: number): number {
  const step = 0.1;
  const heights = tabulate(100, (index) => Math.exp(-x * Math.cosh(index * step)) * Math.cosh((index * step) / 4));
  return step * (sum(heights) - heights[0] / 2);
}
