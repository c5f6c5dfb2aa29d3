import { Cholesky, type Square, squareOf } from './cholesky.js';
import { hessianAt } from './hessian.js';
import type { Bounds, Objective } from './objective.js';
import { type Position, clamped, descend, freeAt, largestGradient, positionAt } from './quasi-newton.js';

/** What a fit must meet to count as converged. They suit a negative log-likelihood in parameters of order 1. */
export const CONVERGENCE = {
  /** The largest size of the gradient, over the parameters that no bound holds. */
  gradient: 1e-3,
  /** The smallest Cholesky pivot of their Hessian, as a share of its diagonal element. */
  pivot: 1e-6,
} as const;

/** The curvatures that are given in turn to directions that have none: those of standard errors of 100 down to 3. */
const RIDGES = [1e-4, 1e-3, 1e-2, 1e-1];

/** `singular_hessian`: the gradient is small, but some combination of parameters is not determined. */
export type Verdict = 'converged' | 'not_converged' | 'singular_hessian';

export interface Minimum extends Position {
  readonly verdict: Verdict;
  readonly bounds: Bounds;
  /** The indices of the parameters that are neither fixed nor held by a bound. */
  readonly free: readonly number[];
  readonly largestGradient: number;
  readonly hessian: Square;
  /** The inverse Hessian of the free parameters, with zeros for the others. Absent unless it is positive definite. */
  readonly covariance?: Square;
}

interface Options extends Partial<Bounds> {
  /** A guess at the Hessian, such as that of a similar fit. The default is the Hessian at the start. */
  readonly metric?: Square;
}

/** Each round starts from a fresh Hessian, which mends a metric that has gone stale. */
const MOST_ROUNDS = 12;
/** BFGS hands over to the Hessian once a step promises less than this. */
const NEARLY_THERE = 3e-5;
/** A Hessian serves for a minimum this close to where it was taken: within 0.05 standard errors. */
const HESSIAN_REACH = { value: 1e-3, coordinate: 0.01 };

const POLISHING = { tolerance: 1e-8, promise: 0, iterations: 4 };

/** A local minimum within bounds, its Hessian, and whether to trust them. It never throws for a bad objective. */
export function minimise(objective: Objective, start: ArrayLike<number>, options: Options = {}): Minimum {
  const size = start.length;
  const { lower = new Array(size).fill(-Infinity), upper = new Array(size).fill(Infinity) } = options;
  const bounds = { lower, upper };
  const limits = { tolerance: CONVERGENCE.gradient, promise: 0, iterations: 60 + 5 * size };
  let here = positionAt(objective, clamped(Array.from(start), bounds));
  if (!Number.isFinite(here.value)) return judge(here, squareOf(size), bounds);

  const metric = options.metric ?? hessianAt(objective, here.point, here.gradient, bounds);
  here = descend(objective, here, metric, bounds, { ...limits, promise: NEARLY_THERE });
  // The Hessian that the verdict needs also makes the last steps Newton's, which saves many of BFGS's.
  for (let round = 1; ; round++) {
    const from = here;
    const hessian = hessianAt(objective, from.point, from.gradient, bounds);
    if (round < MOST_ROUNDS) here = descend(objective, from, hessian, bounds, limits);
    const isNear = here.point.every((value, index) => Math.abs(value - from.point[index]) <= HESSIAN_REACH.coordinate);
    const isStationary = largestGradient(here, freeAt(here, bounds)) <= limits.tolerance;
    if (here === from || (isStationary && isNear && from.value - here.value <= HESSIAN_REACH.value)) {
      return judge(here, hessian, bounds);
    }
  }
}

/** The same minimum found far more closely, with the Hessian at that very point, whatever path led there. */
export function polished(objective: Objective, minimum: Minimum): Minimum {
  const { hessian, bounds } = minimum;
  const here = descend(objective, minimum, hessian, bounds, POLISHING);
  return judge(here, hessianAt(objective, here.point, here.gradient, bounds), bounds);
}

function judge(here: Position, hessian: Square, bounds: Bounds): Minimum {
  const free = freeAt(here, bounds);
  const largest = largestGradient(here, free);
  const cholesky = new Cholesky(hessian.length);
  const covariance = cholesky.decompose(hessian, free, 0, CONVERGENCE.pivot) ? cholesky.inverse() : undefined;
  const isStationary = Number.isFinite(here.value) && largest <= CONVERGENCE.gradient;
  const verdict = !isStationary ? 'not_converged' : covariance ? 'converged' : 'singular_hessian';
  return { ...here, verdict, bounds, free, largestGradient: largest, hessian, covariance };
}

/**
 * The minimum with a covariance in which a direction without curvature has a vast variance, so that whatever does not
 * depend on that direction keeps its standard error. It has none if the objective curves downward in any direction.
 */
export function withFlatDirections(minimum: Minimum): Minimum {
  if (minimum.verdict !== 'singular_hessian') return minimum;
  const cholesky = new Cholesky(minimum.hessian.length);
  const isDefinite = RIDGES.some((ridge) => cholesky.decompose(minimum.hessian, minimum.free, ridge));
  return isDefinite ? { ...minimum, covariance: cholesky.inverse() } : minimum;
}
