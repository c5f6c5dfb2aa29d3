// The keys of a scenario file. Descriptions reach editors through the JSON Schema.
import { z } from 'zod';
import { anyGrowthSchema, selectivitySchema, weightSchema } from '../biology/schema.js';
import { SOUTH_GEORGIA_RULE } from '../habitat/distance.js';
import { count, label, nonNegative, positive, proportion, seed, year, yearRange } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { tableChoiceFields, tableSource } from '../input/table.js';
import { naturalMortality, tagRateFields } from '../tags/rates.js';

const age = z.int().min(1).max(LIMITS.ages);
const cv = nonNegative.max(10);
const sampleSize = count.max(1_000_000).default(0);
const selectivity = z
  .union([selectivitySchema, z.array(selectivitySchema).min(1).max(2)])
  .describe('One curve, or one for each sex');

const area = z.strictObject({
  boxes: tableSource.describe('One row a box, in their order along the contour'),
  junctions: z
    .array(z.tuple([label, label]))
    .default([])
    .describe('Further links, as pairs of boxes'),
});

const anyPopulation = {
  catchability: positive.default(0.1).describe('q in N = area × CPUE / (q × mean weight)'),
};

const staticPopulation = z.strictObject({
  model: z.literal('static'),
  ...anyPopulation,
  natural_mortality: naturalMortality,
  deaths: z
    .enum(['exact', 'independent'])
    .default('exact')
    .describe('A fixed number of tags a year, or each by chance'),
});

const biology = {
  growth: anyGrowthSchema.optional(),
  weight: weightSchema.optional(),
  maturity: selectivitySchema.optional(),
};

const agePopulation = z.strictObject({
  model: z.literal('age_structured'),
  ...anyPopulation,
  natural_mortality: naturalMortality.positive(),
  mortality_before_fishing: proportion.default(0).describe("The share of the year's natural mortality"),
  b0_t: positive.max(1e12).describe('Unfished spawning biomass'),
  max_age: age.min(2).describe('The plus group'),
  ...biology,
  sexes: z
    .array(z.strictObject({ name: label, ...biology }))
    .length(2)
    .optional(),
  recruitment: z.strictObject({
    steepness: z.number().gt(0.2).max(1),
    sigma: nonNegative.max(3).default(0).describe('Log-scale standard deviation of year-class strengths'),
    years: yearRange.optional().describe('The years in which recruitment varies; by default, all'),
    standardise: z.boolean().default(false).describe('Divide those strengths by their mean'),
  }),
});

const distanceMultiplier = positive.max(1000);

const movement = z.discriminatedUnion('model', [
  z.strictObject({ model: z.enum(['none', 'mixed']) }),
  z.strictObject({ model: z.literal('matrix'), matrix: tableSource.describe('Columns from, to and probability') }),
  z.strictObject({
    model: z.literal('lognormal'),
    distance_multiplier: distanceMultiplier.default(1).describe('Scales every distance'),
    cv: nonNegative.max(3).optional().describe('In place of the move_cv column'),
    density_rule: z
      .strictObject({
        intercept: positive.max(12).default(SOUTH_GEORGIA_RULE.intercept),
        slope: nonNegative.default(SOUTH_GEORGIA_RULE.slope),
        floor: positive.default(SOUTH_GEORGIA_RULE.floor),
      })
      .optional()
      .describe('move_meanlog = intercept − slope × fish per km, in place of the move_meanlog column'),
    responds_to_depletion: z.boolean().default(false).describe("Apply the density rule to each year's density"),
    by_age: z
      .array(z.strictObject({ from_age: age, distance_multiplier: distanceMultiplier }))
      .max(10)
      .default([]),
  }),
]);

const weight = nonNegative.optional();
const spreadFields = {
  spread: z
    .union([
      z.enum(['even', 'area', 'density', 'catch']),
      z.strictObject({ even: weight, area: weight, density: weight, catch: weight }),
    ])
    .optional()
    .describe('In proportion to what; or a mixture, as weights'),
  weights: tableSource.optional().describe('In place of spread: columns box and weight'),
  boxes: z.array(label).min(1).optional().describe('Only these boxes'),
};

