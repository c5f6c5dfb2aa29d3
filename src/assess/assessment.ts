// Real data through the estimators that a study scores.
import type { Estimate, Estimator, Target } from '../estimate/estimator.js';
import type { Problem } from '../input/errors.js';
import type { EstimatorChoice } from '../methods/choices.js';
import type { Observations } from '../observations/observations.js';
import type { BaseModel } from './base-model.js';
import type { SpatialSetUp } from './spatial.js';

/** Data and estimators, ready to run. */
export interface Assessment {
  readonly name: string;
  readonly observations: Observations;
  readonly estimators: readonly (Estimator & EstimatorChoice)[];
  /** The first integrated model, to which the analyses apply. */
  readonly base?: BaseModel;
  readonly spatial?: SpatialSetUp;
  /** What is allowed, but may not be what the user meant. */
  readonly warnings: readonly Problem[];
}

export interface EstimateRow extends Target, Estimate {
  readonly estimator: string;
}

/** The estimates alone. `analyseAssessment` also runs the analyses. */
export function runAssessment({
  observations,
  estimators,
}: Pick<Assessment, 'observations' | 'estimators'>): EstimateRow[] {
  return estimators.flatMap(({ label, targets, estimate: estimateFrom }) =>
    estimateFrom(observations).map(({ estimate, se, lower, upper, status }, index) => {
      const { quantity, year } = targets[index];
      return { estimator: label, quantity, year, estimate, se, lower, upper, status };
    }),
  );
}
