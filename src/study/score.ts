// Performance measures and their Monte Carlo standard errors, after Morris, White and Crowther (2019).
import { mean, quantileOfSorted, variance } from '../statistics/vectors.js';
import { type Batch, type Result, type Series, resultAt } from './batch.js';

/** A row of summary.csv. A ratio is estimate over truth; every measure is over the `n` usable replicates. */
export interface Summary {
  readonly scenario: string;
  readonly estimator: string;
  readonly quantity: string;
  readonly year: number | null;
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
}

/** One series' results so far. */
export class Score {
  /** The count of each status but `ok`. */
  readonly failures = new Map<string, number>();
  private ratios = new Float64Array(64);
  private usable = 0;
  private covered = 0;

  constructor(readonly series: Series) {}

  add({ truth, estimate, lower, upper, status }: Result): void {
    if (status !== 'ok') {
      this.failures.set(status, (this.failures.get(status) ?? 0) + 1);
      return;
    }
    if (this.usable === this.ratios.length) {
      const larger = new Float64Array(2 * this.usable);
      larger.set(this.ratios);
      this.ratios = larger;
    }
    this.ratios[this.usable++] = estimate / truth;
    this.covered += Number.isNaN(lower) || Number.isNaN(upper) ? NaN : Number(lower <= truth && truth <= upper);
  }

  summary(scenario: string): Summary {
    const n = this.usable;
    const ratios = this.ratios.slice(0, n).sort();
    const squaredErrors = ratios.map((ratio) => (ratio - 1) ** 2);
    const rmse = Math.sqrt(mean(squaredErrors));
    const coverage = this.covered / n;
    return {
      scenario,
      ...this.series,
      n,
      n_failed: [...this.failures.values()].reduce((total, count) => total + count, 0),
      mean_ratio: mean(ratios),
      median_ratio: quantileOfSorted(ratios, 0.5),
      ratio_lower: quantileOfSorted(ratios, 0.025),
      ratio_upper: quantileOfSorted(ratios, 0.975),
      rel_bias: mean(ratios) - 1,
      rel_bias_mcse: Math.sqrt(variance(ratios) / n),
      rel_rmse: rmse,
      // By the delta method, from the error of the mean square.
      rel_rmse_mcse: rmse === 0 ? 0 : Math.sqrt(variance(squaredErrors) / n) / (2 * rmse),
      coverage,
      coverage_mcse: Math.sqrt((coverage * (1 - coverage)) / n),
    };
  }
}

/** A scenario's scores, fed one batch at a time. */
export class Scoreboard {
  readonly scores: Score[] = [];
  /** Replicates in which some catch could not be taken, and the sum of the shares that were missing. */
  readonly shortfall = { replicates: 0, shares: 0 };

  add(batch: Batch): void {
    batch.series.forEach((series, seriesIndex) => {
      const score = (this.scores[seriesIndex] ??= new Score(series));
      for (let index = 0; index < batch.count; index++) score.add(resultAt(batch, index, seriesIndex));
    });
    for (const share of batch.shortfalls) {
      this.shortfall.replicates += Number(share > 0);
      this.shortfall.shares += share;
    }
  }
}
