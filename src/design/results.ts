// A finished design as plain data, which is also what --json prints. A missing number is NaN. Errors are shares of the
// truth, over the years that count; `_mcse` is a Monte Carlo error.
import type { YearRange } from '../input/fields.js';
import type { SpreadName } from './programme.js';

export interface Predicted {
  /** Behind one estimate. */
  readonly expected_recaptures: number;
  readonly predicted_bias: number;
  readonly predicted_cv: number;
  readonly predicted_rmse: number;
}

/** Over the `n` replicates in which every estimate that counts was usable. */
export interface Simulated {
  readonly n: number;
  readonly n_failed: number;
  readonly rel_bias: number;
  readonly rel_bias_mcse: number;
  readonly cv: number;
  readonly cv_mcse: number;
  readonly rel_rmse: number;
  readonly rel_rmse_mcse: number;
}

/** One programme in one case. Where it was not simulated, `n` is 0. */
export interface Outcome extends Predicted, Simulated {
  readonly spread: SpreadName;
  readonly case: string;
  readonly tags_per_year: number;
  readonly first_tagging_year: number;
  readonly research_share: number;
  readonly cost_per_year: number;
  readonly within_caps: boolean;
}

/** What a curve varies. `years` are those of tagging before the first year that counts. */
export type Amount = 'tags' | 'years';

export interface CurvePoint extends Outcome {
  readonly varying: Amount;
  readonly amount: number;
}

/** The least amount that meets the target or, where none does, the one that comes nearest. */
export interface Need extends CurvePoint {
  /** `bias`: no number of tags would do. `other_data`: nor would it, for error that tags do not reduce. `limit`: more might. */
  readonly status: 'met' | 'bias' | 'other_data' | 'limit';
  /** The target's measure with endless tags. */
  readonly least_error: number;
}

export interface FrontierPoint extends Outcome {
  /** Whether no other point is both as cheap and as accurate. */
  readonly efficient: boolean;
}

/** A year's amounts in one box. */
export interface BoxPlan {
  readonly box: string;
  readonly tags: number;
  readonly max_tags: number;
  readonly research_thousand_hooks: number;
  readonly stock_share: number;
  readonly catch_share: number;
}

export interface DesignResults {
  readonly name: string;
  readonly estimator: string;
  readonly quantity: string;
  /** Null for a quantity of no particular year. */
  readonly years: YearRange | null;
  readonly optimise: 'scenario' | 'worst_case';
  readonly target: { readonly measure: 'cv' | 'rmse'; readonly value: number } | null;
  readonly tags_per_year: number;
  readonly tagging_years: YearRange;
  readonly research_share: number;
  /** The mean in a year of tagging. */
  readonly catch_t: number;
  readonly boxes: readonly BoxPlan[];
  /** The design and the usual spreads, in the scenario and then in each other case. */
  readonly comparison: readonly Outcome[];
  readonly curves: readonly CurvePoint[];
  readonly needs: readonly Need[];
  readonly frontier: readonly FrontierPoint[];
}
