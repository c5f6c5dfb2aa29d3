// BFGS within bounds: Newton steps on the parameters that no bound holds, projected into the box.
// See Nocedal and Wright (2006), Numerical Optimization, for the line search (3.5) and Powell's damping (18.3).
import { dot } from '../statistics/vectors.js';
import { Cholesky, type Square } from './cholesky.js';
import type { Bounds, Objective } from './objective.js';

/** A point, with the objective and its gradient there. */
export interface Position {
  readonly point: readonly number[];
  readonly value: number;
  readonly gradient: Float64Array;
}

const SUFFICIENT_DECREASE = 1e-4;
/** Relative changes of the objective this small may be rounding, so the gradient judges them. */
const ROUNDING = 1e-11;
const MOST_BACKTRACKS = 30;
const MOST_RIDGES = 200;

export function positionAt(objective: Objective, point: readonly number[]): Position {
  const gradient = new Float64Array(point.length);
  const value = objective.gradient(point, gradient);
  return { point, value: gradient.every(Number.isFinite) ? value : NaN, gradient };
}

export function clamped(point: readonly number[], { lower, upper }: Bounds): number[] {
  return point.map((value, index) => Math.min(upper[index], Math.max(lower[index], value)));
}

/** The parameters that are neither fixed nor pressed against a bound. */
export function freeAt({ point, gradient }: Position, { lower, upper }: Bounds): number[] {
  const free: number[] = [];
  for (let index = 0; index < point.length; index++) {
    const held = gradient[index] >= 0 ? point[index] <= lower[index] : point[index] >= upper[index];
    if (!held) free.push(index);
  }
  return free;
}

export function largestGradient({ gradient }: Position, free: readonly number[]): number {
  return free.reduce((largest, index) => Math.max(largest, Math.abs(gradient[index])), 0);
}

/** Descends until the projected gradient is within `tolerance`, or no step helps. It changes `metric`, its first guess at the Hessian. */
export function descend(
  objective: Objective,
  start: Position,
  metric: Square,
  bounds: Bounds,
  { tolerance, iterations }: { readonly tolerance: number; readonly iterations: number },
): Position {
  const cholesky = new Cholesky(start.point.length);
  makePositiveDefinite(metric, cholesky);
  let here = start;
  /** The furthest that one step may move any parameter. */
  let reach = 1;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const free = freeAt(here, bounds);
    if (largestGradient(here, free) <= tolerance) break;
    const direction = directionFrom(here, free, metric, cholesky, bounds, reach);
    const step = direction && searchLine(objective, here, direction, bounds);
    if (!step) break;
    const moved = step.to.point.map((value, index) => value - here.point[index]);
    update(
      metric,
      moved,
      step.to.gradient.map((slope, index) => slope - here.gradient[index]),
    );
    reach = step.isFull ? Math.max(reach, 3 * longest(moved)) : Math.max(reach / 4, longest(moved));
    here = step.to;
  }
  return here;
}

/** Raises the diagonal, each element in proportion to itself, by no more than is needed. */
function makePositiveDefinite(metric: Square, cholesky: Cholesky): void {
  const all = [...metric.keys()];
  if (!metric.every((row) => row.every(Number.isFinite))) for (const row of metric) row.fill(0);
  const diagonal = metric.map((row, index) => row[index]);
  for (const index of all) metric[index][index] = Math.abs(diagonal[index]) || 1;
  for (let share = 0.01; !cholesky.decompose(metric, all, 0, 1e-8) && share < Infinity; share *= 2) {
    for (const index of all) metric[index][index] += share * (Math.abs(diagonal[index]) + 1);
  }
}

/** Newton's step, bent toward steepest descent (as Levenberg does) until it is within reach. */
function directionFrom(
  { point, gradient }: Position,
  free: readonly number[],
  metric: Square,
  cholesky: Cholesky,
  { lower, upper }: Bounds,
  reach: number,
): number[] | undefined {
  let ridge = 0;
  for (let attempt = 0; attempt < MOST_RIDGES; attempt++) {
    if (cholesky.decompose(metric, free, ridge)) {
      const direction = cholesky.solve(gradient).map((value) => -value);
      const inward = free.filter((at) => (direction[at] < 0 ? point[at] > lower[at] : point[at] < upper[at]));
      if (inward.length < free.length) {
        free = inward;
        continue;
      }
      if (longest(direction) <= reach) return direction;
      ridge = Math.max(ridge, -dot(direction, gradient) / dot(direction, direction) / 8);
    }
    ridge = Math.max(3 * ridge, 1e-12);
  }
  return undefined;
}

/** Backtracks, by quadratic interpolation, along the direction's projection into the bounds. */
function searchLine(
  objective: Objective,
  from: Position,
  direction: readonly number[],
  bounds: Bounds,
): { to: Position; isFull: boolean } | undefined {
  let length = 1;
  for (let attempt = 0; attempt < MOST_BACKTRACKS; attempt++) {
    const point = clamped(
      from.point.map((value, index) => value + length * direction[index]),
      bounds,
    );
    const moved = point.map((value, index) => value - from.point[index]);
    const slope = dot(moved, from.gradient);
    let shrink = 0.3;
    if (slope < 0) {
      const to = positionAt(objective, point);
      const rise = to.value - from.value;
      const isFlatter = rise <= ROUNDING * (1 + Math.abs(from.value)) && dot(moved, to.gradient) <= -0.8 * slope;
      if (Number.isFinite(rise) && (rise <= SUFFICIENT_DECREASE * slope || isFlatter))
        return { to, isFull: attempt === 0 };
      if (Number.isFinite(rise)) shrink = Math.min(0.5, Math.max(0.1, -slope / (2 * (rise - slope))));
    }
    length *= shrink;
  }
  return undefined;
}

/** The BFGS update, damped so that the metric stays positive definite. */
function update(metric: Square, moved: readonly number[], change: Float64Array): void {
  const predicted = metric.map((row) => dot(row, moved));
  const expected = dot(moved, predicted);
  if (!(expected > 0)) return;
  const found = dot(moved, change);
  const weight = found >= 0.2 * expected ? 1 : (0.8 * expected) / (expected - found);
  const damped = predicted.map((value, index) => weight * change[index] + (1 - weight) * value);
  const curvature = dot(moved, damped);
  metric.forEach((row, index) => {
    const [gain, loss] = [damped[index] / curvature, predicted[index] / expected];
    for (let column = 0; column < row.length; column++) row[column] += gain * damped[column] - loss * predicted[column];
  });
}

function longest(values: readonly number[]): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}
