// Smooths each box's CPUE over the years by as much as its noise calls for. A box's density follows a random walk and is
// seen with error, both in proportion to the box's mean; the ratio of their variances is found by maximum likelihood over
// all boxes. This is the local level model of Durbin and Koopman (2012), chapter 2.
import type { ByBox, ByYear } from '../../observations/observations.js';
import { mean, sumOver, tabulate } from '../../statistics/vectors.js';

/** The error's share of the two variances together. 0 takes CPUE at its word, and the last all but averages the years. */
const ERROR_SHARES = [0, 0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95, 0.98, 0.99, 0.997, 0.9999];

/** NaN for a box that has no value in any year. */
interface Smoothed {
  readonly values: ByYear<ByBox>;
  /** Squared CVs. */
  readonly variances: ByYear<ByBox>;
}

/** Kalman's filter of one series: its level in each year given the years so far, NaN until the first that has a value. */
interface Filtered {
  readonly levels: number[];
  readonly variances: number[];
  /** Over the errors of prediction: their number, their squares over their variances, and the logs of those. */
  readonly errors: number;
  readonly squares: number;
  readonly logVariances: number;
}

export function smoothed(values: ByYear<ByBox>): Smoothed {
  const byBox = values[0].map((_, box) => values.map((row) => row[box]));
  const means = byBox.map((series) => mean(series.filter((value) => !Number.isNaN(value))));
  const relative = byBox.map((series, box) => series.map((value) => value / (means[box] || 1)));
  const fits = ERROR_SHARES.map((share) => {
    const filters = relative.map((series) => filtered(series, share));
    const errors = sumOver(filters, (each) => each.errors);
    const scale = sumOver(filters, (each) => each.squares) / errors || 0;
    const deviance = errors * Math.log(scale || 1) + sumOver(filters, (each) => each.logVariances);
    return { share, filters, scale, deviance };
  });
  const { share, filters, scale } = fits.reduce((best, fit) => (fit.deviance < best.deviance ? fit : best));
  const smooths = filters.map((each) => withHindsight(each, 1 - share));
  return {
    values: tabulate(values.length, (year) => smooths.map(({ levels }, box) => levels[year] * means[box])),
    variances: tabulate(values.length, (year) => smooths.map(({ variances }) => variances[year] * scale)),
  };
}

function filtered(series: readonly number[], errorShare: number): Filtered {
  const [levels, variances]: number[][] = [[], []];
  let [level, variance, errors, squares, logVariances] = [NaN, NaN, 0, 0, 0];
  for (const value of series) {
    variance += 1 - errorShare;
    if (!Number.isNaN(value) && Number.isNaN(level)) [level, variance] = [value, errorShare];
    else if (!Number.isNaN(value)) {
      const total = variance + errorShare;
      errors++;
      squares += (value - level) ** 2 / total;
      logVariances += Math.log(total);
      level += ((value - level) * variance) / total;
      variance *= errorShare / total;
    }
    levels.push(level);
    variances.push(variance);
  }
  return { levels, variances, errors, squares, logVariances };
}

/** Rauch, Tung and Striebel's pass from the last year back. `walk` is the variance of a year's step. */
function withHindsight(filter: Filtered, walk: number): Pick<Filtered, 'levels' | 'variances'> {
  const [levels, variances] = [[...filter.levels], [...filter.variances]];
  for (let year = levels.length - 2; year >= 0; year--) {
    if (Number.isNaN(levels[year])) [levels[year], variances[year]] = [levels[year + 1], variances[year + 1] + walk];
    else {
      const ahead = variances[year] + walk;
      const gain = variances[year] / ahead;
      levels[year] += gain * (levels[year + 1] - levels[year]);
      variances[year] += gain ** 2 * (variances[year + 1] - ahead);
    }
  }
  return { levels, variances };
}
