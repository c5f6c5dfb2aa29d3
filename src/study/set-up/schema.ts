// The keys of a study file.
import { z } from 'zod';
import { label, positive, seed } from '../../input/fields.js';
import { replicatesSchema } from '../../scenario/schema.js';

const changes = z
  .record(z.string(), z.unknown())
  .describe('Settings of the scenario by their dotted keys, such as tagging.tag_loss, each with its new value');

export const studySchema = z.strictObject({
  name: label.optional(),
  scenario: z.string().min(1).describe('The path of the scenario that the study varies'),
  seed: seed.optional().describe("In place of the scenario's"),
  replicates: replicatesSchema.optional().describe('For each scenario; with target_mcse, the most to run'),
  target_mcse: positive
    .lt(0.5)
    .optional()
    .describe('Stop each scenario once the error of its relative bias is below this'),
  set: changes.default({}),
  // Cases and factors may change it, so it is checked with each scenario.
  management: z.unknown().optional(),
  cases: z.array(changes).min(1).optional().describe('Scenarios listed one by one, each with its name and settings'),
  factors: z
    .record(z.string(), z.union([z.array(z.unknown()).min(1), z.record(z.string(), changes.nullable())]))
    .default({})
    .describe('A dotted key with a list of values, or any name with named levels. All combinations are run'),
});

export type StudyFile = z.output<typeof studySchema>;
