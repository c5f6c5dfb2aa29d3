import type { Estimate } from '../../estimate/estimator.js';
import type { LabelledEstimator } from '../../methods/choices.js';
import type { Simulator } from '../../simulate/replicate.js';
import { sum } from '../../statistics/vectors.js';
import type { Series } from '../score/results.js';
import { truthOf } from '../score/truth.js';

export interface Result extends Estimate {
  readonly truth: number;
}

/** The results of consecutive replicates, packed to pass cheaply between threads. */
export interface Batch {
  readonly first: number;
  readonly count: number;
  readonly series: readonly Series[];
  /** [replicate, series, field] */
  readonly values: Float64Array;
  /** [replicate, series]: an index into `statusNames`. */
  readonly statuses: Uint16Array;
  readonly statusNames: readonly string[];
  /** [replicate]: the share of the catch sought that could not be taken. */
  readonly shortfalls: Float64Array;
  /** Its lines of replicates.csv, where the thread that ran it was asked for them, and where each replicate's start. */
  readonly lines?: { readonly bytes: Uint8Array; readonly starts: Uint32Array };
  readonly seconds: { readonly simulating: number; readonly estimating: number };
}

enum Field {
  Truth,
  Estimate,
  Se,
  Lower,
  Upper,
  Count,
}

export const VALUES_A_RESULT: number = Field.Count;

/** Consecutive replicates, which count from 1. */
export interface Range {
  readonly first: number;
  readonly last: number;
}

export function seriesOf(estimators: readonly LabelledEstimator[]): Series[] {
  return estimators.flatMap(({ label, targets }) =>
    targets.map(({ quantity, year }) => ({ estimator: label, quantity, year })),
  );
}

/** Simulates and assesses `count` replicates. Estimators get the observations alone; the truth meets their results here. */
export function runBatch(
  simulate: Simulator,
  estimators: readonly LabelledEstimator[],
  first: number,
  count: number,
): Batch {
  const series = seriesOf(estimators);
  const values = new Float64Array(count * series.length * Field.Count);
  const statuses = new Uint16Array(count * series.length);
  const statusNames = ['ok'];
  const shortfalls = new Float64Array(count);
  const start = performance.now();
  let simulating = 0;

  for (let index = 0, row = 0; index < count; index++) {
    const before = performance.now();
    const { observations, truth } = simulate(first + index);
    simulating += performance.now() - before;
    const missing = sum(truth.shortfallTonnes);
    shortfalls[index] = missing && missing / (missing + sum(observations.catchTonnes));

    for (const estimator of estimators) {
      const estimates = estimator.estimate(observations);
      if (estimates.length !== estimator.targets.length) {
        throw new Error(
          `${estimator.label} gave ${estimates.length} estimates for its ${estimator.targets.length} targets.`,
        );
      }
      for (let target = 0; target < estimates.length; target++, row++) {
        const { estimate, se, lower, upper } = estimates[target];
        const trueValue = truthOf(truth, estimator.targets[target]);
        const at = row * Field.Count;
        values[at + Field.Truth] = trueValue;
        values[at + Field.Estimate] = estimate;
        values[at + Field.Se] = se;
        values[at + Field.Lower] = lower;
        values[at + Field.Upper] = upper;
        const status = statusOf(estimates[target], trueValue);
        if (!statusNames.includes(status)) statusNames.push(status);
        statuses[row] = statusNames.indexOf(status);
      }
    }
  }
  const seconds = { simulating: simulating / 1000, estimating: (performance.now() - start - simulating) / 1000 };
  return { first, count, series, values, statuses, statusNames, shortfalls, seconds };
}

/** Results in the order of a batch, as a batch holds them. */
export function packed(results: readonly Result[]): Pick<Batch, 'values' | 'statuses' | 'statusNames'> {
  const statusNames = [...new Set(['ok', ...results.map(({ status }) => status)])];
  const values = new Float64Array(results.length * Field.Count);
  results.forEach(({ truth, estimate, se, lower, upper }, row) =>
    values.set([truth, estimate, se, lower, upper], row * Field.Count),
  );
  return { values, statuses: Uint16Array.from(results, ({ status }) => statusNames.indexOf(status)), statusNames };
}

/** The result of a batch's `index`th replicate for one of its series. */
export function resultAt({ series, values, statuses, statusNames }: Batch, index: number, seriesIndex: number): Result {
  const row = index * series.length + seriesIndex;
  const at = row * Field.Count;
  return {
    truth: values[at + Field.Truth],
    estimate: values[at + Field.Estimate],
    se: values[at + Field.Se],
    lower: values[at + Field.Lower],
    upper: values[at + Field.Upper],
    status: statusNames[statuses[row]],
  };
}

/** The part of a batch that lies in `range`. It shares the batch's memory. */
export function partOf(batch: Batch, range: Range): Batch {
  const start = Math.max(0, range.first - batch.first);
  const end = Math.min(batch.count, range.last - batch.first + 1);
  const width = batch.series.length;
  return {
    ...batch,
    first: batch.first + start,
    count: end - start,
    values: batch.values.subarray(start * width * Field.Count, end * width * Field.Count),
    statuses: batch.statuses.subarray(start * width, end * width),
    shortfalls: batch.shortfalls.subarray(start, end),
    ...(batch.lines && { lines: { bytes: batch.lines.bytes, starts: batch.lines.starts.subarray(start, end + 1) } }),
  };
}

/** A batch, cut after each replicate whose number is a multiple of `step`. */
export function* partsOf(batch: Batch, step: number): Generator<Batch> {
  for (let first = batch.first; first < batch.first + batch.count;) {
    const last = Math.ceil(first / step) * step;
    yield partOf(batch, { first, last });
    first = last + 1;
  }
}

/** An estimate is usable only if its ratio to the truth is a number. */
export function statusOf({ status, estimate }: Pick<Estimate, 'status' | 'estimate'>, truth: number): string {
  if (status !== 'ok') return status;
  if (!Number.isFinite(estimate)) return 'not_finite';
  return Number.isFinite(truth) && Number.isFinite(estimate / truth) ? status : 'no_truth';
}
