import { z } from 'zod';
import type { Vector } from '../../inference/tape/vector.js';
import { positive } from '../../input/fields.js';
import { defineCurve } from './curve.js';

/** An estimated x0 often settles on a whole age, where the curve's corner has no gradient. So within this it is rounded. */
const CORNER_YEARS = 0.02;
const height = { start: 0.5, lower: 0.001, upper: 20 };

/** Exponential from y1 at age x1 to y0 at x0, and from there to y2 at x2, where it stays. It may be a U or a peak. */
export const doubleExponential = defineCurve(
  'double_exponential',
  { x0: z.number(), x1: z.number(), x2: z.number(), y0: positive, y1: positive, y2: positive },
  {
    at(ages, { x0, x1, x2, y0, y1, y2 }) {
      const past = ages.min(x2).minus(x0);
      const isRight = x0.isConstant ? past.isAtLeast(0) : smoothStep(past.over(CORNER_YEARS));
      const [left, right] = [
        y0.over(y1).log().over(x0.minus(x1).max(1e-9)),
        y2.over(y0).log().over(x2.minus(x0).max(1e-9)),
      ];
      return right.minus(left).times(isRight).plus(left).times(past).exp().times(y0);
    },
    estimation: { x0: { timesModalAge: 1, lower: 0.1 }, y0: height, y1: height, y2: height },
    hasOwnHeight: true,
  },
);

/** From 0 at −1 to 1 at 1, level at both. */
function smoothStep(x: Vector): Vector {
  const within = x.max(-1).min(1);
  return within.squared().from(3).times(within).times(0.25).plus(0.5);
}
