import { deltaMethod, logInterval } from '../../inference/delta-method.js';
import { type Minimum, minimise } from '../../inference/minimise.js';
import type { Estimate } from '../estimator.js';
import type { Model, Point } from './model.js';
import { startingMetric } from './starting-metric.js';
import { starter } from './starting-values.js';

export interface Fit extends Minimum {
  /** `ok`, `not_converged`, `singular_hessian`, `b0_at_bound` or `no_recaptures`. */
  readonly status: string;
}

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
export function fitModel(
  model: Model,
  { start = startingPoint(model), fixed, metric = startingMetric(model) }: FitOptions = {},
): Fit {
  const { parameters } = model;
  const minimum = minimise(model.objective, start, {
    ...(fixed ? parameters.fixing(fixed) : parameters.bounds),
    metric,
  });
  return { ...minimum, status: statusOf(model, minimum) };
}

/** Positive quantities at a fit, with delta-method standard errors and 95% intervals on the log scale. */
export function estimatesAt(fit: Fit, quantities: (point: Point) => ArrayLike<number>): Estimate[] {
  return deltaMethod(fit, quantities).map((each) => {
    const { lower, upper } = logInterval(each);
    return { estimate: each.estimate, se: each.se, lower, upper, status: fit.status };
  });
}

function statusOf({ description, parameters, inputs }: Model, { verdict, free, bounds }: Minimum): string {
  const b0 = parameters.names.findIndex((name) => name === description.recruitment.b0);
  const isAtBound = b0 >= 0 && bounds.lower[b0] < bounds.upper[b0] && !free.includes(b0);
  if (verdict === 'converged' && !isAtBound) return 'ok';
  const recaptured = inputs.observations.recaptures.some((row, released) =>
    row.some((count, year) => year > released && count > 0),
  );
  if (description.tagging && !recaptured) return 'no_recaptures';
  return verdict === 'converged' ? 'b0_at_bound' : verdict;
}
