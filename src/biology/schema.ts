import { z } from 'zod';
import { nonNegative, positive } from '../input/fields.js';

export const growthSchema = z
  .strictObject({
    linf_cm: positive,
    k: positive,
    t0: z.number().lt(1),
    cv: positive.max(1).describe('Coefficient of variation of length at age'),
  })
  .describe('Von Bertalanffy growth');

export const weightSchema = z.strictObject({ a_t: positive, b: positive.max(10) }).describe('Tonnes = a_t × cm^b');

export const selectivitySchema = z.discriminatedUnion('curve', [
  z.strictObject({ curve: z.literal('logistic'), a50: z.number(), ato95: positive }),
  z.strictObject({ curve: z.literal('knife_edge'), age: nonNegative }),
]);

export type Growth = z.output<typeof growthSchema>;
export type Weight = z.output<typeof weightSchema>;
export type Selectivity = z.output<typeof selectivitySchema>;

export interface SexBiology {
  readonly name: string;
  readonly growth: Growth;
  readonly weight: Weight;
  readonly maturity: Selectivity;
}
