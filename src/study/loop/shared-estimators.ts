// Recording a model costs more than fitting it, and takes megabytes. What an estimator gives never depends on its
// earlier calls, so each year's serves every replicate, procedure and scenario that would make the same one.
import type { Estimator } from '../../estimate/estimator.js';
import { digestOf } from '../../input/digest.js';
import { type Procedure, decisionYears } from './management.js';
import type { Loop } from './plan.js';
import { estimatorUpTo } from './procedure-estimator.js';

/** Each lasts for as long as some job of this thread uses it. */
const made = new Map<string, WeakRef<Estimator>>();

/** By the last year of each assessment's data. Empty for the truth, and for a procedure with no estimator. */
export async function estimatorsFor(
  procedure: Procedure,
  { firstYear, plans, contexts }: Loop,
): Promise<Map<number, Estimator>> {
  const { estimator: choice, future, lagYears } = procedure;
  const estimators = new Map<number, Estimator>();
  if (typeof choice !== 'object') return estimators;
  for (const [key, held] of made) if (!held.deref()) made.delete(key);
  let habitat: string | undefined;
  for (const year of decisionYears(procedure, firstYear, plans[future].scenario.years)) {
    const context = contexts[future][year - lagYears];
    habitat ??= await digestOf(JSON.stringify([context.assumptions.habitat]));
    const key = JSON.stringify([choice, firstYear, { ...context, assumptions: { ...context.assumptions, habitat } }]);
    const estimator = made.get(key)?.deref() ?? (await estimatorUpTo(choice, context, firstYear));
    made.set(key, new WeakRef(estimator));
    estimators.set(year - lagYears, estimator);
  }
  return estimators;
}
