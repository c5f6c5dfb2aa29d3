// Carries the uncertainty of the correction into an estimate that took the correction as known.
import { NORMAL_975 } from '../../statistics/normal.js';
import type { Estimate } from '../estimator.js';

/** The standard error of a value's log, from what it becomes one standard error away in each independent direction. */
export function logErrorOf(value: number, nearby: readonly number[]): number {
  return Math.hypot(...nearby.map((other) => (other === value ? 0 : Math.log(other / value))));
}

/** With a further error, independent of its own. Each arm of the interval grows as a standard error would. */
export function widened(given: Estimate, logError: number): Estimate {
  if (!(logError > 0 && given.estimate > 0)) return given;
  const { estimate, se, lower, upper, status } = given;
  const arm = (limit: number): number => Math.hypot(Math.log(limit / estimate), NORMAL_975 * logError);
  return {
    estimate,
    se: Math.hypot(se, estimate * logError),
    lower: estimate * Math.exp(-arm(lower)),
    upper: estimate * Math.exp(arm(upper)),
    status,
  };
}
