import { located } from '../../estimate/estimator.js';
import type { Settings } from '../../input/settings.js';
import type { SteppingBackend } from '../../simulate/simulator.js';
import { Stepper } from '../../simulate/stepper.js';
import type { Loop } from './plan.js';
import { estimatorPath, estimatorUpTo } from './procedure-estimator.js';

/** Makes each procedure's first assessment, and gives the file and line of any option that does not suit the data. */
export async function tryFirstAssessments(
  settings: Settings,
  { firstYear, plans, contexts, procedures }: Loop,
  replicate: number,
  backend: SteppingBackend,
): Promise<void> {
  const stepper = new Stepper(plans[0], backend);
  stepper.begin(replicate);
  stepper.runTo(firstYear - 1);
  for (const [index, { estimator: choice, future, lagYears }] of procedures.entries()) {
    if (typeof choice !== 'object') continue;
    const estimator = await estimatorUpTo(choice, contexts[future][firstYear - lagYears], firstYear);
    const observations = stepper.observations(firstYear - lagYears);
    located(settings, estimatorPath(settings, index), () => estimator.estimate(observations));
  }
}
