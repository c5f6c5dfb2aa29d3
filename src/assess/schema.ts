// The keys of an assessment file.
import { z } from 'zod';
import { reweightingOption } from '../estimate/integrated/analyses/options.js';
import { label, nonNegative, positive, year, yearRange } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { tableChoiceFields, tableSource } from '../input/table.js';
import type { EstimatorChoice } from '../methods/choices.js';
import { scenarioSchema } from '../scenario/schema.js';
import { analysisFields } from './analyses.js';
import { assumptionsSchema } from './assumptions.js';

const DECEMBER = 12;
const MOST_SERIES = 200;

const age = z.int().min(0).max(LIMITS.ages);

const series = z.strictObject({
  name: label.describe('Names its term in the objective'),
  source: label.optional().describe('The fishery or survey that it samples; by default, its own name'),
  table: tableSource,
});

const seriesList = <Entry extends z.ZodType>(entry: Entry): z.ZodOptional<z.ZodArray<Entry>> =>
  z.array(entry).max(MOST_SERIES).optional();

const lengthBins = z.strictObject({
  edges_cm: z
    .array(nonNegative)
    .min(2)
    .max(LIMITS.lengthBins + 1)
    .refine((edges) => edges.every((edge, index) => index === 0 || edge > edges[index - 1]), {
      message: 'the edges do not rise',
      params: { remedy: 'List them from the shortest to the longest' },
    }),
  plus_group: z.boolean().default(false).describe('Whether a last, open bin holds fish longer than the last edge'),
});

const tagLengths = z.strictObject({
  releases: tableSource,
  scanned: tableSource,
  recaptures: tableSource,
  unlisted_pairs: z
    .enum(['no_recaptures', 'not_recorded'])
    .default('no_recaptures')
    .describe('What it means when a release year and a recapture year have no row together'),
});

const composition = series.extend({
  ages: z
    .tuple([age, age])
    .refine(([first, last]) => first <= last, {
      message: 'the last age is below the first',
      params: { remedy: 'Write [first, last]' },
    })
    .optional()
    .describe('The first and last age; leave it out for a composition at length'),
  plus_group: z.boolean().default(true).describe('Whether the last age includes all older fish'),
});

const index = series.extend({
  measure: z.enum(['biomass', 'numbers']).default('biomass'),
  cv: positive.optional().describe('For the rows that have none of their own'),
});

const ageLengthSample = series.extend({
  years: z.array(year).max(LIMITS.years).optional().describe('Years of sampling, if some yielded no fish'),
});

const dataSchema = z.strictObject({
  years: yearRange.optional().describe('By default, those that the catch and the tags span'),
  season_first_month: z
    .int()
    .min(1)
    .max(DECEMBER)
    .default(DECEMBER)
    .describe('Turns dates into seasons, each named for the year in which it ends; 1 gives calendar years'),
  sexes: z.array(label).min(1).max(2).optional().describe("What the tables call the sexes, in the model's order"),
  catch: tableSource,
  catch_by_fishery: tableSource.optional(),
  releases: tableSource.optional(),
  recaptures: tableSource.optional(),
  boxes: tableSource.optional(),
  recaptures_by_box: tableSource
    .optional()
    .describe('With boxes or positions of release and recapture. It gives the totals too, if recaptures is left out'),
  length_bins: lengthBins.optional(),
  tag_lengths: tagLengths.optional(),
  compositions: seriesList(composition),
  indices: seriesList(index),
  abundances_at_length: seriesList(series),
  age_length_samples: seriesList(ageLengthSample),
});

/** Its `estimators` are to be replaced by `estimatorsSchemaFor` them. */
export const assessmentSchema = z.strictObject({
  name: label.optional(),
  data: dataSchema,
  ...tableChoiceFields,
  area: scenarioSchema.shape.area.optional(),
  movement: scenarioSchema.shape.movement.optional(),
  assumptions: assumptionsSchema.default({}),
  estimators: z.custom<EstimatorChoice[]>(),
  ...analysisFields,
});

/** An assessment whose model and data are those of a Casal2 configuration. */
export const casal2AssessmentSchema = z.strictObject({
  name: label.optional(),
  casal2: z.string().min(1).describe('The path of the configuration'),
  reweighting: reweightingOption,
  ...analysisFields,
});

export type Data = z.output<typeof dataSchema>;
/** The `data` section as a file holds it. */
export type DataSettings = z.input<typeof dataSchema>;
