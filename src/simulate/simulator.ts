// A replicate in three steps: draw its conditions, run an operating model, and observe the tally.
import type { AgePlan } from './age-plan.js';
import { type AgeConditions, type StaticConditions, ageConditionsOf, staticConditionsOf } from './conditions.js';
import type { Noise } from './noise.js';
import { ageObserver } from './observe/age.js';
import { staticObserver } from './observe/static.js';
import type { Plan } from './plan.js';
import type { Simulator } from './replicate.js';
import type { StaticPlan } from './static-plan.js';
import type { AgeTally, StaticTally } from './tally.js';

export type StaticModel = (replicate: number, conditions: StaticConditions) => StaticTally;
export type AgeModel = (replicate: number, conditions: AgeConditions) => AgeTally;

/** One implementation of the operating models. */
export interface Backend {
  staticModel(plan: StaticPlan): StaticModel;
  ageModel(plan: AgePlan): AgeModel;
  noise(seed: number): (replicate: number) => Noise;
}

export function simulatorOf(plan: Plan, backend: Backend): Simulator {
  const noiseOf = backend.noise(plan.scenario.seed);
  if (plan.model === 'static') {
    const [conditionsOf, model, observe] = [
      staticConditionsOf(plan.scenario),
      backend.staticModel(plan),
      staticObserver(plan),
    ];
    return (replicate) => {
      const noise = noiseOf(replicate);
      const conditions = conditionsOf(noise);
      return observe(model(replicate, conditions), conditions, noise);
    };
  }
  const [conditionsOf, model, observe] = [ageConditionsOf(plan.scenario), backend.ageModel(plan), ageObserver(plan)];
  return (replicate) => {
    const noise = noiseOf(replicate);
    const conditions = conditionsOf(noise);
    return observe(model(replicate, conditions), conditions, noise);
  };
}
