// BFGS within bounds: Newton steps on the parameters that no bound holds, projected into the box.
// See Nocedal and Wright (2006), Numerical Optimization, for the line search (3.5) and Powell's damping (18.3).
import { zeros } from '../statistics/vectors.js';
import { Cholesky, type Square, squareOf } from './cholesky.js';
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
const LEAST_SCALE = 0.8;
const MOST_BACKTRACKS = 30;
const MOST_RIDGES = 200;

export function positionAt(objective: Objective, point: readonly number[]): Position {
  const gradient = new Float64Array(point.length);
  const value = objective.gradient(point, gradient);
  return { point, value: allFinite(gradient) ? value : NaN, gradient };
}

export function clamped(point: readonly number[], { lower, upper }: Bounds): number[] {
  const inside = zeros(point.length);
  for (let at = 0; at < point.length; at++) inside[at] = Math.min(upper[at], Math.max(lower[at], point[at]));
  return inside;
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
  let largest = 0;
  for (let at = 0; at < free.length; at++) largest = Math.max(largest, Math.abs(gradient[free[at]]));
  return largest;
}

export interface Limits {
  /** On the projected gradient. */
  readonly tolerance: number;
  /** On the fall in the objective that the next step promises. */
  readonly promise: number;
  readonly iterations: number;
}

/** Descends until it is within any of the limits, or no step helps. `guess` stands for the Hessian at first. */
export function descend(
  objective: Objective,
  start: Position,
  guess: Square,
  bounds: Bounds,
  { tolerance, promise, iterations }: Limits,
): Position {
  const cholesky = new Cholesky(start.point.length);
  const metric = squareOf(guess.length);
  metric.forEach((row, index) => row.set(guess[index]));
  makePositiveDefinite(metric, cholesky, freeAt(start, bounds));
  let here = start;
  /** The furthest that one step may move any parameter. */
  let reach = 1;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const free = freeAt(here, bounds);
    if (largestGradient(here, free) <= tolerance) break;
    const direction = directionFrom(here, free, metric, cholesky, bounds, reach);
    if (!direction || -dot(direction, here.gradient) / 2 < promise) break;
    const step = searchLine(objective, here, direction, bounds);
    if (!step) break;
    const { moved } = step;
    update(metric, moved, here.gradient, step.to.gradient);
    reach = step.isFull ? Math.max(reach, 3 * longest(moved)) : Math.max(reach / 4, longest(moved));
    here = step.to;
  }
  return here;
}

/** Uncouples the parameters that are not free. Then raises the diagonal, in proportion to itself, as far as it must. */
function makePositiveDefinite(metric: Square, cholesky: Cholesky, free: readonly number[]): void {
  const all = [...metric.keys()];
  const isFinite = metric.every(allFinite);
  const diagonal = metric.map((row, index) => (isFinite && Math.abs(row[index])) || 1);
  for (const index of all.filter((each) => !isFinite || !free.includes(each))) {
    metric[index].fill(0);
    for (const row of metric) row[index] = 0;
  }
  for (const index of all) metric[index][index] = diagonal[index];
  for (let share = 1e-4; !cholesky.decompose(metric, all, 0, 1e-8) && share < Infinity; share *= 2) {
    for (const index of all) metric[index][index] += share * diagonal[index];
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
      const direction = cholesky.solve(gradient);
      for (let at = 0; at < direction.length; at++) direction[at] = -direction[at];
      const inward = free.filter((at) => (direction[at] < 0 ? point[at] > lower[at] : point[at] < upper[at]));
      if (inward.length < free.length) {
        free = inward;
        continue;
      }
      if (longest(direction) <= reach) return direction;
      ridge = Math.max(
        ridge,
        -dot(direction, gradient) / direction.reduce((total, value) => total + value ** 2, 0) / 8,
      );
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
): { to: Position; moved: readonly number[]; isFull: boolean } | undefined {
  let length = 1;
  for (let attempt = 0; attempt < MOST_BACKTRACKS; attempt++) {
    const point = clamped(along(from.point, length, direction), bounds);
    const moved = along(point, -1, from.point);
    const slope = dot(moved, from.gradient);
    let shrink = 0.3;
    if (slope < 0) {
      const to = positionAt(objective, point);
      const rise = to.value - from.value;
      const isFlatter = rise <= ROUNDING * (1 + Math.abs(from.value)) && dot(moved, to.gradient) <= -0.8 * slope;
      if (Number.isFinite(rise) && (rise <= SUFFICIENT_DECREASE * slope || isFlatter))
        return { to, moved, isFull: attempt === 0 };
      if (Number.isFinite(rise)) shrink = Math.min(0.5, Math.max(0.1, -slope / (2 * (rise - slope))));
    }
    length *= shrink;
  }
  return undefined;
}

/**
 * The BFGS update, damped so that the metric stays positive definite. BFGS is slow to correct a curvature that is too
 * high, so where it finds one the whole metric first shrinks a little.
 */
function update(metric: Square, moved: readonly number[], before: Float64Array, after: Float64Array): void {
  const size = moved.length;
  const predicted = zeros(size);
  let [expected, found] = [0, 0];
  for (let index = 0; index < size; index++) {
    predicted[index] = dot(moved, metric[index]);
    expected += moved[index] * predicted[index];
    found += moved[index] * (after[index] - before[index]);
  }
  if (!(expected > 0)) return;
  const scale = found > 0 ? Math.min(1, Math.max(LEAST_SCALE, found / expected)) : 1;
  const weight = found >= 0.2 * scale * expected ? 1 : (0.8 * scale * expected) / (scale * expected - found);
  const damped = zeros(size);
  for (let at = 0; at < size; at++)
    damped[at] = weight * (after[at] - before[at]) + (1 - weight) * scale * predicted[at];
  const curvature = weight * found + (1 - weight) * scale * expected;
  for (let index = 0; index < metric.length; index++) {
    const row = metric[index];
    const gain = damped[index] / curvature;
    const loss = predicted[index] / expected;
    for (let column = 0; column < row.length; column++) {
      row[column] = scale * (row[column] - loss * predicted[column]) + gain * damped[column];
    }
  }
}

// These run at every iteration. V8 makes a plain loop quick only if it always meets the same kind of array.

/** point + length·direction */
function along(point: readonly number[], length: number, direction: readonly number[]): number[] {
  const result = zeros(point.length);
  for (let at = 0; at < point.length; at++) result[at] = point[at] + length * direction[at];
  return result;
}

function dot(step: readonly number[], slopes: Float64Array): number {
  let total = 0;
  for (let at = 0; at < step.length; at++) total += step[at] * slopes[at];
  return total;
}

function longest(values: readonly number[]): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) largest = Math.max(largest, Math.abs(values[at]));
  return largest;
}

function allFinite(values: Float64Array): boolean {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return false;
  return true;
}
