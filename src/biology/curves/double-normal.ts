import { z } from 'zod';
import type { Vector } from '../../inference/tape/vector.js';
import { positive } from '../../input/fields.js';
import { defineCurve } from './curve.js';

/** 2^(−((x − μ) / σ)²), with one σ left of the peak μ and another right of it (Mormede et al. 2014, equation B1). */
export const doubleNormal = defineCurve(
  'double_normal',
  { mu: z.number(), sigma_l: positive, sigma_r: positive },
  {
    at: (ages, { mu, sigma_l, sigma_r }) => limbs(ages.minus(mu), sigma_l, ages.minus(mu), sigma_r),
    estimation: {
      mu: { timesModalAge: 1, lower: 0.1 },
      sigma_l: { timesModalAge: 0.35, lower: 0.2, upper: 50 },
      sigma_r: { timesModalAge: 1.2, lower: 0.2, upper: 500 },
    },
  },
);

/** The two halves of the bell, from the years past the end of the rising one and past the start of the falling one. */
export function limbs(pastLeft: Vector, leftWidth: Vector, pastRight: Vector, rightWidth: Vector): Vector {
  const widths = pastLeft.min(0).over(leftWidth).plus(pastRight.max(0).over(rightWidth));
  return widths.squared().times(-Math.LN2).exp();
}
