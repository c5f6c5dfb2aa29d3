// The keys of the `movement` section.
import { z } from 'zod';
import { selectivitySchema } from '../biology/schema.js';
import { SOUTH_GEORGIA_RULE } from '../habitat/distance.js';
import { label, nonNegative, positive, proportion } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { tableSource } from '../input/table.js';

const MOST_GROUPS = 20;

const prefers = z
  .record(z.string(), z.union([z.literal('proportional'), selectivitySchema]))
  .optional()
  .describe('Columns of the boxes table, each taken as it is or through a curve');

const fields = {
  matrix: tableSource.optional().describe('Columns from, to and probability'),
  distance_multiplier: positive.max(1000).optional().describe('Scales every distance'),
  cv: nonNegative.max(3).optional().describe('In place of the move_cv column'),
  distance_km: positive.optional().describe('The chance of reaching a box falls by a factor of e over this distance'),
  prefers,
  between_bands: z
    .strictObject({ chance: proportion.describe('That a fish chooses its depth band afresh in a year'), prefers })
    .optional(),
};

/** The keys that each model takes, at the top of the section or in an entry of `by_age`. */
export const MOVEMENT_KEYS = {
  none: ['between_bands'],
  mixed: [],
  matrix: ['matrix'],
  lognormal: ['distance_multiplier', 'cv', 'between_bands'],
  preference: ['distance_km', 'distance_multiplier', 'prefers'],
} as const;

type Model = keyof typeof MOVEMENT_KEYS;

const rule = z.strictObject({ model: z.enum(Object.keys(MOVEMENT_KEYS) as Model[]), ...fields });

const by_age = z
  .array(
    rule.partial().extend({
      from_age: z.int().min(1).max(LIMITS.ages).default(1),
      sex: label.optional().describe('By default, both'),
    }),
  )
  .max(MOST_GROUPS)
  .default([])
  .describe('What differs from an age on, for one sex or both');

const { matrix, distance_multiplier, cv, distance_km, between_bands } = fields;

export const movementSchema = z.discriminatedUnion('model', [
  z.strictObject({ model: z.literal('none'), between_bands, by_age }),
  z.strictObject({ model: z.literal('mixed'), by_age }),
  z.strictObject({ model: z.literal('matrix'), matrix, by_age }),
  z.strictObject({
    model: z.literal('lognormal'),
    distance_multiplier: distance_multiplier.default(1),
    cv,
    density_rule: z
      .strictObject({
        intercept: positive.max(12).default(SOUTH_GEORGIA_RULE.intercept),
        slope: nonNegative.default(SOUTH_GEORGIA_RULE.slope),
        floor: positive.default(SOUTH_GEORGIA_RULE.floor),
      })
      .optional()
      .describe('move_meanlog = intercept − slope × fish per km, in place of the move_meanlog column'),
    responds_to_depletion: z.boolean().default(false).describe("Apply the density rule to each year's density"),
    between_bands,
    by_age,
  }),
  z.strictObject({
    model: z.literal('preference'),
    distance_km,
    distance_multiplier: distance_multiplier.default(1),
    prefers,
    by_age,
  }),
]);

export type MovementFile = z.output<typeof movementSchema>;
export type RuleFile = z.output<typeof rule>;
