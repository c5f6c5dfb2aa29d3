// The integrated model that an assessment examines in depth.
import type { Casal2Model } from '../casal2/read.js';
import { type Context, UnsuitableError } from '../estimate/estimator.js';
import type { Reweighting } from '../estimate/integrated/analyses/options.js';
import type { ModelAndData } from '../estimate/integrated/description.js';
import { describeModel } from '../estimate/integrated/options/describe.js';
import type { Options } from '../estimate/integrated/options/schema.js';
import { recaptureMultipliers } from '../estimate/overlap/multipliers.js';
import { type KeyPath, type Settings, refuse } from '../input/settings.js';
import { catchLimitOutput } from '../manage/catch-limit.js';
import type { EstimatorChoice } from '../methods/choices.js';
import type { Observations } from '../observations/observations.js';
import type { Analyses } from './analyses.js';

export interface BaseModel extends ModelAndData {
  readonly label: string;
  readonly reweighting?: Reweighting;
  readonly multipliersFor?: ReturnType<typeof recaptureMultipliers>;
  readonly catchLimit?: ReturnType<typeof catchLimitOutput>;
  readonly analyses: Analyses;
  /** Of a Casal2 configuration: the headings of its parameter files, and the blocks that take no part in the model. */
  readonly columns?: Casal2Model['columns'];
  readonly ignored?: Casal2Model['ignored'];
  /** Where the analyses were asked for, and the path there of the model's own options. */
  readonly settings: Settings;
  readonly path: KeyPath;
}

/** The first integrated estimator among `choices`, if there is one. */
export function baseModelOf(
  settings: Settings,
  choices: readonly EstimatorChoice[],
  context: Context,
  observations: Observations,
  analyses: Analyses,
): BaseModel | undefined {
  const index = choices.findIndex(({ method }) => method === 'integrated');
  if (index < 0) return undefined;
  const [path, options] = [['estimators', index], choices[index].options as Options];
  const description = located(settings, path, () => describeModel(options, context, observations));
  return {
    label: choices[index].label,
    description,
    observations,
    reweighting: options.reweighting,
    multipliersFor: recaptureMultipliers(options, context),
    catchLimit: catchLimitOutput(options.catch_limit, description.years[1], context.assumptions),
    analyses,
    settings,
    path,
  };
}

/** Does `work`, and gives the file and line of any option under `path` that it finds unsuitable. */
export function located<Result>(settings: Settings, path: KeyPath, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    return rethrowLocated(settings, path, error);
  }
}

export function rethrowLocated(settings: Settings, path: KeyPath, error: unknown): never {
  if (error instanceof UnsuitableError) refuse(settings, [...path, ...error.option], error.message, error.remedy);
  throw error;
}
