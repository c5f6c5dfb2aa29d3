import { type AgeScenario, type Scenario, isStatic } from '../scenario/scenario.js';
import { type AgePlan, agePlan } from './age-plan.js';
import { type StaticPlan, staticPlan } from './static-plan.js';

/**
 * A scenario with all that can be worked out once: `kernel` holds the numbers and flat arrays that the WASM and WebGPU
 * kernels read, under the names that they use. Plain data, which can go to a thread.
 */
export type Plan = StaticPlan | AgePlan;

export function planOf(scenario: Scenario): Plan {
  return isStatic(scenario) ? staticPlan(scenario) : agePlan(scenario as AgeScenario);
}
