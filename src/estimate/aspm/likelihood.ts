import betaQuantile from '@stdlib/stats-base-dists-beta-quantile';
import type { Index } from '../../observations/observations.js';
import { dot, mean, shares, sum } from '../../statistics/vectors.js';
import type { Trajectory } from './model.js';

/** Keeps the likelihood finite on data with no noise. */
const LEAST_VARIANCE = 1e-20;

/** The usable values of an index. `year` counts from the first year of catch. */
export interface Series {
  readonly measure: Index['measure'];
  readonly points: readonly { readonly year: number; readonly logValue: number }[];
}

export function seriesOf({ measure, years, values }: Index, catchYears: readonly number[]): Series {
  const points = years.map((year, at) => ({ year: catchYears.indexOf(year), logValue: Math.log(values[at]) }));
  return { measure, points: points.filter(({ year, logValue }) => year >= 0 && Number.isFinite(logValue)) };
}

/** ln q = mean(ln I − ln B), and σ² the mean square of the residuals about it (Brandão et al. 2002, A2.20 and A2.21). */
export function catchability({ measure, points }: Series, trajectory: Trajectory): { logQ: number; variance: number } {
  const abundance = measure === 'biomass' ? trajectory.vulnerableTonnes : trajectory.vulnerableNumbers;
  const ratios = points.map(({ year, logValue }) => logValue - Math.log(abundance[year]));
  const logQ = mean(ratios);
  return { logQ, variance: Math.max(LEAST_VARIANCE, mean(ratios.map((ratio) => (ratio - logQ) ** 2))) };
}

/** −ln L = n/2 + n·ln σ (A2.22, at the best q and σ), summed over the series. */
export function negativeLogLikelihood(series: readonly Series[], trajectory: Trajectory): number {
  const total = sum(
    series.map((each) => (each.points.length / 2) * (1 + Math.log(catchability(each, trajectory).variance))),
  );
  return Number.isNaN(total) ? Infinity : total;
}

/**
 * The rise of −ln L at a 95% limit. With q, σ and K fitted to n values it is n/2·ln(1 + F₀.₉₅(1, n − 2)/(n − 2)), which
 * falls to 1.92 as n grows. Several series take the mean of theirs, weighted by their lengths.
 */
export function profileRise(series: readonly Series[]): number {
  const lengths = series.map(({ points }) => points.length);
  const rises = lengths.map((n) => (-n / 2) * Math.log(betaQuantile(0.05, (n - 2) / 2, 0.5)));
  return dot(rises, shares(lengths));
}
