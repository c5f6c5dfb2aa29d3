import { type Square, squareOf } from './cholesky.js';
import type { Bounds, Objective } from './objective.js';

const RELATIVE_STEP = 1e-7;

/** A copy of `point` a small step along one axis, away from its upper bound if that is near. */
export function nudged(point: readonly number[], index: number, { upper }: Bounds): number[] {
  const step = RELATIVE_STEP * Math.max(1, Math.abs(point[index]));
  const nearby = point.slice();
  nearby[index] += point[index] + step > upper[index] ? -step : step;
  return nearby;
}

/** Second derivatives, as differences of exact gradients. A fixed parameter's row and column are zero. */
export function hessianAt(
  objective: Objective,
  point: readonly number[],
  gradient: Float64Array,
  bounds: Bounds,
): Square {
  const hessian = squareOf(point.length);
  const moving = [...point.keys()].filter((index) => bounds.lower[index] < bounds.upper[index]);
  const nearbyGradient = new Float64Array(point.length);
  for (const row of moving) {
    const nearby = nudged(point, row, bounds);
    if (objective.gradientAlone) objective.gradientAlone(nearby, nearbyGradient);
    else objective.gradient(nearby, nearbyGradient);
    for (const column of moving) {
      const half = (nearbyGradient[column] - gradient[column]) / (nearby[row] - point[row]) / 2;
      hessian[row][column] += half;
      hessian[column][row] += half;
    }
  }
  return hessian;
}
