// From an assessment to a catch limit.
import { z } from 'zod';
import type { Estimate, Target } from '../estimate/estimator.js';
import { nonNegative, proportion } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { clamp } from '../statistics/scalars.js';
import { mean, tabulate } from '../statistics/vectors.js';
import { catchLimitSettings } from './options.js';

export const harvestRuleSchema = z.strictObject({
  harvest_rate: proportion.optional().describe('The limit is this share of the estimated vulnerable biomass'),
  ramp: z
    .strictObject({ zero_at: nonNegative, full_at: nonNegative.max(2) })
    .refine(({ zero_at, full_at }) => zero_at < full_at, {
      message: 'zero_at is not below full_at',
      params: { remedy: 'Write it as { zero_at: 0.2, full_at: 0.5 }' },
    })
    .optional()
    .describe('Scales the rate from 0 at one estimated status to 1 at another'),
  mean_years: z
    .int()
    .min(1)
    .max(LIMITS.years)
    .optional()
    .describe('Use the geometric mean of the usable estimates of biomass in this many years'),
  tune: z
    .strictObject({
      final_status: proportion.positive().lt(1).describe('The median SSB / B0 in the last year'),
      replicates: z.int().min(1).max(100_000).optional().describe("By default the study's, up to 200"),
    })
    .optional()
    .describe('Find the harvest rate that meets this. Any harvest_rate is the first guess'),
  constant_catch: z
    .union([z.literal(true), catchLimitSettings])
    .optional()
    .describe("CCAMLR's decision rule: true, or its settings"),
  catch_t: nonNegative.max(1e12).optional().describe('A fixed catch'),
});

export type HarvestRule = z.output<typeof harvestRuleSchema>;

/** An estimate of one quantity in one year, which fails where there is none. */
export type Assessed = (quantity: Target['quantity'], year: number) => Pick<Estimate, 'estimate' | 'status'>;

/** What an estimator must give for the rule. */
export function quantitiesFor({ catch_t, constant_catch, ramp }: HarvestRule): string[] {
  if (catch_t !== undefined) return [];
  return constant_catch ? ['catch_limit'] : ['vulnerable_biomass', ...(ramp ? ['status'] : [])];
}

/** In tonnes, from data up to `lastYear`; or the reason why there is none. */
export function limitUnder(rule: HarvestRule, assessed: Assessed, lastYear: number): number | string {
  const { catch_t, constant_catch, harvest_rate = NaN, ramp, mean_years = 1 } = rule;
  if (catch_t !== undefined) return catch_t;
  if (constant_catch) return usable(assessed('catch_limit', lastYear + 1));

  const recent = tabulate(mean_years, (ago) => usable(assessed('vulnerable_biomass', lastYear - ago)));
  const known = recent.filter((biomass) => typeof biomass === 'number');
  if (known.length === 0) return recent[0];
  const limit = harvest_rate * (known.length === 1 ? known[0] : Math.exp(mean(known.map(Math.log))));
  if (!ramp) return limit;
  const status = usable(assessed('status', lastYear));
  return typeof status === 'string'
    ? status
    : limit * clamp((status - ramp.zero_at) / (ramp.full_at - ramp.zero_at), 0, 1);
}

/** The estimate, or why it cannot be used. */
export function usable({ estimate, status }: ReturnType<Assessed>): number | string {
  if (status !== 'ok') return status;
  return !Number.isFinite(estimate) ? 'not_finite' : estimate < 0 ? 'negative' : estimate;
}

export interface Caps {
  /** As shares of the last limit. */
  readonly max_increase?: number;
  readonly max_decrease?: number;
  readonly min_catch_t?: number;
  readonly max_catch_t?: number;
}

/** No share of nothing could reopen a closed fishery, so the caps on change do not apply after a limit of 0. */
export function withinCaps(limit: number, last: number, caps: Caps): number {
  const { max_increase = Infinity, max_decrease = 1, min_catch_t = 0, max_catch_t = Infinity } = caps;
  const gradual = last > 0 ? clamp(limit, last * (1 - max_decrease), last * (1 + max_increase)) : limit;
  return clamp(gradual, min_catch_t, max_catch_t);
}
