// The keys of a design file.
import { z } from 'zod';
import { count, label, nonNegative, positive, proportion, seed, yearRange } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { tableSource } from '../input/table.js';
import { replicatesSchema } from '../scenario/schema.js';

const MOST_CASES = 100;
const changes = z.record(z.string(), z.unknown());

export const designSchema = z.strictObject({
  name: label.optional(),
  scenario: z.string().min(1).describe('The path of the scenario whose tagging is to be designed'),
  set: changes.default({}).describe('Settings of the scenario by their dotted keys, each with its new value'),
  seed: seed.optional().describe("In place of the scenario's"),
  replicates: replicatesSchema.min(2).default(200).describe('For each simulation that confirms a result'),

  estimator: z
    .union([z.string().min(1), z.looseObject({ method: z.string() })])
    .default('chapman')
    .describe("A method, one with its options, or the label of one of the scenario's estimators"),
  quantity: label.optional().describe('By default vulnerable_biomass, or b0 for the integrated model with no years'),
  years: yearRange.optional().describe('The years whose estimates count; by default, the last'),
  target: z
    .strictObject({ cv: positive.max(1).optional(), rmse: positive.max(1).optional() })
    .refine(({ cv, rmse }) => (cv === undefined) !== (rmse === undefined), {
      message: 'a target needs exactly one of cv and rmse',
      params: { remedy: 'Give one of the two, as a share: 0.1 for 10%' },
    })
    .optional(),

  tags_per_year: count.min(1).max(LIMITS.tags).optional().describe("By default, the scenario's mean"),
  tagging_years: yearRange.optional().describe("By default, the scenario's"),
  research_share: proportion.lt(1).default(0).describe("The share of the first fishery's hooks that the design places"),

  closed_boxes: z.array(label).default([]).describe('These get no tags and no research hooks'),
  only_where_fished: z.boolean().default(true).describe('No tagging where nobody fishes'),
  max_tags_per_box: count.optional().describe('A year, in any box'),
  max_tagged_share: positive.max(1).optional().describe('Of the fish caught in a box in a year; by default, a fifth'),
  max_tags_per_tonne: positive.max(1e6).optional().describe("Of a box's catch in a year, in place of that fifth"),
  caps: tableSource.optional().describe('Columns box, and max_tags or max_thousand_hooks or both, each a year'),

  prices: z
    .strictObject({ tag: positive, thousand_hooks: nonNegative.optional() })
    .optional()
    .describe('Of one tag, and of 1,000 research hooks, in any one currency'),

  budget: positive.optional().describe('The most to spend in a year, in the currency of the prices'),

  cases: z
    .array(changes)
    .max(MOST_CASES)
    .optional()
    .describe('What else may be true: each has a name, and settings of the scenario by their dotted keys'),
  optimise: z.enum(['scenario', 'worst_case']).default('scenario'),
});

export type DesignFile = z.output<typeof designSchema>;
