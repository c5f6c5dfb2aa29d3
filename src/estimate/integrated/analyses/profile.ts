// The objective, term by term, as one parameter is held at a range of values and the others are fitted.
import type { Minimum } from '../../../inference/minimise.js';
import { suggest } from '../../../input/nearest.js';
import { NORMAL_975 } from '../../../statistics/normal.js';
import { toFigures } from '../../../statistics/scalars.js';
import { tabulate } from '../../../statistics/vectors.js';
import { UnsuitableError } from '../../estimator.js';
import { findMode } from '../fit.js';
import type { Model } from '../model.js';
import type { ProfileOptions } from './options.js';

/** The default range, either side of the estimate and along the parameter's coordinate. */
const STANDARD_ERRORS = 4;
/** On the log scale: the most that the range reaches, and its reach where there is no standard error. */
const WIDEST_REACH = Math.log(5);
const USUAL_REACH = Math.log(2);

export interface ProfilePoint {
  readonly value: number;
  readonly objective: number;
  readonly status: string;
  readonly terms: ReturnType<Model['terms']>;
}

export interface Profile {
  readonly parameter: string;
  readonly estimate: number;
  /** In rising order, with the estimate among them. */
  readonly points: readonly ProfilePoint[];
  /** Where the objective has risen by 1.92: a 95% interval. NaN for a limit outside the range. */
  readonly lower: number;
  readonly upper: number;
}

/** A function that profiles from a fit. Options that do not suit the model are refused here, before any fitting. */
export function profiler(model: Model, options: ProfileOptions): (fit: Minimum) => Profile {
  const { parameters } = model;
  const index = indexOf(model, options);
  const valueOf = (coordinate: number): number =>
    parameters.list[index].scale === 'log' ? Math.exp(coordinate) : coordinate;
  const pointOf = ({ point, value: objective, verdict }: Minimum, value = valueOf(point[index])): ProfilePoint => {
    return { value, objective, status: verdict === 'converged' ? 'ok' : verdict, terms: model.terms(point) };
  };

  /** Each fit starts from the last one that converged, so the walk goes outward from the estimate. */
  function walk(from: Minimum, values: readonly number[]): ProfilePoint[] {
    return values.map((value) => {
      const fixed = { [parameters.names[index]]: value };
      const fit = findMode(model, { fixed, start: from.point, metric: from.hessian });
      if (fit.verdict !== 'not_converged') from = fit;
      return pointOf(fit, value);
    });
  }

  return (fit) => {
    const best = pointOf(fit);
    const [first, last] = rangeOf(model, fit, index, options);
    const values = tabulate(options.points, (step) =>
      toFigures(valueOf(first + ((last - first) * step) / (options.points - 1)), 12),
    );
    const below = walk(fit, values.filter((value) => value < best.value).reverse());
    const above = walk(
      fit,
      values.filter((value) => value > best.value),
    );
    const limit = (side: ProfilePoint[]): number =>
      valueOf(crossing(best, side, (value) => parameters.coordinateOf(index, value)));
    return {
      parameter: model.description.recruitment.sizedByR0 ? parameters.names[index] : options.parameter,
      estimate: best.value,
      points: [...below.toReversed(), best, ...above],
      lower: limit(below),
      upper: limit(above),
    };
  };
}

/** B0 answers to `b0` whatever its own name is. */
function indexOf({ parameters, description }: Model, options: ProfileOptions): number {
  const wanted = options.parameter === 'b0' ? description.recruitment.b0 : options.parameter;
  const free = parameters.list.filter(({ lower, upper }) => lower < upper);
  const found = free.find(({ name }) => name === wanted);
  if (!found) {
    const names = free.map(({ name }) => name);
    const remedy = names.length > 0 ? suggest(options.parameter, names) : 'Estimate it, or leave out the profile';
    throw new UnsuitableError(`"${options.parameter}" is not an estimated parameter`, remedy, ['parameter']);
  }
  for (const key of ['from', 'to'] as const) {
    const value = options[key];
    if (value === undefined || (value >= found.lower && value <= found.upper)) continue;
    const remedy = `Give a value from ${found.lower} to ${found.upper}, or widen the bounds`;
    throw new UnsuitableError(`${value} lies outside the bounds of ${options.parameter}`, remedy, [key]);
  }
  return parameters.list.indexOf(found);
}

/** The first and last coordinate. */
function rangeOf({ parameters }: Model, fit: Minimum, index: number, { from, to }: ProfileOptions): [number, number] {
  const [centre, { lower, upper }] = [fit.point[index], parameters.bounds];
  const unit = parameters.list[index].scale === 'log' ? 1 : Math.max(1, Math.abs(centre));
  const se = Math.sqrt(fit.covariance?.[index][index] ?? 0);
  const reach = se > 0 ? Math.min(STANDARD_ERRORS * se, WIDEST_REACH * unit) : USUAL_REACH * unit;
  const [first, last] = [from, to].map((value) =>
    value === undefined ? value : parameters.coordinateOf(index, value),
  );
  return [
    first ?? Math.max(lower[index], Math.min(centre, last ?? Infinity) - reach),
    last ?? Math.min(upper[index], Math.max(centre, first ?? -Infinity) + reach),
  ];
}

/** Interpolates √(2 × rise), which is a straight line where the objective is quadratic. */
function crossing(
  best: ProfilePoint,
  outward: readonly ProfilePoint[],
  coordinateOf: (value: number) => number,
): number {
  const path = [best, ...outward.filter(({ status }) => status !== 'not_converged')].map(({ value, objective }) => ({
    x: coordinateOf(value),
    root: Math.sqrt(2 * Math.max(0, objective - best.objective)),
  }));
  const beyond = path.findIndex(({ root }) => root >= NORMAL_975);
  if (beyond < 0) return NaN;
  const [inner, outer] = [path[beyond - 1], path[beyond]];
  return inner.x + ((outer.x - inner.x) * (NORMAL_975 - inner.root)) / (outer.root - inner.root);
}
