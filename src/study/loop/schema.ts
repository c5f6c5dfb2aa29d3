// The keys under `management` in a study file.
import { z } from 'zod';
import { label, nonNegative, positive, proportion, year } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { harvestRuleSchema } from '../../manage/harvest-rule.js';

const MOST_PROCEDURES = 50;
const years = z.int().min(1).max(LIMITS.years);
const tonnes = nonNegative.max(1e12);

/** Given for all procedures, or for one. */
const conduct = z
  .strictObject({
    every_years: years.describe('Between assessments; by default 2'),
    lag_years: years.describe('From the last year of data to the first of the new limit; by default 1'),
    max_change: nonNegative.describe('The most that a limit may differ from the last, as a share of it'),
    max_increase: nonNegative.describe('In place of max_change, upward'),
    max_decrease: proportion.describe('In place of max_change, downward'),
    min_catch_t: tonnes.describe('The lowest limit, such as a research catch that keeps data coming'),
    max_catch_t: tonnes.describe('The highest limit'),
    implementation_error: z
      .strictObject({ mean: positive.max(100).default(1), cv: nonNegative.max(10).default(0) })
      .describe("Each year's catch is the limit times a lognormal of this mean and CV"),
    tagging: z
      .strictObject({ releases: z.unknown(), detection: z.unknown(), tagging_mortality: z.unknown() })
      .partial()
      .describe("As under the scenario's tagging, for the managed years"),
  })
  .partial();

const procedure = conduct.extend({
  name: label,
  estimator: z
    .union([label, z.looseObject({ method: z.string() })])
    .optional()
    .describe("truth; the label of one of the scenario's estimators; a method; or one with its options"),
  rule: harvestRuleSchema,
});

const period = z.strictObject({
  from: year.optional().describe('By default, the first managed year'),
  set: z
    .record(z.string(), z.unknown())
    .default({})
    .describe("Dotted keys under fishing, closures, or the tags' detection and tagging_mortality. They need no years"),
  mean_recruitment: nonNegative.max(100).optional().describe('Multiplies what the stock-recruit curve gives'),
});

export const managementSchema = conduct.extend({
  until: year.describe('The last year'),
  future: z.array(period).max(LIMITS.years).default([]).describe('What changes from some year on, for all procedures'),
  procedures: z.array(procedure).min(1).max(MOST_PROCEDURES),
});

export type ManagementFile = z.output<typeof managementSchema>;
export type ProcedureFile = z.output<typeof procedure>;
