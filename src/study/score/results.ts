// A finished study as plain data: all that the files, the terminal, the report and the browser page show.
// A missing number is NaN. A ratio is estimate over truth, and `rel_` measures are shares of the truth.
import type { Target } from '../../estimate/estimator.js';

/** One estimator's target: a row of the summary, and a row of each replicate. */
export interface Series extends Target {
  readonly estimator: string;
}

export interface ScenarioSeries extends Series {
  readonly scenario: string;
}

/** A row of summary.csv. A measure is over the `n` usable replicates, or those that have its inputs; `_mcse` is its Monte Carlo error. */
export interface Summary extends ScenarioSeries {
  readonly n: number;
  readonly n_failed: number;
  readonly mean_ratio: number;
  readonly median_ratio: number;
  readonly ratio_lower: number;
  readonly ratio_upper: number;
  readonly rel_bias: number;
  readonly rel_bias_mcse: number;
  readonly rel_rmse: number;
  readonly rel_rmse_mcse: number;
  readonly coverage: number;
  readonly coverage_mcse: number;
  readonly median_rel_error: number;
  readonly median_rel_error_mcse: number;
  readonly rel_empirical_se: number;
  readonly rel_empirical_se_mcse: number;
  readonly rel_model_se: number;
  readonly rel_model_se_mcse: number;
  readonly rel_interval_width: number;
  readonly rel_interval_width_mcse: number;
  /** Usable replicates that `coverage` and `rel_interval_width` leave out, for want of a limit. */
  readonly n_no_interval: number;
  /** Those that `rel_model_se` leaves out. */
  readonly n_no_se: number;
}

/** A row of differences.csv: a series less the one it is set against, over the `n` replicates usable in both. */
export interface Difference extends ScenarioSeries {
  readonly versus_scenario: string;
  readonly versus_estimator: string;
  readonly n: number;
  readonly rel_bias_difference: number;
  readonly rel_bias_difference_mcse: number;
  readonly rel_rmse_difference: number;
  readonly rel_rmse_difference_mcse: number;
}

/** A row of failures.csv: how many replicates of a series ended with a status other than `ok`. */
export interface Failure extends ScenarioSeries {
  readonly status: string;
  readonly n: number;
}

/** The spread of a headline series' ratios. */
export interface Distribution extends ScenarioSeries {
  /** 41 quantiles: 0 (the least), 2.5%, 5%, ... 100%. */
  readonly quantiles: readonly number[];
  /** Equal bins from the 0.5% to the 99.5% quantile, and the counts beyond them. `from` may equal `to`. */
  readonly histogram: {
    readonly from: number;
    readonly to: number;
    readonly counts: readonly number[];
    readonly below: number;
    readonly above: number;
  };
}

export interface Factor {
  readonly name: string;
  /** In the file's order. A factor is numeric if all of them read as numbers. */
  readonly levels: readonly string[];
}

export interface ScenarioOutcome {
  readonly name: string;
  /** One for each of the study's factors, in their order. */
  readonly levels: readonly string[];
  /** Fewer than the manifest's where the target error was reached, or some are missing. */
  readonly replicates: number;
  /** Replicates in which some catch could not be taken, and the mean share of their catch that was missing. */
  readonly shortfall: { readonly replicates: number; readonly meanShare: number };
}

/** A box of the first scenario. Each share is of the total over boxes and years, as planned. */
export interface BoxShares {
  readonly name: string;
  readonly areaKm2: number;
  readonly longitude?: number;
  readonly latitude?: number;
  readonly xKm?: number;
  readonly yKm?: number;
  readonly band?: { readonly name: string; readonly section: string };
  readonly isCell?: true;
  /** To any fishery, in any year. */
  readonly isClosed?: true;
  /** Indices into the list of boxes. Cells that have only positions have none. */
  readonly neighbours: readonly number[];
  readonly fish: number;
  readonly tags: number;
  readonly effort: number;
}

/** manifest.json */
export interface Manifest {
  readonly format_version: number;
  readonly version: string;
  readonly seed: number;
  /** For each scenario. */
  readonly replicates: number;
  readonly backend: string;
  /** Why that backend, where the user did not name it. */
  readonly backend_reason?: string;
  /** The WebGPU adapter, with that backend. */
  readonly adapter?: string;
  readonly threads: number;
  readonly inputs_hash: string;
  readonly target_mcse?: number;
  /** `I/N` */
  readonly shard?: string;
  /** The replicates that an unfinished study lacks, where `merge --partial` scored the rest. */
  readonly missing?: readonly { readonly scenario: string; readonly first: number; readonly last: number }[];
}

/** The tables that scoring gives, in the order of the scenarios. */
export interface Scores {
  readonly summary: readonly Summary[];
  /** Each estimator against every earlier one in its scenario, and each scenario against the first. */
  readonly differences: readonly Difference[];
  readonly failures: readonly Failure[];
  /** For the series that `headlines` picks, where they have usable replicates. */
  readonly distributions: readonly Distribution[];
}

/** What is known of a study before it runs. */
export interface StudyDescription {
  readonly name: string;
  /** None for a lone scenario. Listed cases are the levels of a factor called `case`. */
  readonly factors: readonly Factor[];
  readonly boxes: readonly BoxShares[];
  /** The YAML that was run: the study file if there is one, then its scenario. */
  readonly settings: readonly { readonly file: string; readonly text: string }[];
}

export interface StudyResults extends StudyDescription, Scores {
  readonly scenarios: readonly ScenarioOutcome[];
  readonly manifest: Manifest;
  /** A shell command that gives these results again. */
  readonly command: string;
}

/** Quantities that have no bias to speak of. Each is set against its ideal: full mixing, or tags of the catch's sizes. */
export const DIAGNOSTICS: ReadonlyMap<string, number> = new Map([
  ['overlap', 1],
  ['size_overlap', 100],
]);

export function isEstimate({ quantity }: Series): boolean {
  return !DIAGNOSTICS.has(quantity);
}

/** Each estimator's quantities in their last year, without diagnostics. */
export function headlines<Row extends Series & { readonly scenario?: string }>(rows: readonly Row[]): Row[] {
  return lastYears(rows).filter(isEstimate);
}

export function lastYears<Row extends Series & { readonly scenario?: string }>(rows: readonly Row[]): Row[] {
  const latest = new Map<string, Row>();
  for (const row of rows) {
    const key = JSON.stringify([row.scenario, row.estimator, row.quantity]);
    if ((row.year ?? 0) >= (latest.get(key)?.year ?? 0)) latest.set(key, row);
  }
  return [...latest.values()];
}
