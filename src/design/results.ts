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
  /** Above 0 where the prediction is a mean over draws of the fleet's noise. */
  readonly predicted_rmse_mcse: number;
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
  readonly spread: SpreadName | 'zones';
  readonly case: string;
  readonly tags_per_year: number;
  readonly first_tagging_year: number;
  readonly research_share: number;
  readonly cost_per_year: number;
  readonly within_caps: boolean;
  /** In an average year, with the fishing as planned: fewer than `tags_per_year` if some years catch too few fish. */
  readonly tags_released: number;
}

/** The programme to carry out, in the case that decided it. */
export interface Recommendation extends Outcome {
  /**
   * `target`: the cheapest that meets the target. `nearest`: the cheapest that comes about as near to it as any does.
   * `budget`: the best for the budget. `spread`: the best spread of today's tags.
   */
  readonly basis: 'target' | 'nearest' | 'budget' | 'spread';
  /** What keeps it from the target, as in a `Need`; or the budget. */
  readonly obstacle: 'bias' | 'other_data' | 'limit' | 'budget' | null;
  /** What the design file had to offer. */
  readonly offered_tags_per_year: number;
  readonly offered_research_share: number;
  /** Whether the scenario lacks the noise of real fleets, so that a real programme would need more tags. */
  readonly is_lower_bound: boolean;
  /** The constraints that leave boxes no room for another tag, from the one that fills most. */
  readonly binding_caps: readonly { readonly name: string; readonly boxes: number }[];
}

/** The scenario's own tagging. */
export interface Current extends Simulated {
  readonly tags_per_year: number;
  readonly cost_per_year: number;
}

/** Neighbouring boxes that share a rate of tagging. */
export interface Zone {
  readonly zone: number;
  readonly tags_per_tonne: number;
  readonly tags_released: number;
  readonly boxes: readonly string[];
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
  /** The mean of what the caps and closures make of `tags`. */
  readonly tags_released: number;
  readonly fish_caught: number;
  /** Under the rule by zone. */
  readonly zone: number;
  readonly zone_tags_per_tonne: number;
}

export interface DesignResults {
  readonly name: string;
  readonly estimator: string;
  readonly quantity: string;
  /** Null for a quantity of no particular year. */
  readonly years: YearRange | null;
  readonly optimise: 'scenario' | 'worst_case';
  readonly target: { readonly measure: 'cv' | 'rmse'; readonly value: number } | null;
  readonly budget: number | null;
  /** These three, and `boxes`, are those of the recommendation, which is "the design". */
  readonly tags_per_year: number;
  readonly tagging_years: YearRange;
  readonly research_share: number;
  /** The mean in a year of tagging. */
  readonly catch_t: number;
  readonly max_tagged_share: number | null;
  readonly max_tags_per_tonne: number | null;
  readonly recommendation: Recommendation;
  /** Null where the scenario's own tags give no estimate of what counts. */
  readonly current: Current | null;
  readonly boxes: readonly BoxPlan[];
  /** The design as tags a tonne by zone, and how that fares in each case. Empty unless its tags come from the catch. */
  readonly zones: readonly Zone[];
  readonly zoned: readonly Outcome[];
  /** The design and the usual spreads, in the scenario and then in each other case. */
  readonly comparison: readonly Outcome[];
  readonly curves: readonly CurvePoint[];
  readonly needs: readonly Need[];
  readonly frontier: readonly FrontierPoint[];
}
