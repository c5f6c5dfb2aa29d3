import { z } from 'zod';
import { positive } from '../input/fields.js';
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
