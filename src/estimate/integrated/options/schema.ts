// The options of the integrated estimator. docs/integrated-model.md explains each.
import { z } from 'zod';
import {
  ageingErrorFields,
  growthSchema,
  listedGrowthSchema,
  schnuteGrowthSchema,
  selectivitySchema,
  weightSchema,
} from '../../../biology/schema.js';
import { CURVES } from '../../../biology/selectivity.js';
import { label, nonNegative, positive, proportion, yearRange } from '../../../input/fields.js';
import { LIMITS } from '../../../input/limits.js';
import { naturalMortality, tagRateFields, yearlyRateFields } from '../../../tags/rates.js';
import { spatialCorrection } from '../../overlap/options.js';
import { reweightingOption } from '../analyses/options.js';
import { type Given, estimable, priorSchema } from './values.js';

const MOST_GEARS = 2 * LIMITS.fisheries;
const MOST_STEPS = 12;
const MOST_SERIES = 200;

export type CurveOption = { readonly curve: string } & {
  readonly [key: string]: Given | string | boolean | readonly number[] | undefined;
};

const curves = CURVES.map(({ schema }) => {
  const { curve, alpha, ...fields } = schema.shape;
  const values = Object.entries({ ...fields, alpha: alpha.unwrap() }).map(([key, field]) => [
    key,
    field instanceof z.ZodArray ? field : estimable(field),
  ]);
  const length_based = z
    .boolean()
    .optional()
    .describe('The curve is of length in cm, averaged over the lengths at each age');
  return z.strictObject({ curve, ...Object.fromEntries(values), ...('by_age' in fields ? {} : { length_based }) });
});
const curve = z.discriminatedUnion('curve', curves as [(typeof curves)[number]]) as unknown as z.ZodType<CurveOption>;
const selectivity = z
  .union([curve, z.array(curve).min(1).max(2)])
  .optional()
  .describe('A curve, or one for each sex. Values left out are estimated');

const byYear = <Item extends z.ZodType>(item: Item): z.ZodOptional<z.ZodRecord<z.ZodString, Item>> =>
  z.record(z.string(), item).optional();

const { linf_cm, k, t0, cv, cv_by } = growthSchema.shape;
const { y1_cm, y2_cm, tau1, tau2, a, b } = schnuteGrowthSchema.shape;
const biology = {
  natural_mortality: estimable(naturalMortality.positive()),
  mortality_by_age: curve.optional().describe('Multiplies natural_mortality. Values left out are estimated'),
  growth: z
    .strictObject({
      linf_cm: estimable(linf_cm),
      k: estimable(k),
      t0: estimable(t0),
      y1_cm: estimable(y1_cm),
      y2_cm: estimable(y2_cm),
      tau1: tau1.optional(),
      tau2: tau2.optional(),
      a: estimable(a),
      b: estimable(b),
      cv: estimable(cv),
      cv_last: estimable(cv),
      cv_by,
      lengths_cm: listedGrowthSchema.shape.lengths_cm.optional(),
    })
    .optional(),
  weight: weightSchema.optional(),
  maturity: selectivitySchema.optional(),
};

const shift = z.number().min(-LIMITS.ages).max(LIMITS.ages);
const gear = {
  name: label,
  selectivity,
  selectivity_of: label.optional().describe('Share the curves and shifts of this other fishery or survey'),
  shifts: z
    .strictObject({
      years: yearRange.optional().describe('Estimate a shift for each of these years'),
      sd_years: positive.default(2).describe('Of the normal prior on each of them'),
      by_year: byYear(estimable(shift)),
      depths_km: byYear(z.number()).describe('Shift in proportion to the depth fished, less its mean'),
      years_per_km: estimable(z.number()),
    })
    .optional(),
  step: label.optional().describe('One of time_steps'),
};

const yearClasses = z.strictObject({
  years: yearRange.optional().describe('Whose recruits have a strength to estimate'),
  form: z.enum(['free', 'standardised', 'simplex', 'constant']).optional(),
  prior: priorSchema.optional(),
  lower: positive.default(0.001),
  upper: positive.default(100),
  fixed: byYear(nonNegative).describe('Strengths of other years, where they are not 1'),
  mean_penalty: nonNegative.optional().describe('Multiplies (mean strength − 1)²'),
});

const { min_years_at_liberty, max_years_at_liberty, ...cohortRates } = tagRateFields;

export const optionsSchema = z.strictObject({
  max_age: z.int().min(2).max(LIMITS.ages).optional().describe('The plus group'),
  ...biology,
  sexes: z
    .array(z.strictObject({ name: label, ...biology }))
    .min(1)
    .max(2)
    .optional(),
  b0_t: estimable(positive.max(1e12)),
  steepness: estimable(z.number().gt(0.2).max(1)).describe('1 for no stock–recruit curve'),
  year_classes: yearClasses.prefault({}),

  mortality_before_fishing: proportion.optional().describe("The share of the year's, where there are no time_steps"),
  time_steps: z
    .array(z.strictObject({ name: label, mortality_share: proportion, growth_years: proportion.default(0) }))
    .min(1)
    .max(MOST_STEPS)
    .optional(),
  spawning: z.strictObject({ step: label, share: proportion.default(0.5) }).optional(),

  selectivity: selectivity.describe('Of each fishery that has none of its own'),
  fisheries: z
    .array(z.strictObject({ ...gear, detection: yearlyRateFields.detection }))
    .max(LIMITS.fisheries)
    .default([]),
  surveys: z
    .array(z.strictObject({ ...gear, share: proportion.optional() }))
    .max(MOST_GEARS)
    .default([]),
  max_harvest_rate: proportion.positive().lt(1).default(0.99),
  catch_penalty: nonNegative
    .default(1000)
    .describe('Multiplies the squared log of the share of a catch that was taken'),

  ageing_cv: proportion.optional(),
  ...ageingErrorFields,
  series: z
    .array(
      z.strictObject({
        name: label,
        use: z.boolean().default(true),
        multiplier: positive.optional().describe('Of the sample sizes'),
        process_error_cv: nonNegative.optional(),
        q: z.union([z.enum(['nuisance', 'nuisance_log_uniform']), estimable(positive).unwrap()]).optional(),
        q_of: label.optional().describe('Share the q of this other series'),
      }),
    )
    .max(MOST_SERIES)
    .default([]),

  recaptures: z.enum(['by_length', 'totals', 'none']).optional().describe('By default, by length where the data are'),
  ...cohortRates,
  tagging_mortality: yearlyRateFields.tagging_mortality,
  detection: yearlyRateFields.detection,
  min_years_at_liberty,
  max_years_at_liberty,
  min_tagging_age: z.int().min(1).max(LIMITS.ages).optional(),
  growth_delay_years: nonNegative.max(10).optional(),
  tag_dispersion: positive.optional().describe('Divides the log-likelihood of the recaptures'),
  reweighting: reweightingOption,
  spatial_correction: spatialCorrection,
  overlap_by_length: estimable(z.number().min(-2).max(2)).describe(
    'Lets large fish be caught again more or less often than small ones. Estimated where the movement is, else 0',
  ),
  cohorts: z
    .array(
      z.strictObject({
        years: yearRange,
        use: z.boolean().default(true),
        ...cohortRates,
        tag_dispersion: positive.optional(),
      }),
    )
    .max(LIMITS.years)
    .default([])
    .describe('What differs for the fish released in some years'),
});

export type Options = z.output<typeof optionsSchema>;
