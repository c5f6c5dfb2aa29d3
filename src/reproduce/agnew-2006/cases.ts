// Loading and running one case of the paper, with the simulator and estimator that `bench` uses.
import type { Estimator } from '../../estimate/estimator.js';
import { readSettings, refuse } from '../../input/settings.js';
import { type StaticScenario, isStatic } from '../../scenario/scenario.js';
import { simulatorOf } from '../../simulate/simulator.js';
import { staticConditionsOf } from '../../simulate/static-conditions.js';
import { staticPlan } from '../../simulate/static-plan.js';
import { rowOf } from '../../simulate/tally.js';
import { wasm } from '../../simulate/wasm/backend.js';
import { sum, tabulate, zeros } from '../../statistics/vectors.js';
import { truthOf } from '../../study/score/truth.js';
import { assessedScenarioFrom } from '../../study/set-up/scenario.js';
import type { Inputs } from '../paper.js';

/** A replicate's estimate and its limits, each over the true number of fish. NaN where the estimate failed. */
export interface Ratio {
  readonly estimate: number;
  readonly lower: number;
  readonly upper: number;
}

const QUANTITY = 'vulnerable_numbers';

/** A scenario, with the first of its estimators. */
export type LoadedCase = StaticScenario & { readonly estimator: Estimator };

export async function loadCase({ files, path }: Inputs, table: number, name: string): Promise<LoadedCase> {
  const settings = await readSettings(files, path(`table-${table}-case-${name}.yaml`));
  const {
    scenario,
    estimators: [estimator],
  } = await assessedScenarioFrom(files, settings);
  if (!isStatic(scenario)) {
    refuse(settings, ['population', 'model'], "the paper's model is static", 'Use static, or run this file with bench');
  }
  if (!estimator.targets.some(isNumbers)) {
    refuse(settings, ['estimators', 0], 'this does not estimate the number of fish', 'List petersen first');
  }
  return { ...scenario, estimator };
}

/** r of equation 7 in each replicate, from the first estimator in the last year fished. */
export function ratiosOf({ estimator, ...scenario }: LoadedCase): Ratio[] {
  const simulate = simulatorOf(staticPlan(scenario), wasm);
  const target = estimator.targets.findLastIndex(isNumbers);
  return tabulate(scenario.replicates, (index) => {
    const { observations, truth } = simulate(index + 1);
    const { estimate, lower, upper, status } = estimator.estimate(observations)[target];
    const fish = status === 'ok' ? truthOf(truth, estimator.targets[target]) : NaN;
    return { estimate: estimate / fish, lower: lower / fish, upper: upper / fish };
  });
}

/** The tags in each box when the last year's fishing starts, averaged over the first `histories` replicates. */
export function tagsByBox(scenario: StaticScenario, histories = scenario.replicates): number[] {
  const plan = staticPlan({ ...scenario, recapture: 'expected', redraw: 'all' });
  const { years, boxes, liberty } = plan.kernel;
  const [model, conditionsOf, noiseOf] = [
    wasm.staticModel(plan),
    staticConditionsOf(plan.scenario),
    wasm.noise(scenario.seed),
  ];
  const totals = zeros(boxes);
  for (let replicate = 1; replicate <= histories; replicate++) {
    const lastYear = rowOf(model(replicate, conditionsOf(noiseOf(replicate))).tagsByBox, boxes * liberty, years - 1);
    for (let box = 0; box < boxes; box++) totals[box] += sum(rowOf(lastYear, liberty, box));
  }
  return totals.map((total) => total / histories);
}

function isNumbers({ quantity }: { readonly quantity: string }): boolean {
  return quantity === QUANTITY;
}
