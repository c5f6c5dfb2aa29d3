import { estimatesMovement } from '../../estimate/overlap/options.js';
import { type EstimatorChoice, type LabelledEstimator, createEstimator } from '../../methods/choices.js';
import type { Program } from '../../methods/external/method.js';
import type { Context } from '../../observations/assumptions.js';
import { contextOf } from '../../scenario/context.js';
import { type Plan, planOf } from '../../simulate/plan.js';
import type { StudyScenario } from '../loop/management.js';
import type { Loop } from '../loop/plan.js';
import type { AssessedScenario } from '../set-up/scenario.js';

/** All that a thread needs to simulate and assess any replicate of one scenario. Plain data. */
export interface Job {
  readonly plan: Plan;
  readonly context: Context;
  readonly estimators: readonly EstimatorChoice[];
  /** In a closed loop, what is run. The rest then describes the history alone. */
  readonly loop?: Loop;
}

export function jobOf(scenario: AssessedScenario): Job {
  const byBox = scenario.estimators.some(needsRecapturesByBox);
  return { plan: planOf(scenario, byBox), context: contextOf(scenario), estimators: scenario.estimators };
}

/** As `jobOf`, with the closed loop of a scenario that has one. */
export async function studyJobOf({ management, ...scenario }: StudyScenario): Promise<Job> {
  if (!management) return jobOf(scenario);
  const { loopOf } = await import('../loop/plan.js');
  return {
    ...jobOf(scenario),
    loop: loopOf(management, scenario.seed, scenario.estimators.some(needsRecapturesByBox)),
  };
}

export function estimatorsOf({ estimators, context }: Omit<Job, 'plan'>): Promise<LabelledEstimator[]> {
  return Promise.all(estimators.map((choice) => createEstimator(choice, context)));
}

export function needsRecapturesByBox({ options }: EstimatorChoice): boolean {
  const program = options.program as Program | undefined;
  return program ? program.tables.includes('recaptures_by_box') : estimatesMovement(options);
}
