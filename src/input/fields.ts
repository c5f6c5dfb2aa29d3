// Kinds of value that many settings share.
import { z } from 'zod';
import { LIMITS } from './limits.js';

export const positive = z.number().positive();
export const nonNegative = z.number().nonnegative();
export const proportion = z.number().min(0).max(1);
export const count = z.int().nonnegative();
export const seed = count.max(LIMITS.seed);
export const year = z.int().min(0).max(9999);
/** A name may be written as a number. Its key must be in yaml-names.ts, to keep 48.10 from becoming 48.1. */
export const label = z.union([z.string().min(1).max(200), z.number().transform(String)]);

export const yearRange = z
  .tuple([year, year])
  .refine(([first, last]) => first <= last, {
    message: 'the last year is before the first',
    params: { remedy: 'Write [first, last]' },
  })
  .refine(([first, last]) => last - first < LIMITS.years, {
    message: `this is past the limit of ${LIMITS.years} years`,
    params: { remedy: 'Shorten the range' },
  });

export type YearRange = readonly [first: number, last: number];

export function yearsIn([first, last]: YearRange): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}
