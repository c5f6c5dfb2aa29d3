// Estimates whose errors include those of the spatial correction.
import { dot } from '../../statistics/vectors.js';
import type { Estimate } from '../estimator.js';
import type { ModelCorrection } from '../overlap/multipliers.js';
import { logErrorOf, widened } from '../overlap/uncertainty.js';
import { estimatesAt } from './fit.js';
import type { Model, Point } from './model.js';
import type { Fit } from './verdict.js';

/** One Newton step from the fit shows where each nearby correction would have led it. */
export function correctedEstimatesAt(
  model: Model,
  fit: Fit,
  quantities: (point: Point) => ArrayLike<number>,
  correction?: ModelCorrection,
): Estimate[] {
  const estimates = estimatesAt(fit, quantities);
  const { point, covariance } = fit;
  if (!correction?.nearby.length || !covariance) return estimates;
  const gradient = new Float64Array(point.length);
  const nearby = correction.nearby.map((recaptureMultipliers) => {
    model.load({ recaptureMultipliers });
    model.objective.gradient(point, gradient);
    return Array.from(quantities(point.map((value, index) => value - dot(covariance[index], gradient))));
  });
  model.load({ recaptureMultipliers: correction.multipliers });
  return estimates.map((each, index) =>
    widened(
      each,
      logErrorOf(
        each.estimate,
        nearby.map((values) => values[index]),
      ),
    ),
  );
}
