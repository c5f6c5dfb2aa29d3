// JSON Schemas of the input files, with which editors complete keys and show their descriptions.
import { z } from 'zod';
import { assessmentSchema, casal2AssessmentSchema } from '../assess/schema.js';
import { designSchema } from '../design/schema.js';
import { type EstimatorChoice, estimatorsSchemaFor } from '../methods/choices.js';
import { scenarioSchema } from '../scenario/schema.js';
import { managementSchema } from '../study/loop/schema.js';
import { DEFAULT_ESTIMATORS } from '../study/set-up/scenario.js';
import { studySchema } from '../study/set-up/schema.js';

/** By kind of file. Draft 7 is the latest that the common YAML editors fully support. */
export async function jsonSchemas(): Promise<Record<string, object>> {
  const estimators = await estimatorsSchemaFor();
  const [, withOptions] = (estimators as z.ZodArray<z.ZodPipe<z.ZodUnion<z.ZodType[]>, z.ZodType<EstimatorChoice>>>)
    .element.in.options;
  const estimator = z.union([z.string().min(1), withOptions]).default('chapman');
  const procedure = managementSchema.shape.procedures.element;
  const named = estimator
    .unwrap()
    .optional()
    .describe(procedure.shape.estimator.description ?? '');
  const { releases, detection, tagging_mortality } = scenarioSchema.shape.tagging.shape;
  const tagging = z
    .strictObject({ releases, detection, tagging_mortality })
    .partial()
    .optional()
    .describe("As under the scenario's tagging, for the managed years");
  const management = managementSchema.extend({
    tagging,
    procedures: z.array(procedure.extend({ estimator: named, tagging })).min(1),
  });
  const schemas = {
    scenario: scenarioSchema.extend({ estimators: estimators.prefault(DEFAULT_ESTIMATORS) }),
    study: studySchema.extend({
      management: management.optional().describe('Makes it a closed loop, for isobath mse'),
    }),
    design: designSchema.extend({ estimator: estimator.describe(designSchema.shape.estimator.description ?? '') }),
    assessment: z.union([assessmentSchema.extend({ estimators }), casal2AssessmentSchema]),
  };
  return Object.fromEntries(
    Object.entries(schemas).map(([kind, schema]) => [
      kind,
      { title: `isobath ${kind}`, ...z.toJSONSchema(schema, { io: 'input', target: 'draft-7', reused: 'ref' }) },
    ]),
  );
}
