import { z } from 'zod';
import { count, nonNegative, proportion } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';

const MOST_SIMULATIONS = 100_000;

/** How the future is simulated, and the decision rule. The defaults are CCAMLR's for toothfish. */
export const ruleFields = {
  years: z.int().min(1).max(LIMITS.years).default(35).describe('Years to project'),
  simulations: z.int().min(1).max(MOST_SIMULATIONS).default(1000).describe('Futures to simulate'),
  seed: count.max(2 ** 32 - 1).default(1),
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
