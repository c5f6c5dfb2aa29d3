// A finished closed loop as plain data. A missing number is NaN, and `mcse` is a Monte Carlo standard error.
import type { Manifest, ScenarioOutcome, StudyDescription } from '../score/results.js';

interface OfProcedure {
  readonly scenario: string;
  readonly procedure: string;
}

/** A row of performance.csv. docs/management.md defines the measures. */
export interface Performance extends OfProcedure {
  readonly measure: string;
  readonly value: number;
  readonly mcse: number;
}

/** A row of differences.csv: a measure less that of another procedure or scenario, over the `n` replicates of both. */
export interface PerformanceDifference extends OfProcedure {
  readonly measure: string;
  readonly versus_scenario: string;
  readonly versus_procedure: string;
  readonly n: number;
  readonly difference: number;
  readonly mcse: number;
}

/** A row of years.csv, over the `n` replicates that have the quantity. `lower` and `upper` hold 95% of them. */
export interface YearSummary extends OfProcedure {
  readonly quantity: string;
  readonly year: number;
  readonly mean: number;
  readonly median: number;
  readonly lower: number;
  readonly upper: number;
  readonly lower_quartile: number;
  readonly upper_quartile: number;
  readonly mean_mcse: number;
  readonly n: number;
}

/** A row of failures.csv: how many of the assessments that were to set a limit from `year` on failed in this way. */
export interface FailedAssessments extends OfProcedure {
  readonly year: number;
  readonly status: string;
  readonly n: number;
}

/** One of the first few replicates, by year. */
export interface Example extends OfProcedure {
  readonly replicate: number;
  readonly years: readonly number[];
  readonly status: readonly number[];
  readonly catch_t: readonly number[];
}

/** What a study's outline keeps of each scenario's management. */
export interface ManagementOutline {
  readonly firstYear: number;
  readonly lastYear: number;
  /** `estimator` is a label or `truth`. `summary` has the rule and its conduct in words. */
  readonly procedures: readonly { readonly name: string; readonly estimator?: string; readonly summary: string }[];
}

export interface LoopScores {
  readonly performance: readonly Performance[];
  /** Each procedure against every earlier one in its scenario, and against itself in the first scenario. */
  readonly differences: readonly PerformanceDifference[];
  readonly years: readonly YearSummary[];
  readonly failures: readonly FailedAssessments[];
  readonly examples: readonly Example[];
}

export interface LoopResults extends StudyDescription, LoopScores {
  readonly scenarios: readonly (ScenarioOutcome & ManagementOutline)[];
  readonly manifest: Manifest;
  /** A shell command that gives these results again. */
  readonly command: string;
}
