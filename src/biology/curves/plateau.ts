import { z } from 'zod';
import { nonNegative, positive } from '../../input/fields.js';
import { defineCurve } from './curve.js';
import { limbs } from './double-normal.js';

/** A double normal that stays at its peak from age a1 for a2 years (Candy and Constable 2008). */
export const plateau = defineCurve(
  'double_normal_plateau',
  { a1: z.number(), a2: nonNegative, sigma_l: positive, sigma_r: positive },
  {
    at: (ages, { a1, a2, sigma_l, sigma_r }) => limbs(ages.minus(a1), sigma_l, ages.minus(a1.plus(a2)), sigma_r),
    estimation: {
      a1: { timesModalAge: 0.9, lower: 0.1 },
      a2: { timesModalAge: 0.3, lower: 0.1 },
      sigma_l: { timesModalAge: 0.35, lower: 0.2, upper: 50 },
      sigma_r: { timesModalAge: 1, lower: 0.2, upper: 500 },
    },
  },
);