const fishery = z.strictObject({
  name: label.default('fishery'),
  effort: z
    .union([tableSource, z.strictObject({ thousand_hooks: nonNegative.describe('In all, a year'), ...spreadFields })])
    .describe('A table of year, box and thousand_hooks; or a rule'),
  pattern_year: year.optional().describe("Use this year's rows of the effort table in every year fished"),
  years: yearRange.optional().describe('The years fished; by default, all'),
  catch_t: z
    .union([nonNegative, tableSource])
    .optional()
    .describe('Scale effort to this catch: one figure, or by year'),
  selectivity: selectivity.optional(),
  selectivity_shifts: tableSource.optional().describe('Columns year and shift_years'),
  detection: tagRateFields.detection,
  effort_cv: cv
    .default(0)
    .describe("Each year, each box's share of the effort is multiplied by a lognormal of this CV"),
  closure_chance: proportion
    .lt(1)
    .default(0)
    .describe('Chance that a box is closed for a year; its effort goes elsewhere'),
  follows_fish: nonNegative.max(10).default(0).describe('Effort is weighted by fish density to this power'),
});

const tagging = z.strictObject({
  releases: z
    .union([
      tableSource,
      z.strictObject({
        per_tonne: nonNegative.optional().describe('Tags for each tonne caught'),
        total: count.optional().describe('Tags a year'),
        years: yearRange.optional(),
        ...spreadFields,
      }),
    ])
    .describe('A table of year, box and tags; or a rule'),
  ...tagRateFields,
  mixing_years: count.max(1_000_000).default(0).describe('Years of movement, without deaths, that tags get at release'),
  min_age: age.optional().describe('Younger fish are not tagged'),
  growth_delay_years: nonNegative.max(10).optional(),
  length_preference: z
    .number()
    .min(-10)
    .max(10)
    .optional()
    .describe('The chance of being tagged goes as length to this power: negative prefers small fish'),
});

const survey = z.strictObject({
  name: label,
  years: yearRange,
  every_years: z.int().min(1).default(1),
  selectivity,
  catchability: positive.default(1),
  measure: z.enum(['biomass', 'numbers']).default('biomass'),
  cv: cv.positive().optional().describe('Of the index; none is made without it'),
  ages_per_year: sampleSize,
  abundance_at_length_cv: cv.positive().optional(),
});

const observations = z.strictObject({
  length_bins_cm: z
    .strictObject({ from: nonNegative, to: positive, width: positive, plus_group: z.boolean().default(true) })
    .prefault({ from: 30, to: 200, width: 10 }),
  ages_per_year: sampleSize.describe("From each fishery's catch"),
  ageing_cv: cv.default(0),
  lengths_per_year: sampleSize,
  age_length_pairs_per_year: sampleSize,
  cpue: z
    .strictObject({
      cv: cv.positive().optional().describe('Of the yearly index; none is made without it'),
      box_cv: cv.default(0).describe("Of each box's CPUE"),
      power: positive.max(10).default(1).describe('CPUE goes as density to this power: below 1 is hyperstable'),
    })
    .prefault({}),
  surveys: z.array(survey).max(LIMITS.fisheries).default([]),
});

export const replicatesSchema = z.int().min(1).max(LIMITS.replicates);

export const scenarioSchema = z.strictObject({
  name: label.optional(),
  seed: seed.default(1),
  replicates: replicatesSchema.default(1000),
  years: yearRange.describe('[first, last]'),
  area,
  population: z.discriminatedUnion('model', [staticPopulation, agePopulation]),
  movement,
  fishing: z.union([fishery, z.array(fishery).min(1).max(LIMITS.fisheries)]),
  tagging,
  observations: observations.prefault({}),
  recapture: z.enum(['expected', 'sampled']).default('sampled').describe('Method A or B of Agnew et al. (2006)'),
  redraw: z.enum(['all', 'fishing']).default('all').describe('`fishing` keeps one history of movement and deaths'),
  // A study reads these. The operating model knows nothing of them.
  estimators: z.unknown().optional(),
  ...tableChoiceFields,
});

export type ScenarioFile = z.output<typeof scenarioSchema>;
export type FisheryFile = z.output<typeof fishery>;
export type SpreadFile = z.output<z.ZodObject<typeof spreadFields>>;
