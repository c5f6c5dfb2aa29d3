// One procedure's results in one scenario, gathered a replicate at a time.
import { Moments } from '../../statistics/moments.js';
import { quantileOfSorted } from '../../statistics/vectors.js';
import type { Result } from '../run/batch.js';
import { MEASURES, type Sample, differenceOf, partsOf, relativeError, valueOf } from './measures.js';
import type { Example, FailedAssessments, Performance, PerformanceDifference, YearSummary } from './results.js';
import { NOT_ASSESSED, type Path } from './series.js';

const EXAMPLES = 3;

const trueValue = ({ truth }: Result): number => truth;
const estimate = ({ estimate }: Result): number => estimate;
/** The quantities of years.csv. Those of an assessment stand in the last year of its data. */
const QUANTITIES: Readonly<Record<string, (path: Path) => number[]>> = {
  status: (path) => path.status.map(trueValue),
  ssb: (path) => path.ssb.map(trueValue),
  vulnerable_biomass: (path) => path.vulnerable_biomass.map(trueValue),
  catch_t: (path) => path.catch_t.map(trueValue),
  limit_t: (path) => path.catch_t.map(estimate),
  tags: (path) => path.tags.map(trueValue),
  estimated_status: (path) => path.status.map(estimate),
  status_error: (path) => path.status.map(relativeError),
  biomass_error: (path) => path.vulnerable_biomass.map(relativeError),
};

export class Board {
  readonly examples: Example[] = [];
  private readonly replicates: number[] = [];
  private readonly samples = MEASURES.map(() => ({ amounts: [] as number[], weights: [] as number[] }));
  /** By quantity and year, without those that are missing. */
  private byYear: number[][][];
  private readonly failed: Map<string, number>[];
  private tuned?: Result;

  constructor(
    readonly names: { readonly scenario: string; readonly procedure: string },
    private readonly years: readonly number[],
    private readonly firstYear: number,
  ) {
    this.byYear = Object.keys(QUANTITIES).map(() => years.map(() => []));
    this.failed = years.map(() => new Map());
  }

  add(replicate: number, path: Path): void {
    const { names, years, samples } = this;
    this.replicates.push(replicate);
    partsOf(path, this.firstYear - years[0]).forEach(([amount, weight], measure) => {
      samples[measure].amounts.push(amount);
      samples[measure].weights.push(weight);
    });
    Object.values(QUANTITIES).forEach((valuesOf, quantity) =>
      valuesOf(path).forEach((value, year) => Number.isNaN(value) || this.byYear[quantity][year].push(value)),
    );
    path.catch_t.forEach(({ status }, year) => {
      if (status !== 'ok' && status !== NOT_ASSESSED)
        this.failed[year].set(status, (this.failed[year].get(status) ?? 0) + 1);
    });
    if (!Number.isNaN(path.harvest_rate.truth)) this.tuned = path.harvest_rate;
    if (this.examples.length === EXAMPLES) return;
    const [status, catch_t] = [QUANTITIES.status(path), QUANTITIES.catch_t(path)];
    this.examples.push({ ...names, replicate, years, status, catch_t });
  }

  performance(): Performance[] {
    const { names, samples, tuned } = this;
    return [
      ...MEASURES.map((measure, at) => ({ ...names, measure: measure.name, ...valueOf(measure, samples[at]) })),
      ...(tuned ? [{ ...names, measure: 'harvest_rate', value: tuned.truth, mcse: tuned.se }] : []),
    ];
  }

  against(other: Board): PerformanceDifference[] {
    const versus = { versus_scenario: other.names.scenario, versus_procedure: other.names.procedure };
    const [ours, theirs] = [this.samplesShared(other), other.samplesShared(this)];
    return MEASURES.map((measure, at) => ({
      ...this.names,
      measure: measure.name,
      ...versus,
      n: ours[at].amounts.length,
      ...differenceOf(measure, ours[at], theirs[at]),
    }));
  }

  yearSummaries(): YearSummary[] {
    return Object.keys(QUANTITIES).flatMap((quantity, at) =>
      this.byYear[at].flatMap((values, index) =>
        values.length > 0 ? { ...this.names, quantity, year: this.years[index], ...spreadOf(values) } : [],
      ),
    );
  }

  failures(): FailedAssessments[] {
    return this.failed.flatMap((counts, index) =>
      [...counts.keys()]
        .sort()
        .map((status) => ({ ...this.names, year: this.years[index], status, n: counts.get(status) ?? 0 })),
    );
  }

  /** Keeps only what `against` needs. */
  forgetYears(): void {
    this.byYear = [];
  }

  private samplesShared(other: Board): Sample[] {
    const theirs = new Set(other.replicates);
    const isShared = (_: number, at: number): boolean => theirs.has(this.replicates[at]);
    return this.samples.map(({ amounts, weights }) => ({
      amounts: amounts.filter(isShared),
      weights: weights.filter(isShared),
    }));
  }
}

function spreadOf(values: readonly number[]): Omit<YearSummary, 'scenario' | 'procedure' | 'quantity' | 'year'> {
  const moments = new Moments();
  for (const value of values) moments.add(value);
  const sorted = Float64Array.from(values).sort();
  const [median, lower, upper, lower_quartile, upper_quartile] = [0.5, 0.025, 0.975, 0.25, 0.75].map((share) =>
    quantileOfSorted(sorted, share),
  );
  const { mean, standardError: mean_mcse, count: n } = moments;
  return { mean, median, lower, upper, lower_quartile, upper_quartile, mean_mcse, n };
}
