// Process error as Candy and Constable (2008) measure it: the scatter that is left once a smooth surface has taken up
// the systematic lack of fit. Each measure is NaN where the surface leaves no degree of freedom.
import { sigmaOfCv } from '../../../random/normal.js';
import { dot, mean, sum, tabulate } from '../../../statistics/vectors.js';
import type { SeriesFit } from '../model.js';
import { type Cell, cellsOf } from './residuals.js';

/** A term that the earlier ones explain to within this share of its size adds nothing. */
const REDUNDANT = 1e-8;
/** Classes that expect less than this much of an even share hold next to no fish, and would add degrees of freedom only. */
const LEAST_SHARE = 0.1;
const MOST_ITERATIONS = 25;

/**
 * The CV to add to an index or an abundance at length, whose `precision` holds its sampling CVs alone. ln(o/e) is
 * regressed on the surface with weights 1/σ², and the residual mean square ω² gives s² = (ω² − 1)·mean(σ²), or 0 (their
 * Appendix 2). They take s as the CV. Here it is converted, which matters when it is large: (1 + cv²)(e^(s²) − 1).
 */
export function processErrorCv(series: SeriesFit): number {
  const cells = cellsOf(series);
  const variances = cells.map(({ precision }) => sigmaOfCv(precision) ** 2);
  const weights = variances.map((each) => 1 / each);
  const deviations = cells.map(({ observed, expected }) => Math.log(observed / expected));
  const { residuals, freedom } = regress(deviations, surface(cells, series.kind === 'index' ? 1 : 2), weights);
  if (freedom < 1) return NaN;
  const meanSquare = sum(residuals.map((residual, at) => weights[at] * residual ** 2)) / freedom;
  const logVariance = Math.max(0, meanSquare - 1) * mean(variances);
  return Math.sqrt(Math.exp(mean(variances)) * Math.expm1(logVariance));
}

/**
 * The residual deviance over its degrees of freedom, of a Poisson regression of the counts N·o on the surface and a
 * level for each year, with ln(N·e) as its offset.
 */
export function compositionOverdispersion(composition: SeriesFit): number {
  const cells = cellsOf(composition).filter(({ expected }) => expected * composition.columns.length >= LEAST_SHARE);
  const counts = cells.map(({ observed, precision }) => observed * precision);
  const levels = composition.years.map((level) => cells.map(({ year }) => Number(year === level)));
  const terms = [...levels, ...surface(cells, 2)];
  let means = cells.map(({ expected, precision }) => expected * precision);
  let freedom = 0;
  for (let iteration = 0, change = Infinity; iteration < MOST_ITERATIONS && change > 1e-10; iteration++) {
    const working = counts.map((count, at) => count / means[at] - 1);
    const fitted = regress(working, terms, means);
    const steps = working.map((value, at) => value - fitted.residuals[at]);
    // A full Newton step overshoots where a count is many times its mean.
    const damping = 1 / steps.reduce((most, step) => Math.max(most, Math.abs(step)), 1);
    change = sum(steps.map((step, at) => means[at] * step ** 2)) / sum(means);
    means = means.map((value, at) => value * Math.exp(damping * steps[at]));
    freedom = fitted.freedom;
  }
  const deviances = counts.map(
    (count, at) => (count > 0 ? count * Math.log(count / means[at]) : 0) - count + means[at],
  );
  return freedom < 1 ? NaN : (2 * sum(deviances)) / freedom;
}

/** For each sex, every product of a power of the year and a power of the age or length, each up to `degree`. */
function surface(cells: readonly Cell[], degree: number): number[][] {
  const powersOf = (values: readonly number[]): number[][] => {
    const centre = mean(values);
    return tabulate(degree + 1, (power) => values.map((value) => (value - centre) ** power));
  };
  const byYear = powersOf(cells.map(({ year }) => year));
  const byClass = powersOf(cells.map(({ age, lengthCm }) => age ?? lengthCm ?? 0));
  return [...new Set(cells.map(({ sex }) => sex))].flatMap((own) =>
    byYear.flatMap((years) =>
      byClass.map((classes) => cells.map(({ sex }, at) => (sex === own ? years[at] * classes[at] : 0))),
    ),
  );
}

/** Weighted least squares by Gram and Schmidt's method, which drops the terms that earlier ones already span. */
function regress(
  response: readonly number[],
  terms: readonly (readonly number[])[],
  weights: readonly number[],
): { residuals: number[]; freedom: number } {
  const roots = weights.map(Math.sqrt);
  const basis: number[][] = [];
  const unexplained = (values: readonly number[]): number[] => {
    const rest = values.map((value, at) => value * roots[at]);
    for (const axis of basis) {
      const along = dot(rest, axis);
      for (let at = 0; at < rest.length; at++) rest[at] -= along * axis[at];
    }
    return rest;
  };
  for (const term of terms) {
    const rest = unexplained(term);
    const [size, left] = [sum(term.map((value, at) => weights[at] * value ** 2)), dot(rest, rest)].map(Math.sqrt);
    if (left > REDUNDANT * size) basis.push(rest.map((value) => value / left));
  }
  return {
    residuals: unexplained(response).map((value, at) => value / roots[at]),
    freedom: response.length - basis.length,
  };
}
