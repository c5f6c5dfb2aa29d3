import type { AgePlan } from '../../src/simulate/age-plan.js';
import { ageConditionsOf } from '../../src/simulate/conditions.js';
import { NO_NOISE } from '../../src/simulate/noise.js';
import { ageObserver } from '../../src/simulate/observe/age.js';
import { plainAgeModel } from '../../src/simulate/reference/age-model.js';
import type { Replicate } from '../../src/simulate/replicate.js';
import { FractionalTags } from './fractional-tags.js';

/** Noise-free data: average recruitment, effort as planned, and every draw at its expectation. */
export function expectedReplicate(plan: AgePlan): Replicate {
  const model = plainAgeModel(plan, (world) => new FractionalTags(world));
  const conditions = ageConditionsOf(plan.scenario)();
  return ageObserver(plan)(model(0, conditions), conditions, NO_NOISE);
}
