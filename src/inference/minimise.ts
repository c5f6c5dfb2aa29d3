import { Cholesky, type Square } from './cholesky.js';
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

/** A local minimum within bounds, its Hessian, and whether to trust them. It never throws for a bad objective. */
export function minimise(objective: Objective, start: ArrayLike<number>, options: Options = {}): Minimum {
  const size = start.length;
  const { lower = new Array(size).fill(-Infinity), upper = new Array(size).fill(Infinity) } = options;
  const bounds = { lower, upper };
  const limits = { tolerance: CONVERGENCE.gradient, iterations: 40 + 3 * size };
  let here = positionAt(objective, clamped(Array.from(start), bounds));
  let hessian = options.metric?.map((row) => row.slice()) ?? hessianAt(objective, here.point, here.gradient, bounds);
  for (let round = 0; round < MOST_ROUNDS && Number.isFinite(here.value); round++) {
    const from = here;
    here = descend(objective, from, hessian, bounds, limits);
    hessian = hessianAt(objective, here.point, here.gradient, bounds);
    if (here === from || largestGradient(here, freeAt(here, bounds)) <= limits.tolerance) break;
  }
  return judge(here, hessian, bounds);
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
