import type { Context } from '../../estimate/estimator.js';
import { contextOf } from '../../scenario/context.js';
import type { Scenario } from '../../scenario/scenario.js';
import { type Plan, planOf } from '../../simulate/plan.js';

/** All that a thread needs to simulate and assess any replicate of one scenario. Plain data. */
export interface Job {
  readonly plan: Plan;
  readonly context: Context;
}

export function jobOf(scenario: Scenario): Job {
  return { plan: planOf(scenario), context: contextOf(scenario) };
}
