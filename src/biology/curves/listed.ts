import { z } from 'zod';
import { type Vector, sumOf } from '../../inference/tape/vector.js';
import { nonNegative } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { defineCurve } from './curve.js';

/** Values at ages 1, 2, 3 and so on, joined by straight lines. The first and the last hold beyond them. */
export const listed = defineCurve(
  'listed',
  { by_age: z.array(nonNegative).min(1).max(LIMITS.ages) },
  { at: (ages, { by_age }) => interpolatedAt(by_age, ages.minus(1)), estimation: {}, hasOwnHeight: true },
);

/** `values` at positions that count from 0 and need not be whole. */
export function interpolatedAt(values: Vector, positions: Vector): Vector {
  const within = positions.max(0).min(values.length - 1);
  return sumOf(
    values.blocks(1).map((value, index) =>
      within
        .minus(index - 1)
        .min(within.from(index + 1))
        .max(0)
        .times(value),
    ),
  );
}
