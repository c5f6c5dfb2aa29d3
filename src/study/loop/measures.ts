// How well a procedure did, with Monte Carlo errors. Procedures and scenarios share their random numbers, so a
// difference is taken replicate by replicate.
import { randomAt } from '../../random/philox.js';
import { Moments } from '../../statistics/moments.js';
import { mean, quantileOfSorted, sum, tabulate } from '../../statistics/vectors.js';
import type { Result } from '../run/batch.js';
import { medianError } from '../score/measures.js';
import { NOT_ASSESSED, type Path } from './series.js';

/** The managed years of one replicate, and what is needed of those before. */
interface Managed {
  readonly path: Path;
  readonly status: readonly number[];
  readonly catches: readonly number[];
  /** How many years came before. */
  readonly history: number;
}

/** What a replicate adds to a measure, which is the sum of the amounts over the sum of the weights, or their median. */
type Part = readonly [amount: number, weight: number];

export interface Measure {
  readonly name: string;
  readonly isMedian?: boolean;
  partOf(managed: Managed): Part;
}

const RESAMPLES = 200;
/** Far from the streams of the operating models. */
const RESAMPLING_STREAM = 0x4253;

const below = (percent: number): Measure[] => [
  { name: `below_${percent}_ever`, partOf: ({ status }) => [Number(Math.min(...status) < percent / 100), 1] },
  { name: `below_${percent}_final`, partOf: ({ status }) => [Number(status[status.length - 1] < percent / 100), 1] },
];
const forgone = ({ path, catches }: Managed): number => path.catch_with_truth_t.truth - mean(catches);

export const MEASURES: readonly Measure[] = [
  { name: 'final_status', isMedian: true, partOf: ({ status }) => [status[status.length - 1], 1] },
  { name: 'lowest_status', isMedian: true, partOf: ({ status }) => [Math.min(...status), 1] },
  ...below(50),
  ...below(20),
  { name: 'mean_catch_t', partOf: ({ catches }) => [mean(catches), 1] },
  {
    name: 'catch_variation',
    partOf: ({ path, catches, history }) => [
      sum(catches.map((tonnes, year) => Math.abs(tonnes - path.catch_t[history + year - 1].truth))),
      sum(catches),
    ],
  },
  { name: 'catch_forgone_t', partOf: (managed) => [forgone(managed), 1] },
  { name: 'catch_forgone', partOf: (managed) => [forgone(managed), managed.path.catch_with_truth_t.truth] },
  {
    name: 'years_closed',
    partOf: ({ path, catches }) => [path.catch_t.filter(({ estimate }) => estimate === 0).length, catches.length],
  },
  { name: 'mean_tags', partOf: ({ path, history }) => [mean(path.tags.slice(history).map(({ truth }) => truth)), 1] },
  { name: 'biomass_bias', partOf: ({ path }) => errorsOf(path.vulnerable_biomass) },
  { name: 'status_bias', partOf: ({ path }) => errorsOf(path.status) },
  {
    name: 'failed_assessments',
    partOf({ path }: Managed): Part {
      const verdicts = path.catch_t.filter(({ status }) => status !== NOT_ASSESSED);
      return [verdicts.filter(({ status }) => status !== 'ok').length, verdicts.length];
    },
  },
];

export function partsOf(path: Path, history: number): Part[] {
  const [status, catches] = [path.status, path.catch_t].map((all) => all.slice(history).map(({ truth }) => truth));
  return MEASURES.map(({ partOf }) => partOf({ path, status, catches, history }));
}

/** Estimate over truth, less 1. NaN where there is no estimate. */
export function relativeError({ estimate, truth }: Result): number {
  return Number.isFinite(estimate / truth) ? estimate / truth - 1 : NaN;
}

function errorsOf(results: readonly Result[]): Part {
  const errors = results.map(relativeError).filter(Number.isFinite);
  return [sum(errors), errors.length];
}

/** A measure's parts, in the order of the replicates. */
export interface Sample {
  readonly amounts: readonly number[];
  readonly weights: readonly number[];
}

export function valueOf({ isMedian }: Measure, sample: Sample): { value: number; mcse: number } {
  if (!isMedian) return { value: ratioOf(sample), mcse: errorOfMean(influencesOf(sample)) };
  const sorted = Float64Array.from(sample.amounts).sort();
  return { value: quantileOfSorted(sorted, 0.5), mcse: medianError(sorted) };
}

/** The two samples are of the same replicates. Medians are resampled together, since they have no such formula. */
export function differenceOf(measure: Measure, ours: Sample, theirs: Sample): { difference: number; mcse: number } {
  const difference = valueOf(measure, ours).value - valueOf(measure, theirs).value;
  if (!measure.isMedian) {
    const other = influencesOf(theirs);
    return { difference, mcse: errorOfMean(influencesOf(ours).map((influence, at) => influence - other[at])) };
  }
  const size = ours.amounts.length;
  const [ourMedian, theirMedian] = [ours, theirs].map(({ amounts }) => weightedMedianOf(amounts));
  const spread = new Moments();
  const counts = new Uint32Array(size);
  const random = randomAt(0, 0, RESAMPLING_STREAM);
  for (let resample = 0; resample < RESAMPLES && size > 1; resample++) {
    counts.fill(0);
    for (let drawn = 0; drawn < size; drawn++) counts[Math.floor(random() * size)]++;
    spread.add(ourMedian(counts) - theirMedian(counts));
  }
  return { difference, mcse: spread.standardDeviation };
}

function ratioOf({ amounts, weights }: Sample): number {
  return sum(weights) > 0 ? sum(amounts) / sum(weights) : NaN;
}

/** By the delta method, a ratio of sums errs as the mean of (amount − ratio × weight) / mean weight. */
function influencesOf(sample: Sample): number[] {
  const [ratio, weight] = [ratioOf(sample), mean(sample.weights)];
  return sample.amounts.map((amount, at) => (amount - ratio * sample.weights[at]) / weight);
}

function errorOfMean(values: readonly number[]): number {
  const moments = new Moments();
  for (const value of values) moments.add(value);
  return moments.standardError;
}

/** The median of `values` when each is taken `counts` times, which add up to their number. */
function weightedMedianOf(values: readonly number[]): (counts: Uint32Array) => number {
  const order = tabulate(values.length, (at) => at).sort((a, b) => values[a] - values[b]);
  const ranks = [Math.floor((values.length - 1) / 2), Math.floor(values.length / 2)];
  return (counts) => {
    let [at, passed] = [0, counts[order[0]]];
    return mean(
      ranks.map((rank) => {
        while (passed <= rank) passed += counts[order[++at]];
        return values[order[at]];
      }),
    );
  };
}
