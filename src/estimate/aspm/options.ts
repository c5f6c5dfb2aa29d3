import { z } from 'zod';
import { growthSchema, selectivitySchema, weightSchema } from '../../biology/schema.js';
import type { PulseBiology } from '../../biology/single-area/pulse-cycle.js';
import { label, nonNegative, positive, proportion, year } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import type { Assumptions } from '../../observations/assumptions.js';
import { naturalMortality } from '../../tags/rates.js';
import { UnsuitableError } from '../estimator.js';

/** The plus group of Brandão et al. (2002). */
const DEFAULT_MAX_AGE = 35;

export const aspmOptions = z.strictObject({
  natural_mortality: naturalMortality.optional(),
  mortality_before_fishing: proportion.optional().describe('Share of natural mortality that comes before fishing'),
  steepness: z.number().gt(0.2).max(1).optional(),
  max_age: z.int().min(2).max(LIMITS.ages).optional().describe('The plus group'),
  growth: growthSchema.extend({ cv: proportion.default(0).describe('Of length at age') }).optional(),
  weight: weightSchema.optional(),
  maturity: selectivitySchema.optional(),
  selectivity: selectivitySchema.default({ curve: 'knife_edge', age: 6 }).describe('Of the catch and of every index'),
  indices: z.array(label).min(1).optional().describe("The series to fit. By default, all but the surveys'"),
  known_biomass: z
    .strictObject({ year, biomass_t: positive })
    .optional()
    .describe('Sets K so that the vulnerable biomass of one year is this, whatever the indices say'),
  msy: z.boolean().default(false).describe('Whether to report msy and msy_level'),
  projection: z
    .strictObject({ catch_t: nonNegative, years: z.int().min(1).max(LIMITS.years).default(20) })
    .optional()
    .describe('Carries the stock on under a constant catch'),
});

export type AspmOptions = z.output<typeof aspmOptions>;

/** Each option that is left out takes the assumed value. One that is given holds for both sexes. */
export function biologyOf(options: AspmOptions, { tags, stock }: Assumptions): PulseBiology {
  function required<Value>(key: keyof AspmOptions, value: Value | undefined): Value {
    if (value !== undefined) return value;
    throw new UnsuitableError(
      `the production model needs ${key}, and there is no age-structured operating model to take it from`,
      'Give it natural_mortality, steepness, growth, weight and maturity',
    );
  }
  const mortality = options.natural_mortality ?? tags.natural_mortality;
  if (!(mortality > 0)) {
    throw new UnsuitableError(
      'the production model has no equilibrium without natural mortality',
      'Give it a natural_mortality above 0',
      ['natural_mortality'],
    );
  }
  return {
    naturalMortality: mortality,
    mortalityBeforeFishing: options.mortality_before_fishing ?? stock?.mortalityBeforeFishing ?? 0,
    steepness: required('steepness', options.steepness ?? stock?.steepness),
    maxAge: options.max_age ?? stock?.maxAge ?? DEFAULT_MAX_AGE,
    sexes: (stock?.sexes ?? [undefined]).map((sex) => ({
      growth: required('growth', options.growth ?? sex?.growth),
      weight: required('weight', options.weight ?? sex?.weight),
      maturity: required('maturity', options.maturity ?? sex?.maturity),
    })),
  };
}
