import type { Target } from '../../estimate/estimator.js';
import type { CatchLimitTarget } from '../../manage/catch-limit.js';
import type { Truth } from '../../simulate/replicate.js';
import { DIAGNOSTICS } from './results.js';

/** NaN where the operating model has no such quantity. */
export function truthOf(truth: Truth, target: Target | CatchLimitTarget): number {
  if ('limitFor' in target) {
    const { finalStock } = truth;
    return finalStock ? target.limitFor(finalStock) : NaN;
  }
  const { years, quantities } = truth;
  const { quantity, year } = target;
  if (DIAGNOSTICS.has(quantity)) return DIAGNOSTICS.get(quantity) ?? NaN;
  const value = Object.hasOwn(quantities, quantity) ? quantities[quantity] : NaN;
  return typeof value === 'number' ? value : (value[(year ?? NaN) - years[0]] ?? NaN);
}
