import { z } from 'zod';
import { positive } from '../../input/fields.js';
import { defineCurve } from './curve.js';
import { logistic } from './logistic.js';

/** 1 less the logistic: a half at a50, and 0.05 at a50 + ato95. */
export const inverseLogistic = defineCurve(
  'inverse_logistic',
  { a50: z.number(), ato95: positive },
  {
    at: (ages, values) => logistic.at(ages, values).from(1),
    estimation: { a50: { timesModalAge: 2, lower: 0.1 }, ato95: { timesModalAge: 0.5, lower: 0.1 } },
  },
);
