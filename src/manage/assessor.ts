// One stock, assessed again and again as its data grow.
import { type Estimate, type Estimator, UnsuitableError, failed } from '../estimate/estimator.js';
import type { Observations } from '../observations/observations.js';
import type { Assessed } from './harvest-rule.js';

/** Make one for each replicate of each procedure: it remembers the last fit, from which the next one starts. */
export class Assessor {
  private start: unknown;
  private isFirst = true;

  assess(estimator: Estimator, observations: Observations): Assessed {
    const { targets } = estimator;
    const estimates = this.estimatesOf(estimator, observations);
    return (quantity, year) =>
      estimates[targets.findIndex((each) => each.quantity === quantity && (each.year ?? year) === year)] ??
      failed('not_estimated');
  }

  /** Options that do not suit the first data are a mistake. Later data may be anything that the catches have led to. */
  private estimatesOf(estimator: Estimator, observations: Observations): readonly Estimate[] {
    try {
      if (!estimator.update) return estimator.estimate(observations);
      const { estimates, start = this.start } = estimator.update(observations, this.start);
      this.start = start;
      return estimates;
    } catch (error) {
      if (this.isFirst || !(error instanceof UnsuitableError)) throw error;
      return estimator.targets.map(() => failed(`unsuitable: ${error.message}`));
    } finally {
      this.isFirst = false;
    }
  }
}
