import { type AgeScenario, type Scenario, isStatic } from '../scenario/scenario.js';
import { type AgePlan, agePlan } from './age-plan.js';
import { type StaticPlan, staticPlan } from './static-plan.js';

/**
 * A scenario with all that can be worked out once: `kernel` holds the numbers and flat arrays that the WASM and WebGPU
 * kernels read, under the names that they use. Plain data, which can go to a thread.
 */
export type Plan = StaticPlan | AgePlan;

/** With `byBox`, the observations also have the recaptures by box. Every other number stays as it is. */
export function planOf(scenario: Scenario, byBox = false): Plan {
  return isStatic(scenario) ? staticPlan(scenario, byBox) : agePlan(scenario as AgeScenario, byBox);
}
