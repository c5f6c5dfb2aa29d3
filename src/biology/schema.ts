import { z } from 'zod';
import { type YearRange, nonNegative, positive, proportion } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { sum } from '../statistics/vectors.js';
import { CURVES } from './selectivity.js';

const cv = positive.max(1).describe('Coefficient of variation of length at age');

const spread = {
  cv,
  cv_last: cv.optional().describe('That of the oldest age, where cv is that of the youngest'),
  cv_by: z.enum(['length', 'age']).optional().describe('What the CV is linear in between the two: length unless given'),
};

export const growthSchema = z
  .strictObject({ linf_cm: positive, k: positive, t0: z.number().lt(1), ...spread })
  .describe('Von Bertalanffy growth');

export const schnuteGrowthSchema = z
  .strictObject({
    y1_cm: positive,
    y2_cm: positive,
    tau1: nonNegative,
    tau2: positive,
    a: z.number().min(-5).max(5),
    b: z.number().min(-20).max(20),
    ...spread,
  })
  .refine(({ tau1, tau2 }) => tau1 < tau2, {
    message: 'tau2 is not above tau1',
    params: { remedy: 'Give the younger age as tau1' },
  })
  .describe('Schnute growth, through the lengths y1_cm and y2_cm at the ages tau1 and tau2');

export const listedGrowthSchema = z
  .strictObject({ lengths_cm: z.array(positive).min(1).max(LIMITS.ages), ...spread })
  .describe('Mean lengths at ages 1, 2, 3 and so on');

export const anyGrowthSchema = z.union([growthSchema, listedGrowthSchema, schnuteGrowthSchema]);

/** Ageing error beyond one CV. */
export const ageingErrorFields = {
  ageing_exact_below: z.int().min(0).max(LIMITS.ages).optional().describe('Younger fish are aged without error'),
  ageing_matrix: z
    .array(z.array(proportion).max(LIMITS.ages))
    .max(LIMITS.ages)
    .refine((rows) => rows.every((row) => row.length === rows.length && Math.abs(sum(row) - 1) <= 0.01), {
      message: 'this is not a square matrix whose rows add up to 1',
      params: { remedy: 'Give a row for each true age, with the chance of reading it as each age' },
    })
    .optional()
    .describe('In place of ageing_cv: a row for each true age, and a column for each age read'),
};

export const weightSchema = z.strictObject({ a_t: positive, b: positive.max(10) }).describe('Tonnes = a_t × cm^b');

type CurveSchema = (typeof CURVES)[number]['schema'];

export const selectivitySchema = z.discriminatedUnion(
  'curve',
  CURVES.map(({ schema }) => schema) as [CurveSchema, ...CurveSchema[]],
);

export type Growth = z.output<typeof anyGrowthSchema>;
export type Weight = z.output<typeof weightSchema>;
export type Selectivity = z.output<typeof selectivitySchema>;

export interface SexBiology {
  readonly name: string;
  readonly growth: Growth;
  readonly weight: Weight;
  readonly maturity: Selectivity;
}

/** All that describes an age-structured stock but its size and natural mortality. */
export interface StockBiology {
  /** Ages run from 1, the age of recruits, to this plus group. */
  readonly maxAge: number;
  /** One, or two that share the recruits equally. */
  readonly sexes: readonly SexBiology[];
  /** The share of the year's natural mortality that comes before fishing, SSB and all observations. */
  readonly mortalityBeforeFishing: number;
  readonly steepness: number;
  /** The log-scale standard deviation of year-class strengths. */
  readonly recruitmentSigma: number;
  /** The years in which recruitment varies, by year of entry at age 1, and whether their mean is held at 1. */
  readonly recruitmentYears: YearRange;
  readonly standardisedRecruitment: boolean;
}
