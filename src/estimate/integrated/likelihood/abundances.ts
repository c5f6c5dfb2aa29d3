// Indices and abundances at length: lognormal observations of q times something in the model.
import { type Vector, concat, sumOf } from '../../../inference/tape/vector.js';
import type { Catchability, Series } from '../description.js';
import { type Inputs, named } from '../model/inputs.js';
import type { Population } from '../model/population.js';
import type { Recording } from '../model/recording.js';
import { biomassOf, numbersAtLength, numbersOf, sampled } from '../model/samples.js';
import { priorTerms } from '../model/terms.js';
import { lengthColumns } from './columns.js';
import { FLOOR, type RecordedSeries, yearOf } from './series.js';

export interface RecordedCatchability {
  readonly name: string;
  readonly q: Vector;
  /** The q that fits best, whatever the other parameters are. */
  readonly bestQ: Vector;
  readonly series: readonly RecordedSeries[];
}

const LEAST_CV = 1e-6;

/** A series before q is known. */
interface Unscaled extends Omit<RecordedSeries, 'parts'> {
  /** 1 where there is an observation, else 0. */
  readonly present: Vector;
  readonly sigma: Vector;
  /** ln(o / e) */
  readonly logRatio: Vector;
}

/** ln σ + ½(ln(o / qe)/σ + σ/2)² with σ² = ln(1 + cv²), for each series that shares a catchability. */
export function recordAbundances(
  recording: Recording,
  population: Population,
  catchability: Catchability,
): RecordedCatchability {
  const { name } = catchability;
  const unscaled = recording.description.series
    .filter((series) => series.catchability === name)
    .map((series) => compare(recording, population, series));
  const logUniform = 'nuisance' in catchability && catchability.nuisance.logUniform;
  const lognormal = 'nuisance' in catchability ? catchability.nuisance.lognormal : undefined;
  const bestQ = bestLogQ(unscaled, logUniform, lognormal).exp();
  const q =
    'q' in catchability
      ? recording.parameters.vectorOf(catchability.q)
      : bestQ.max(catchability.nuisance.lower).min(catchability.nuisance.upper);
  const logQ = q.log();
  if (logUniform) recording.terms.push({ name: `prior.q.${name}`, kind: 'prior', isLogUniform: true, value: logQ });
  if (lognormal) recording.terms.push(...priorTerms([{ name: `q.${name}`, value: q, prior: lognormal }]));

  const series = unscaled.map(({ present, sigma, logRatio, expected, ...rest }) => {
    const deviates = logRatio.minus(logQ).over(sigma).plus(sigma.times(0.5));
    return {
      ...rest,
      expected: expected.times(q),
      parts: [sigma.log().times(present), deviates.squared().times(present.times(0.5))],
    };
  });
  return { name, q, bestQ, series };
}

/**
 * ln q = (n/2 + Σ ln(o/e)/σ²) / Σ σ⁻². A log-uniform prior on q takes 1 from the numerator. A lognormal one, of mean μ
 * and log-scale variance v, adds (ln μ)/v − 3/2 to the numerator and 1/v to the denominator.
 */
function bestLogQ(series: readonly Unscaled[], logUniform: boolean, prior?: { mean: number; sigma: number }): Vector {
  const weights = series.map(({ present, sigma }) => present.over(sigma.squared()));
  const weighted = series.map(({ present, logRatio }, index) =>
    logRatio.dot(weights[index]).plus(present.sum().times(0.5)),
  );
  return sumOf(weighted)
    .minus(prior ? 1.5 - Math.log(prior.mean) / prior.sigma ** 2 : Number(logUniform))
    .over(
      sumOf(weights.map((each) => each.sum()))
        .plus(prior ? prior.sigma ** -2 : 0)
        .max(1e-2),
    );
}

function compare(recording: Recording, population: Population, series: Series): Unscaled {
  const { name, sampling, floor = FLOOR, processError } = series;
  const { dataVectors, schedules, shape } = recording;
  const index = shape.indices?.find((each) => each.name === name);
  const { years } = index ?? named(shape.abundancesAtLength, name);
  const columns = index ? [{}] : lengthColumns(recording);
  const samples = years.map((year) => sampled(recording, yearOf(population, year), sampling));
  const expected = !index
    ? numbersAtLength(schedules, samples)
    : concat(
        samples.map((fish) => (index.measure === 'biomass' ? biomassOf(schedules, fish, fish) : numbersOf(fish).sum())),
      );

  const observed = dataVectors.add(expected.length, (inputs) => cellsOf(inputs, name).map(({ value }) => value));
  const cvs = dataVectors.add(expected.length, (inputs) => cellsOf(inputs, name).map(({ cv }) => cv));
  const present = cvs.isAtLeast(Number.MIN_VALUE);
  const precision =
    processError === undefined
      ? cvs
      : cvs.squared().plus(recording.parameters.vectorOf(processError).squared()).sqrt().times(present);
  const sigma = precision.plus(present.from(1)).squared().plus(1).log().sqrt();
  const logObserved = dataVectors.add(expected.length, (inputs) =>
    cellsOf(inputs, name).map(({ value, cv }) => (cv > 0 ? Math.log(value) : 0)),
  );
  const logRatio = logObserved.minus(expected.weightedLog(1, floor));
  return {
    name,
    kind: index ? 'index' : 'abundance_at_length',
    years,
    columns,
    observed,
    expected,
    precision,
    present,
    sigma,
    logRatio,
  };
}

/** Observations of no fish, and missing ones, have no lognormal likelihood: their CV here is 0. */
function cellsOf({ observations, weights }: Inputs, name: string): { value: number; cv: number }[] {
  const index = observations.indices?.find((each) => each.name === name);
  const atLength = observations.abundancesAtLength?.find((each) => each.name === name);
  const cvs = index?.cvs ?? atLength?.cvs.flat() ?? [];
  return (index?.values ?? atLength?.numbers.flat() ?? []).map((value, cell) => {
    const cv = Math.hypot(cvs[cell], weights[name]?.processError ?? 0);
    return { value, cv: value > 0 && cv > 0 ? Math.max(cv, LEAST_CV) : 0 };
  });
}
