// A GLM with a log link and variance φμ^p, by quasi-likelihood: quasi-Poisson at p = 1, gamma at 2, Tweedie between.
import { mean, sum, sumOver, tabulate } from '../../statistics/vectors.js';
import { insufficient } from '../estimation.js';
import { type LinearFit, type Replicated, columnTotals, crossProducts, rankOf } from './least-squares.js';

interface LogLinkFit extends LinearFit {
  readonly power: number;
  /** Pearson's, as R's glm gives it. */
  readonly dispersion: number;
}

const FIRST_POWER = 1.5;
/** From 1 to 2 in steps of 0.05. */
const POWERS = tabulate(21, (step) => (20 + step) / 20);
/** At 2, hauls with no catch can leave the likelihood with no maximum. */
const MOST_POWER_WITH_ZEROS = 1.9;
const MOST_REFITS = 3;
const MOST_STEPS = 100;
/** In any fitted log. Longer steps of Newton's method can overshoot. */
const LONGEST_STEP = 1;
const SETTLED = 1e-7;

/** With no `power`, the one is used that best describes how the residuals grow with the mean. */
export function fitLogLink(rows: readonly Replicated[], size: number, power?: number): LogLinkFit {
  const { estimable, aliased, nullSpace, freedom, cholesky } = rankOf(rows, size);
  const counts = rows.map(({ responses }) => responses.length);
  const totals = rows.map(({ responses }) => sum(responses));
  const predict = (values: readonly number[]): number[] =>
    rows.map(({ columns }) => sumOver(columns, (column) => values[column]));
  const unbounded = (): never =>
    insufficient(
      'the hauls with a catch are too few to fix every coefficient',
      'Use fewer terms, or group their levels',
    );
  const factorWith = (weightOf: (row: number) => number): void => {
    if (!cholesky.decompose(crossProducts(rows, size, weightOf), estimable)) unbounded();
  };

  const floor = sum(totals) / sum(counts) / 100;
  let coefficients = cholesky.solve(
    columnTotals(rows, size, (at) => counts[at] * Math.log(totals[at] / counts[at] || floor)),
  );
  /** The quasi-likelihood is concave in the coefficients for every power from 1 to 2. Returns the fitted means. */
  const maximise = (p: number): number[] => {
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const means = predict(coefficients).map(Math.exp);
      const scales = means.map((fitted) => fitted ** (1 - p));
      factorWith((at) => scales[at] * ((p - 1) * totals[at] + (2 - p) * counts[at] * means[at]));
      const step = cholesky.solve(columnTotals(rows, size, (at) => scales[at] * (totals[at] - counts[at] * means[at])));
      const length = predict(step).reduce((most, change) => Math.max(most, Math.abs(change)), 0);
      coefficients = coefficients.map((value, column) => value + step[column] * Math.min(1, LONGEST_STEP / length));
      if (length < SETTLED) return predict(coefficients).map(Math.exp);
    }
    return unbounded();
  };

  let p = power ?? FIRST_POWER;
  let means = maximise(p);
  for (let refits = 0; power === undefined && refits < MOST_REFITS; refits++) {
    const better = likeliestPower(rows, means);
    if (better === p) break;
    means = maximise((p = better));
  }
  const dispersion = sum(squaresAbout(rows, means).map((squares, at) => squares / means[at] ** p)) / freedom;
  factorWith((at) => counts[at] * means[at] ** (2 - p));
  const covariance = cholesky.inverse().map((row) => row.map((value) => value * dispersion));
  return { coefficients, covariance, aliased, nullSpace, power: p, dispersion };
}

function squaresAbout(rows: readonly Replicated[], means: readonly number[]): number[] {
  return rows.map(({ responses }, at) => sumOver(responses, (response) => (response - means[at]) ** 2));
}

/** By the normal pseudo-likelihood of the residuals. Over the means' geometric mean, it is least Pearson's statistic. */
function likeliestPower(rows: readonly Replicated[], means: readonly number[]): number {
  const squares = squaresAbout(rows, means);
  const centre = Math.exp(mean(rows.flatMap(({ responses }, at) => responses.map(() => Math.log(means[at])))));
  const hasZeros = rows.some(({ responses }) => responses.includes(0));
  return POWERS.filter((power) => !hasZeros || power <= MOST_POWER_WITH_ZEROS)
    .map((power) => ({ power, pearson: sum(squares.map((square, at) => square * (centre / means[at]) ** power)) }))
    .reduce((best, next) => (next.pearson < best.pearson ? next : best)).power;
}
