import { z } from 'zod';
import { positive } from '../../input/fields.js';
import { defineCurve } from './curve.js';

const height = { start: 0.5, lower: 0.001, upper: 20 };

/** Exponential from y1 at age x1 to y0 at x0, and from there to y2 at x2, where it stays. It may be a U or a peak. */
export const doubleExponential = defineCurve(
  'double_exponential',
  { x0: z.number(), x1: z.number(), x2: z.number(), y0: positive, y1: positive, y2: positive },
  {
    at(ages, { x0, x1, x2, y0, y1, y2 }) {
      const left = x0.minus(ages).max(0).over(x0.minus(x1).max(1e-9));
      const right = ages.min(x2).minus(x0).max(0).over(x2.minus(x0).max(1e-9));
      return left
        .times(y1.over(y0).log())
        .plus(right.times(y2.over(y0).log()))
        .exp()
        .times(y0);
    },
    estimation: { x0: { timesModalAge: 1, lower: 0.1 }, y0: height, y1: height, y2: height },
    hasOwnHeight: true,
  },
);
