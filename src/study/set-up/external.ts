import type { Problem } from '../../input/errors.js';
import type { Files } from '../../input/files.js';
import type { KeyPath, Settings } from '../../input/settings.js';
import { type EstimatorChoice, isExternal, settleAll } from '../../methods/choices.js';
import type { Observations } from '../../observations/observations.js';
import { contextOf } from '../../scenario/context.js';
import type { Scenario } from '../../scenario/scenario.js';
import { planOf } from '../../simulate/plan.js';
import { simulatorOf } from '../../simulate/simulator.js';

/** A program that fails on this many replicates in a row has not shown what it estimates. */
const MOST_TRIALS = 5;

/** `choices`, with the outside ones tried on the scenario's first replicates and ready to run. */
export async function withPrograms(
  files: Files,
  settings: Settings,
  scenario: Scenario,
  choices: readonly EstimatorChoice[],
  warn: (problem: Problem) => void,
  pathOf?: (index: number) => KeyPath,
): Promise<readonly EstimatorChoice[]> {
  if (!choices.some(isExternal)) return choices;
  const { wasm } = await import('../../simulate/wasm/backend.js');
  function* trials(byBox: boolean): Generator<Observations> {
    const simulate = simulatorOf(planOf(scenario, byBox), wasm);
    for (let replicate = 1; replicate <= MOST_TRIALS; replicate++) yield simulate(replicate).observations;
  }
  return settleAll(settings, choices, { files, context: contextOf(scenario), trials, warn }, pathOf);
}
