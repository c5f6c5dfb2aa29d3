import { deltaMethod, logInterval } from '../../inference/delta-method.js';
import { type Minimum, minimise } from '../../inference/minimise.js';
import { NORMAL_975 } from '../../statistics/normal.js';
import { dot } from '../../statistics/vectors.js';
import type { Estimate } from '../estimator.js';
import type { Model, Point } from './model.js';
import { startingMetric } from './starting-metric.js';
import { starter } from './starting-values.js';
import { type Fit, judged } from './verdict.js';

/** An estimate with a larger CV has an interval that runs to over 300 times its value. */
const LARGEST_CV = 3;

interface FitOptions {
  /** By default, `startingPoint`. */
  readonly start?: Point;
  /** Parameters to hold, by name, at these values. */
  readonly fixed?: Readonly<Record<string, number>>;
  /** The Hessian of a similar fit, which saves time. */
  readonly metric?: Minimum['hessian'];
}

const starters = new WeakMap<Model, () => number[]>();

/** From the description's starting values where it has them, and otherwise from the data that are loaded. */
export function startingPoint(model: Model): number[] {
  const start = starters.get(model) ?? starter(model);
  starters.set(model, start);
  return start();
}

/** The mode of the posterior, for the inputs that are loaded. */
export function findMode(
  model: Model,
  { start = startingPoint(model), fixed, metric = startingMetric(model) }: FitOptions = {},
): Minimum {
  const { objective, parameters } = model;
  return minimise(objective, start, { ...(fixed ? parameters.fixing(fixed) : parameters.bounds), metric });
}

/** The mode, and whether the data bound it. */
export function fitModel(model: Model, options?: FitOptions): Fit {
  return judged(model, findMode(model, options));
}

/**
 * Positive quantities at a fit, with delta-method standard errors and 95% intervals on the log scale. Where B0 was
 * profiled, a quantity's change along that profile takes the place of the part of its error that comes from B0.
 */
export function estimatesAt(fit: Fit, quantities: (point: Point) => ArrayLike<number>): Estimate[] {
  const { profile, covariance } = fit;
  const atLimits = profile?.limits.map((point) => Array.from(quantities(point)));
  return deltaMethod(fit, quantities).map(({ estimate, se, slope }, index) => {
    const status = fit.status === 'ok' && se > LARGEST_CV * estimate ? 'not_determined' : fit.status;
    if (!profile || !atLimits || !covariance || !(estimate > 0)) {
      const { lower, upper } = logInterval({ estimate, se });
      return { estimate, se, lower, upper, status };
    }
    const fromB0 = dot(covariance[profile.b0], slope) ** 2 / covariance[profile.b0][profile.b0];
    const rest = (NORMAL_975 * Math.sqrt(Math.max(0, se ** 2 - fromB0))) / estimate;
    const changes = atLimits.map((values) => Math.log(values[index] / estimate));
    const [down, up] = [Math.min(0, ...changes), Math.max(0, ...changes)].map((change) => Math.hypot(change, rest));
    return { estimate, se, lower: estimate * Math.exp(-down), upper: estimate * Math.exp(up), status };
  });
}
