import { z } from 'zod';
import { type YearRange, positive } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { CURVES } from './selectivity.js';

const cv = positive.max(1).describe('Coefficient of variation of length at age');

export const growthSchema = z
  .strictObject({ linf_cm: positive, k: positive, t0: z.number().lt(1), cv })
  .describe('Von Bertalanffy growth');

export const listedGrowthSchema = z
  .strictObject({ lengths_cm: z.array(positive).min(1).max(LIMITS.ages), cv })
  .describe('Mean lengths at ages 1, 2, 3 and so on');

export const anyGrowthSchema = z.union([growthSchema, listedGrowthSchema]);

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
