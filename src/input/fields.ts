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

/** One value for all years, or the values of some calendar years. */
export type Yearly = number | Readonly<Partial<Record<string, number>>>;

/** Values by year, written as `{ 2001: 0.8, 2005-2009: 0.9 }`. */
export function byYearOf(value: z.ZodNumber): z.ZodType<Exclude<Yearly, number>> {
  const rangeOf = (key: string): number[] =>
    /^(\d{1,4})(?:\s*[-–:]\s*(\d{1,4}))?$/.exec(key)?.slice(1).filter(Boolean).map(Number) ?? [NaN];
  const yearsOf = (key: string): number[] => yearsIn([rangeOf(key)[0], rangeOf(key).at(-1) ?? NaN]);
  return z
    .record(z.string(), value)
    .refine((given) => Object.keys(given).every((key) => yearsOf(key).length > 0), {
      message: 'a key here is not a year',
      params: { remedy: 'Write years or ranges of them, as in { 2001: 0.8, 2005-2009: 0.9 }' },
    })
    .refine(
      (given) => new Set(Object.keys(given).flatMap(yearsOf)).size === Object.keys(given).flatMap(yearsOf).length,
      {
        message: 'a year is given twice',
        params: { remedy: 'Give ranges that do not overlap' },
      },
    )
    .transform((given) =>
      Object.fromEntries(Object.entries(given).flatMap(([key, each]) => yearsOf(key).map((year) => [year, each]))),
    );
}

export function yearly(value: z.ZodNumber): z.ZodOptional<z.ZodType<Yearly>> {
  return z.union([value, byYearOf(value)]).optional();
}

export function valueIn(value: Yearly | undefined, year: number): number | undefined {
  return typeof value === 'object' ? value[year] : value;
}
