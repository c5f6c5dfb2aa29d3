import type { AgePlan } from '../age-plan.js';
import { ageConditionsOf } from '../conditions.js';
import { NO_NOISE } from '../noise.js';
import { ageObserver } from '../observe/age.js';
import { plainAgeModel } from '../reference/age-model.js';
import type { Replicate } from '../replicate.js';
import { FractionalTags } from './fractional-tags.js';

/** Noise-free data: average recruitment, effort as planned, and every draw at its expectation. */
export function expectedReplicate(plan: AgePlan): Replicate {
  const model = plainAgeModel(plan, (world) => new FractionalTags(world));
  return ageObserver(plan)(model(0, ageConditionsOf(plan.scenario)()), NO_NOISE);
}
