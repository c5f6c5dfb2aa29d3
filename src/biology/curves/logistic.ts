import { z } from 'zod';
import { positive } from '../../input/fields.js';
import { defineCurve } from './curve.js';

/** 1 / (1 + 19^((a50 − x) / ato95)): a half at a50, and 0.95 at a50 + ato95. */
export const logistic = defineCurve(
  'logistic',
  { a50: z.number(), ato95: positive },
  {
    at: (ages, { a50, ato95 }) =>
      ages
        .minus(a50)
        .times(ato95.into(Math.log(19)))
        .logistic(),
    estimation: { a50: { timesModalAge: 0.75, lower: 0.1 }, ato95: { timesModalAge: 0.28, lower: 0.1 } },
  },
);
