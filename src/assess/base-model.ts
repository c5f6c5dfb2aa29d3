// The integrated model that an assessment examines in depth.
import type { Casal2Model } from '../casal2/read.js';
import { located } from '../estimate/estimator.js';
import type { Reweighting } from '../estimate/integrated/analyses/options.js';
import type { ModelAndData } from '../estimate/integrated/description.js';
import { describeModel } from '../estimate/integrated/options/describe.js';
import { modelCorrector } from '../estimate/overlap/multipliers.js';
import type { KeyPath, Settings } from '../input/settings.js';
import { type IntegratedOptions, catchLimitOutput } from '../manage/catch-limit.js';
import type { EstimatorChoice } from '../methods/choices.js';
import type { Context } from '../observations/assumptions.js';
import type { Observations } from '../observations/observations.js';
import type { Analyses } from './analyses.js';

export interface BaseModel extends ModelAndData {
  readonly label: string;
  readonly reweighting?: Reweighting;
  readonly correct?: ReturnType<typeof modelCorrector>;
  readonly catchLimit?: ReturnType<typeof catchLimitOutput>;
  readonly analyses: Analyses;
  /** Of a Casal2 configuration: the headings of its parameter files, and the blocks that take no part in the model. */
  readonly columns?: Casal2Model['columns'];
  readonly setting?: Casal2Model['setting'];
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
  const [path, options] = [['estimators', index], choices[index].options as IntegratedOptions];
  const description = located(settings, path, () => describeModel(options, context, observations));
  return {
    label: choices[index].label,
    description,
    observations,
    reweighting: options.reweighting,
    correct: modelCorrector(options, context),
    catchLimit: catchLimitOutput(options.catch_limit, description.years[1], context.assumptions),
    analyses,
    settings,
    path,
  };
}
