// JSON Schemas of the input files, with which editors complete keys and show their descriptions.
import { z } from 'zod';
import { assessmentSchema, casal2AssessmentSchema } from '../assess/schema.js';
import { designSchema } from '../design/schema.js';
import { scenarioSchema } from '../scenario/schema.js';
import { studySchema } from '../study/set-up/schema.js';

const SCHEMAS = {
  scenario: scenarioSchema,
  study: studySchema,
  design: designSchema,
  assessment: z.union([assessmentSchema, casal2AssessmentSchema]),
};

/** By kind of file. Draft 7 is the latest that the common YAML editors fully support. */
export function jsonSchemas(): Record<string, object> {
  return Object.fromEntries(
    Object.entries(SCHEMAS).map(([kind, schema]) => [
      kind,
      { title: `isobath ${kind}`, ...z.toJSONSchema(schema, { io: 'input', target: 'draft-7', reused: 'ref' }) },
    ]),
  );
}
