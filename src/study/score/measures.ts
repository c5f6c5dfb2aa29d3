// Performance measures and their Monte Carlo standard errors, after Morris, White and Crowther (2019), Table 6.
// The truth differs between replicates, so each measure is of the ratio of estimate to truth.
import { Moments } from '../../statistics/moments.js';
import { NORMAL_975 } from '../../statistics/normal.js';
import { quantileOfSorted, sum } from '../../statistics/vectors.js';
import { type Batch, type Result, resultAt } from '../run/batch.js';
import type { ScenarioOutcome, Series, Summary } from './results.js';

const ABSENT = NaN;
const FAILED = Infinity;

/** One series' results so far. It keeps eight bytes of each, for quantiles and for pairing with other series. */
export class Score {
  /** The count of each status but `ok`. */
  readonly failures = new Map<string, number>();
  /** Of the usable ratios. */
  readonly ratio = new Moments();
  private readonly squaredError = new Moments();
  private readonly modelVariance = new Moments();
  private readonly width = new Moments();
  private covered = 0;
  private store: Float64Array;
  private length = 0;

  /** Room is made at once for the `expected` number of replicates. */
  constructor(
    readonly series: Series,
    expected = 16,
  ) {
    this.store = new Float64Array(expected);
  }

  /** By position. Only the usable ones are finite. */
  get ratios(): Float64Array {
    return this.store.subarray(0, this.length);
  }

  has(position: number): boolean {
    return position < this.length && !Number.isNaN(this.store[position]);
  }

  /** Results are paired by their `position`, which is by default the next. */
  add({ truth, estimate, se, lower, upper, status }: Result, position = this.length): void {
    this.reach(position);
    if (status !== 'ok') {
      this.store[position] = FAILED;
      this.failures.set(status, (this.failures.get(status) ?? 0) + 1);
      return;
    }
    const ratio = estimate / truth;
    this.store[position] = ratio;
    this.ratio.add(ratio);
    this.squaredError.add((ratio - 1) ** 2);
    if (!Number.isNaN(se)) this.modelVariance.add((se / truth) ** 2);
    if (Number.isNaN(lower) || Number.isNaN(upper)) return;
    this.width.add((upper - lower) / Math.abs(truth));
    this.covered += Number(lower <= truth && truth <= upper);
  }

  /** The usable ratios in ascending order, written over `space` if it is given. */
  sorted(space: Float64Array = new Float64Array(this.ratio.count)): Float64Array {
    let count = 0;
    for (let position = 0; position < this.length; position++) {
      if (Number.isFinite(this.store[position])) space[count++] = this.store[position];
    }
    return space.subarray(0, count).sort();
  }

  summary(scenario: string, sorted = this.sorted()): Summary {
    const { count: n, mean, standardDeviation, standardError } = this.ratio;
    const median = quantileOfSorted(sorted, 0.5);
    const intervals = this.width.count;
    const coverage = this.covered / intervals;
    const [rmse, rmseError] = rootOfMean(this.squaredError);
    const [modelSe, modelSeError] = rootOfMean(this.modelVariance);
    return {
      scenario,
      ...this.series,
      n,
      n_failed: sum([...this.failures.values()]),
      mean_ratio: mean,
      median_ratio: median,
      ratio_lower: quantileOfSorted(sorted, 0.025),
      ratio_upper: quantileOfSorted(sorted, 0.975),
      rel_bias: mean - 1,
      rel_bias_mcse: standardError,
      rel_rmse: rmse,
      rel_rmse_mcse: rmseError,
      coverage,
      coverage_mcse: Math.sqrt((coverage * (1 - coverage)) / intervals),
      median_rel_error: median - 1,
      median_rel_error_mcse: medianError(sorted),
      rel_empirical_se: standardDeviation,
      rel_empirical_se_mcse: standardDeviation / Math.sqrt(2 * (n - 1)),
      rel_model_se: modelSe,
      rel_model_se_mcse: modelSeError,
      rel_interval_width: this.width.mean,
      rel_interval_width_mcse: this.width.standardError,
      n_no_interval: n - intervals,
      n_no_se: n - this.modelVariance.count,
    };
  }

  private reach(position: number): void {
    if (position >= this.store.length) {
      const larger = new Float64Array(Math.ceil(1.5 * (position + 1)));
      larger.set(this.store);
      this.store = larger;
    }
    while (this.length <= position) this.store[this.length++] = ABSENT;
  }
}

/** √mean, and its error by the delta method. */
function rootOfMean({ mean, standardError }: Moments): [value: number, error: number] {
  const root = Math.sqrt(mean);
  return [root, root === 0 ? standardError : standardError / (2 * root)];
}

/** From the median's distribution-free 95% interval, which runs between the quantiles ½ ± 1.96 / (2√n). */
export function medianError(sorted: Float64Array): number {
  const reach = NORMAL_975 / (2 * Math.sqrt(sorted.length));
  if (reach > 0.5) return NaN;
  return (quantileOfSorted(sorted, 0.5 + reach) - quantileOfSorted(sorted, 0.5 - reach)) / (2 * NORMAL_975);
}

/** A scenario's scores, fed one batch at a time. */
export class Scoreboard {
  readonly scores: Score[] = [];
  replicates = 0;
  private readonly shortfalls = new Moments();

  constructor(private readonly expected?: number) {}

  get shortfall(): ScenarioOutcome['shortfall'] {
    const { count, mean } = this.shortfalls;
    return { replicates: count, meanShare: count > 0 ? mean : 0 };
  }

  /** Replicates that were passed over keep their positions, so that the others pair rightly. */
  add(batch: Batch, skipped = 0): void {
    const start = this.replicates + skipped;
    batch.series.forEach((series, seriesIndex) => {
      const score = (this.scores[seriesIndex] ??= new Score(series, this.expected));
      for (let index = 0; index < batch.count; index++) score.add(resultAt(batch, index, seriesIndex), start + index);
    });
    for (const share of batch.shortfalls) if (share > 0) this.shortfalls.add(share);
    this.replicates += batch.count;
  }
}
