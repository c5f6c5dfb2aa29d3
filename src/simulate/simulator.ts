// A replicate in three steps: draw its conditions, run an operating model, and observe the tally.
import type { AgePlan } from './age-plan.js';
import { type AgeConditions, ageConditionsOf } from './conditions.js';
import type { Noise } from './noise.js';
import { ageObserver } from './observe/age.js';
import { staticObserver } from './observe/static.js';
import type { Plan } from './plan.js';
import type { Simulator } from './replicate.js';
import { type StaticConditions, staticConditionsOf } from './static-conditions.js';
import type { StaticPlan } from './static-plan.js';
import type { AgeTally, StaticTally } from './tally.js';

export type StaticModel = (replicate: number, conditions: StaticConditions) => StaticTally;
export type AgeModel = (replicate: number, conditions: AgeConditions) => AgeTally;

/** One implementation of the operating models. */
export interface Backend {
  staticModel(plan: StaticPlan): StaticModel;
  ageModel(plan: AgePlan): AgeModel;
  noise(seed: number): (replicate: number) => Noise;
  /** Where the model has already been run, this may give a replicate's conditions without calling `draw`. */
  recall?<Conditions extends object>(replicate: number, draw: () => Conditions): Conditions;
}

/** The age-structured model, a year at a time. */
export interface AgeRun<State = unknown> {
  /** From the unfished state, or from one that this backend saved. */
  begin(replicate: number, conditions: AgeConditions, from?: State): void;
  /** A fishery that has an entry in `catchTonnes` seeks that, in place of the plan's catch. */
  runYear(catchTonnes: readonly (number | undefined)[]): void;
  /** Zeros in the years still to come. Good until the model next runs. */
  tally(): AgeTally;
  save(): State;
}

export interface SteppingBackend extends Backend {
  ageRun(plan: AgePlan): AgeRun;
}

/** All of a plan's years, under its own catches. */
export function wholeRun({ scenario }: AgePlan, run: AgeRun): AgeModel {
  return (replicate, conditions) => {
    run.begin(replicate, conditions);
    for (let year = 0; year < scenario.years.length; year++) run.runYear([]);
    return run.tally();
  };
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
      const conditions = backend.recall?.(replicate, () => conditionsOf(noise)) ?? conditionsOf(noise);
      return observe(model(replicate, conditions), conditions, noise);
    };
  }
  const [conditionsOf, model, observe] = [ageConditionsOf(plan.scenario), backend.ageModel(plan), ageObserver(plan)];
  return (replicate) => {
    const noise = noiseOf(replicate);
    const conditions = backend.recall?.(replicate, () => conditionsOf(noise)) ?? conditionsOf(noise);
    return observe(model(replicate, conditions), conditions, noise);
  };
}
