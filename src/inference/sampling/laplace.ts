import { Matrix } from 'ml-matrix';
import { minimise } from '../minimise.js';
import type { Objective } from '../objective.js';
import { type Posterior, withoutBounds } from './density.js';
import { type Frame, mapEigenvalues } from './frame.js';

/** Where there is no curvature at all, the standard deviation is taken to be 100. */
const LEAST_CURVATURE = 1e-4;

/**
 * The normal approximation at the mode nearest `point`, with the inverse Hessian as its covariance. Mode and Hessian
 * are those of the density without bounds, so a parameter that sits on a bound or has no effect gets a proper scale.
 */
export function laplaceFrame(posterior: Posterior, point: ArrayLike<number>): Frame {
  const { logDensity, toUnbounded } = withoutBounds(posterior);
  const objective: Objective = {
    value: (at) => -logDensity(at),
    gradient(at, gradient) {
      const value = -logDensity(at, gradient);
      gradient.forEach((slope, axis) => (gradient[axis] = -slope));
      return value;
    },
  };
  const mode = minimise(objective, toUnbounded(point));
  const hessian = new Matrix(mode.hessian.map((row) => [...row]));
  const factor = mapEigenvalues(hessian, (curvature) => Math.max(LEAST_CURVATURE, Math.abs(curvature)) ** -0.5);
  return { centre: [...mode.point], factor: factor.to2DArray() };
}
