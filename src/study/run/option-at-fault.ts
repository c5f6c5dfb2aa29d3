import { InputError } from '../../input/errors.js';
import type { Settings } from '../../input/settings.js';
import { createEstimators } from '../../methods/choices.js';
import { type SteppingBackend, simulatorOf } from '../../simulate/simulator.js';
import type { StudyScenario } from '../loop/management.js';
import { runBatch } from './batch.js';
import { studyJobOf } from './job.js';

/**
 * The mistake in `settings` that made a replicate fail, if that was the cause. Some options can be judged only against
 * data, and a thread cannot say where they were written, so this runs the replicate again here.
 */
export async function optionAtFault(
  settings: Settings,
  scenario: StudyScenario,
  replicate: number,
  backend: SteppingBackend,
): Promise<InputError | undefined> {
  try {
    const { plan, context, loop } = await studyJobOf(scenario);
    if (loop)
      await (await import('../loop/option-at-fault.js')).tryFirstAssessments(settings, loop, replicate, backend);
    else
      runBatch(
        simulatorOf(plan, backend),
        await createEstimators(settings, scenario.estimators, context),
        replicate,
        1,
      );
    return undefined;
  } catch (error) {
    return error instanceof InputError ? error : undefined;
  }
}
