// The `assumptions` section: what every estimator of an assessment takes as known, as it would from an operating model.
import { z } from 'zod';
import { anyGrowthSchema, selectivitySchema, weightSchema } from '../biology/schema.js';
import { label, nonNegative, proportion, yearRange } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import type { Assumptions, StockAssumptions } from '../observations/assumptions.js';
import { PERFECT_TAGS, assumedRateFields, naturalMortality, withRates } from '../tags/rates.js';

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
  min_tagging_age: nonNegative.default(0),
  growth_delay_years: nonNegative.default(0),
  fisheries: z.array(gear.extend({ detection: proportion.optional() })).max(LIMITS.fisheries),
  surveys: z.array(gear).max(LIMITS.fisheries).default([]),
});

export const assumptionsSchema = z
  .strictObject({ natural_mortality: naturalMortality.optional(), ...assumedRateFields, stock: stockSchema.optional() })
  .describe("Shared by all the estimators. An estimator's own option overrides them");

type Section = z.output<typeof assumptionsSchema>;
type StockSection = z.output<typeof stockSchema>;

export function assumptionsOf({ stock, ...rates }: Section): Assumptions {
  const tags = withRates(PERFECT_TAGS, rates);
  return {
    tags,
    ...(typeof rates.detection === 'object' && { detectionByYear: rates.detection }),
    ...(stock && { stock: stockOf(stock, tags.detection) }),
  };
}

/** The section that `assumptionsOf` reads back. The habitat has no place in it. */
export function assumptionSettings({ tags, stock }: Assumptions): Section {
  const { max_years_at_liberty, ...rates } = tags;
  return {
    ...rates,
    ...(Number.isFinite(max_years_at_liberty) && { max_years_at_liberty }),
    ...(stock && { stock: stockSettings(stock) }),
  };
}

function stockOf(stock: StockSection, detection: number): StockAssumptions {
  return {
    maxAge: stock.max_age,
    sexes: stock.sexes,
    mortalityBeforeFishing: stock.mortality_before_fishing,
    steepness: stock.steepness,
    recruitmentSigma: stock.recruitment_sigma,
    recruitmentYears: stock.recruitment_years,
    standardisedRecruitment: stock.standardised_recruitment,
    ageingCv: stock.ageing_cv,
    minTaggingAge: stock.min_tagging_age,
    growthDelayYears: stock.growth_delay_years,
    fisheries: stock.fisheries.map((fishery) => ({ ...fishery, detection: fishery.detection ?? detection })),
    surveys: stock.surveys,
  };
}

function stockSettings(stock: StockAssumptions): StockSection {
  return {
    max_age: stock.maxAge,
    sexes: stock.sexes.map(({ name, growth, weight, maturity }) => ({ name, growth, weight, maturity })),
    mortality_before_fishing: stock.mortalityBeforeFishing,
    steepness: stock.steepness,
    recruitment_sigma: stock.recruitmentSigma,
    recruitment_years: [...stock.recruitmentYears],
    standardised_recruitment: stock.standardisedRecruitment,
    ageing_cv: stock.ageingCv,
    min_tagging_age: stock.minTaggingAge,
    growth_delay_years: stock.growthDelayYears,
    fisheries: stock.fisheries.map(({ name, curves, detection }) => ({ name, curves: [...curves], detection })),
    surveys: stock.surveys.map(({ name, curves }) => ({ name, curves: [...curves] })),
  };
}
