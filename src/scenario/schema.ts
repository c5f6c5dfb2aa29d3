// The keys of a scenario file. Descriptions reach editors through the JSON Schema.
import { z } from 'zod';
import { ageingErrorFields, anyGrowthSchema, selectivitySchema, weightSchema } from '../biology/schema.js';
import {
  byYearOf,
  count,
  label,
  nonNegative,
  positive,
  proportion,
  seed,
  year,
  yearRange,
  yearly,
} from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { tableChoiceFields, tableSource } from '../input/table.js';
import { naturalMortality, yearlyRateFields } from '../tags/rates.js';
import { movementSchema } from './movement-schema.js';

const MOST_BANDS = 20;
const MOST_CLOSURES = 200;

const autocorrelation = proportion.default(0);
const dispersion = z.number().min(1).max(1000).default(1);
const age = z.int().min(1).max(LIMITS.ages);
const cv = nonNegative.max(10);
const sampleSize = count.max(1_000_000).default(0);
const selectivity = z
  .union([selectivitySchema, z.array(selectivitySchema).min(1).max(2)])
  .describe('One curve, or one for each sex');

/** With any columns of its own. */
export interface DepthBand {
  readonly name: string;
  readonly area_share: number;
}

const area = z.strictObject({
  boxes: tableSource.describe('One row a box; in a chain, in their order along the contour'),
  layout: z
    .enum(['chain', 'cells'])
    .default('chain')
    .describe('In a chain each box borders the next; cells have positions or links'),
  junctions: z
    .array(z.tuple([label, label]))
    .default([])
    .describe('Further links, as pairs of boxes'),
  links: tableSource.optional().describe('Which cells border which: columns from, to and any distance_km'),
  depth_bands: z
    .array(
      z
        .object({
          name: label,
          area_share: positive.describe("Of each box's area"),
          effort_share: nonNegative
            .optional()
            .describe('Of what a table gives for a whole box; by default, that of the area'),
          depth_m: z.number().optional(),
        })
        .catchall(z.number()) as z.ZodType<DepthBand>,
    )
    .min(2)
    .max(MOST_BANDS)
    .optional()
    .describe('Cuts every box of a chain into these bands, from the shallowest. Any other key is a column of the band'),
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
    autocorrelation: z.number().gt(-1).lt(1).default(0).describe('Of the log strengths, from one year to the next'),
    mean_from: byYearOf(nonNegative.max(100))
      .optional()
      .describe('Mean recruitment is multiplied by this from a year on, as in { 2005: 0.7 }'),
    strengths: byYearOf(nonNegative.max(1000))
      .optional()
      .describe('Given year-class strengths, by year of entry at age 1. These do not vary'),
    settles_by: z
      .string()
      .min(1)
      .optional()
      .describe('A column of the boxes table, in proportion to which recruits settle'),
  }),
});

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
    .optional()
    .describe('A table of year, box and thousand_hooks; or a rule'),
  catch_by_box: tableSource.optional().describe('In place of effort: a table of year, box and catch_t'),
  pattern_year: year.optional().describe("Use this year's rows of the table in every year fished"),
  years: yearRange.optional().describe('The years fished; by default, all'),
  catch_t: z
    .union([nonNegative, tableSource])
    .optional()
    .describe('Scale effort to this catch: one figure, or by year'),
  selectivity: selectivity.optional(),
  selectivity_shifts: tableSource.optional().describe('Columns year and shift_years'),
  detection: yearlyRateFields.detection,
  tagging_mortality: yearlyRateFields.tagging_mortality,
  unreported_share: yearly(proportion).describe('Of the catch. Neither these fish nor their tags are ever seen'),
  misreporting: z
    .strictObject({ mean: yearly(positive.max(100)).describe('Reported over landed'), cv: cv.default(0) })
    .prefault({})
    .describe("Each year's reported catch is multiplied by a lognormal"),
  effort_cv: cv
    .default(0)
    .describe("Each year, each box's share of the effort is multiplied by a lognormal of this CV"),
  effort_autocorrelation: autocorrelation.describe('Of those shifts, from one year to the next'),
  catchability_cv: cv.default(0).describe("Each year, each box's catchability is multiplied by a lognormal of this CV"),
  catchability_autocorrelation: autocorrelation,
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
        zones: z
          .array(z.strictObject({ per_tonne: nonNegative.max(1e6), boxes: z.array(label).min(1) }))
          .min(1)
          .optional()
          .describe("Tags for each tonne of a box's own catch. A box in no zone gets none"),
        max_tagged_share: positive.max(1).optional().describe('Of the fish caught in a box in a year'),
        max_tags_per_tonne: positive.max(1e6).optional().describe("Of a box's catch in a year"),
        max_tags_per_box: z
          .union([count, tableSource])
          .optional()
          .describe('A year: one figure, or columns box and max_tags'),
        per_haul: z.number().min(1).optional().describe('Tags that one haul releases, all in one box'),
        years: yearRange.optional(),
        ...spreadFields,
      }),
    ])
    .describe('A table of year, box and tags; or a rule'),
  ...yearlyRateFields,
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

const closure = z.strictObject({
  years: yearRange.optional().describe('By default, all'),
  boxes: z.array(label).min(1).optional(),
  where: z
    .record(
      z.string(),
      z.union([
        z.strictObject({ below: z.number().optional(), above: z.number().optional() }),
        z.array(label).min(1),
        label.transform((name) => [name]),
      ]),
    )
    .optional()
    .describe('Conditions on columns of the boxes table, as in { depth_m: { below: 700 } } or { ssru: [881A, 881B] }'),
  table: tableSource.optional().describe('Columns year and box'),
  fisheries: z.array(label).min(1).optional().describe('By default, all'),
  effort: z
    .enum(['moved', 'lost'])
    .default('moved')
    .describe('Whether the effort of a closed box goes to the open ones'),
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
  ...ageingErrorFields,
  lengths_per_year: sampleSize,
  age_length_pairs_per_year: sampleSize,
  cpue: z
    .strictObject({
      cv: cv.positive().optional().describe('Of the yearly index; none is made without it'),
      box_cv: cv.default(0).describe("Of each box's CPUE"),
      power: positive.max(10).default(1).describe('CPUE goes as density to this power: below 1 is hyperstable'),
    })
    .prefault({}),
  dispersion: z
    .strictObject({ ages: dispersion, lengths: dispersion, recaptures: dispersion })
    .prefault({})
    .describe('Their variance, over that of a random sample'),
  surveys: z.array(survey).max(LIMITS.fisheries).default([]),
  samples: z
    .array(
      z.strictObject({
        source: label.describe('A fishery or a survey'),
        ages: yearly(sampleSize.unwrap()),
        lengths: yearly(sampleSize.unwrap()),
        index_cv: yearly(cv.positive()).describe('Of a survey'),
      }),
    )
    .max(2 * LIMITS.fisheries)
    .default([])
    .describe('In place of the figures above: one for a source, or one for each year in which it is sampled'),
});

export const replicatesSchema = z.int().min(1).max(LIMITS.replicates);

export const scenarioSchema = z.strictObject({
  name: label.optional(),
  seed: seed.default(1),
  replicates: replicatesSchema.default(1000),
  years: yearRange.describe('[first, last]'),
  area,
  population: z.discriminatedUnion('model', [staticPopulation, agePopulation]),
  movement: movementSchema,
  fishing: z.union([fishery, z.array(fishery).min(1).max(LIMITS.fisheries)]),
  closures: z.array(closure).max(MOST_CLOSURES).default([]),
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
