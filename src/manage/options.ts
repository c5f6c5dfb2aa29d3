import { z } from 'zod';
import { nonNegative, proportion, seed, year } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';

const MOST_SIMULATIONS = 20_000;
const MOST_CATCHES = 12;

/** How the future is simulated, and the decision rule. The defaults are CCAMLR's for toothfish. */
export const ruleFields = {
  years: z.int().min(1).max(LIMITS.years).default(35).describe('Years to project'),
  simulations: z.int().min(1).max(MOST_SIMULATIONS).default(1000).describe('Futures to simulate'),
  seed: seed.default(1),
  recruitment: z
    .enum(['lognormal', 'resampled'])
    .default('lognormal')
    .describe('Future year-class strengths: lognormal with mean 1, or drawn from the estimated ones'),
  recruitment_sigma: nonNegative.max(3).default(0.6).describe('Log-scale standard deviation of lognormal strengths'),
  target_status: proportion.positive().lt(1).default(0.5).describe('The least median SSB / B0 in the last year'),
  limit_status: proportion.lt(1).default(0.2).describe('The SSB / B0 below which the stock is depleted'),
  max_risk: proportion.lt(1).default(0.1).describe('The most that the chance of ever being depleted may be'),
};

export type Rule = z.output<z.ZodObject<typeof ruleFields>>;

/** The rule where a study applies it to a fit or to the truth. */
export const catchLimitSettings = z
  .strictObject({
    ...ruleFields,
    // The estimate and the truth meet the same futures, so their ratio needs fewer than either alone.
    simulations: ruleFields.simulations.unwrap().default(200).describe('Futures to simulate'),
    recruitment_sigma: ruleFields.recruitment_sigma.unwrap().optional().describe("By default, the operating model's"),
  })
  .omit({ recruitment: true });

export const projectionSchema = z.strictObject({
  ...ruleFields,
  first_random_year: year
    .optional()
    .describe('Of recruitment. By default, the year after the last estimated year class, or else the first projected'),
  catch_shares: z
    .record(z.string(), nonNegative)
    .refine((given) => Object.values(given).some((share) => share > 0), {
      message: 'no fishery has a share',
      params: { remedy: 'Give at least one a share above 0' },
    })
    .optional()
    .describe('By fishery, in any unit. By default, the catches of the last year fished'),
  catches_t: z.array(nonNegative).max(MOST_CATCHES).default([]).describe('Constant catches to show beside the limit'),
});

export type ProjectionOptions = z.output<typeof projectionSchema>;
export type StockOptions = Pick<ProjectionOptions, 'recruitment' | 'first_random_year' | 'catch_shares'>;
