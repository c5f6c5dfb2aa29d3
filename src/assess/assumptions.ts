// The `assumptions` section: what every estimator of an assessment takes as known, as it would from an operating model.
import { z } from 'zod';
import { ageingErrorFields, anyGrowthSchema, selectivitySchema, weightSchema } from '../biology/schema.js';
import { label, nonNegative, proportion, yearRange, yearly } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import type { Assumptions, StockAssumptions } from '../observations/assumptions.js';
import { PERFECT_TAGS, naturalMortality, withRates, yearlyRateFields } from '../tags/rates.js';

const curveNames = selectivitySchema.options.map((option) => option.shape.curve.value);
const gear = z.strictObject({
  name: label,
  curves: z.array(z.enum(curveNames)).min(1).max(2).describe('The form of selectivity: one, or one for each sex'),
});
const sex = z.strictObject({ name: label, growth: anyGrowthSchema, weight: weightSchema, maturity: selectivitySchema });

const stockSchema = z.strictObject({
  max_age: z.int().min(2).max(LIMITS.ages).describe('The plus group'),
  sexes: z.array(sex).min(1).max(2),
  mortality_before_fishing: proportion.default(0),
  steepness: z.number().gt(0.2).max(1),
  recruitment_sigma: nonNegative,
  recruitment_years: yearRange,
  standardised_recruitment: z.boolean().default(false),
  ageing_cv: nonNegative.default(0),
  ...ageingErrorFields,
  min_tagging_age: nonNegative.default(0),
  growth_delay_years: nonNegative.default(0),
  fisheries: z.array(gear.extend({ detection: yearly(proportion) })).max(LIMITS.fisheries),
  surveys: z.array(gear).max(LIMITS.fisheries).default([]),
});

export const assumptionsSchema = z
  .strictObject({ natural_mortality: naturalMortality.optional(), ...yearlyRateFields, stock: stockSchema.optional() })
  .describe("Shared by all the estimators. An estimator's own option overrides them");

type Section = z.output<typeof assumptionsSchema>;

const camelCase = (key: string): string => key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
const snakeCase = (key: string): string => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

export function assumptionsOf({ stock, ...rates }: Section): Assumptions {
  const tags = withRates(PERFECT_TAGS, rates);
  const fisheries = (stock?.fisheries ?? []).map(({ detection = tags.detection, ...each }) =>
    typeof detection === 'number'
      ? { ...each, detection }
      : { ...each, detection: tags.detection, detectionByYear: detection },
  );
  return {
    tags,
    ...(typeof rates.detection === 'object' && { detectionByYear: rates.detection }),
    ...(typeof rates.tagging_mortality === 'object' && { taggingMortalityByYear: rates.tagging_mortality }),
    ...(stock && { stock: { ...restyled<StockAssumptions>(stock, camelCase), fisheries } }),
  };
}

/** The section that `assumptionsOf` reads back. The habitat has no place in it. */
export function assumptionSettings({ tags, stock, detectionByYear, taggingMortalityByYear }: Assumptions): Section {
  const fisheries = stock?.fisheries.map(({ detectionByYear: byYear, ...each }) => ({
    ...each,
    detection: byYear ?? each.detection,
  }));
  const { max_years_at_liberty, ...rates } = tags;
  return {
    ...rates,
    detection: detectionByYear ?? rates.detection,
    tagging_mortality: taggingMortalityByYear ?? rates.tagging_mortality,
    ...(Number.isFinite(max_years_at_liberty) && { max_years_at_liberty }),
    ...(stock && { stock: restyled<Section['stock']>({ ...stock, fisheries }, snakeCase) }),
  };
}

/** The same values under keys in another style: a file's `max_age` is the assumptions' `maxAge`. */
function restyled<Other>(section: object, style: (key: string) => string): Other {
  return Object.fromEntries(Object.entries(section).map(([key, value]) => [style(key), value])) as Other;
}
