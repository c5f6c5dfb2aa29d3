// Estimators that a user of the library writes. They are functions, so they run on the thread that gave them.
import type { Estimate, Target } from '../../estimate/estimator.js';
import { InputError } from '../../input/errors.js';
import type { LabelledEstimator } from '../../methods/choices.js';
import type { Context } from '../../observations/assumptions.js';
import type { Observations } from '../../observations/observations.js';
import { contextOf } from '../../scenario/context.js';
import type { Backend } from '../../simulate/simulator.js';
import type { Series } from '../score/results.js';
import type { Study } from '../set-up/load.js';
import { type Outline, seriesIn } from '../set-up/outline.js';
import { seriesOf } from './batch.js';
import { type Executor, thisThread } from './executor.js';
import { estimatorsOf } from './job.js';

/** An estimator of your own. Like the built-in ones, it never sees the truth. */
export interface OwnEstimator {
  /** Its name in the results. */
  readonly label: string;
  /** What it estimates, such as `{ quantity: 'vulnerable_biomass', year: 2014 }`. Called once or more for a scenario. */
  targets(context: Context): readonly Target[];
  /**
   * One estimate for each target, in order. `status` is `ok` unless given: give a reason for a failure, which is then
   * counted. Anything thrown ends the study.
   */
  estimate(observations: Observations, context: Context): readonly Partial<Estimate>[];
}

/** The study's outline, with the series of `own` after those of its file. */
export async function outlineWith({ outline, scenario }: Study, own: readonly OwnEstimator[]): Promise<Outline> {
  const seriesLists: Series[][] = [];
  for (const index of outline.scenarios.keys()) {
    const resolved = await scenario(index);
    const labels = [...resolved.estimators, ...own].map(({ label }) => label);
    const clash = labels.findIndex((label, at) => !label || labels.indexOf(label) < at);
    if (clash >= 0) {
      const message = labels[clash] ? `two estimators are called "${labels[clash]}"` : 'an estimator has no label';
      throw new InputError({ field: 'estimators', message, remedy: 'Give each a label of its own' });
    }
    const context = contextOf(resolved);
    seriesLists.push([...seriesIn(outline, index), ...seriesOf(own.map((estimator) => adopted(estimator, context)))]);
  }
  return {
    ...outline,
    seriesLists,
    scenarios: outline.scenarios.map((entry, seriesList) => ({ ...entry, seriesList })),
  };
}

export function executorWith(own: readonly OwnEstimator[]): (backend: Backend) => Executor {
  return (backend) =>
    thisThread(backend, async (job) => [
      ...(await estimatorsOf(job)),
      ...own.map((estimator) => adopted(estimator, job.context)),
    ]);
}

/** It gets copies, since replicates and estimators share some arrays and it may change what it is given. */
function adopted(own: OwnEstimator, shared: Context): LabelledEstimator {
  const context = structuredClone(shared);
  return {
    label: own.label,
    targets: own.targets(context).map(({ quantity, year }) => ({ quantity, year: year ?? null })),
    estimate(observations) {
      const estimates = own.estimate(structuredClone(observations), context);
      if (!Array.isArray(estimates))
        throw new TypeError(`${own.label} must return an array, with one estimate for each target.`);
      return estimates.map(({ estimate, se, lower, upper, status }) => ({
        estimate: estimate ?? NaN,
        se: se ?? NaN,
        lower: lower ?? NaN,
        upper: upper ?? NaN,
        status: status ?? 'ok',
      }));
    },
  };
}
