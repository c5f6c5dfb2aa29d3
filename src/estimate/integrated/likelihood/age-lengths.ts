import { type Vector, concat } from '../../../inference/tape/vector.js';
import type { AgeLengthSample } from '../../../observations/observations.js';
import { clamp } from '../../../statistics/scalars.js';
import { zeros } from '../../../statistics/vectors.js';
import type { Series } from '../description.js';
import { type Inputs, named } from '../model/inputs.js';
import type { Population } from '../model/population.js';
import type { Recording } from '../model/recording.js';
import { numbersOf, sampled } from '../model/samples.js';
import { forEachSex, readingMatrix } from './columns.js';
import { type RecordedSeries, yearOf } from './series.js';

/** Added to every class of a sample, so that an age of which the model expects no fish still has a length. */
const TRACE_OF_FISH = 1e-12;

/**
 * Length given sex and age read is normal: Σ ln σ + ½((l − μ)/σ)². With ageing error, μ and σ are those of the mixture
 * of true ages that the model expects among the fish read as that age.
 */
export function recordAgeLengths(
  recording: Recording,
  population: Population,
  series: Series,
  { name, years }: AgeLengthSample,
): RecordedSeries {
  const { schedules, dataVectors } = recording;
  const columns = forEachSex(
    recording,
    schedules.ages.map((age) => ({ age })),
  );
  const reading = readingMatrix(recording, columns, series);
  const samples = years.map((year) => sampled(recording, yearOf(population, year), series.sampling));
  const numbers = samples.map((fish) => numbersOf(fish).plus(TRACE_OF_FISH));
  const read = reading.times(concat(numbers));
  const averaged = (byClass: Vector): Vector =>
    reading.times(concat(numbers.map((each) => each.times(byClass)))).over(read);
  const { means, deviations } = schedules.lengths({ step: samples[0].step, tagged: false });
  const expected = averaged(means);
  const variance = averaged(means.squared().plus(deviations.squared())).minus(expected.squared());

  const [counts, lengths, squares] = [0, 1, 2].map((power) =>
    dataVectors.rows([...years.keys()], columns.length, (row, inputs) =>
      sumsOfPowers(recording, inputs, name, row, power),
    ),
  );
  const multiplier = dataVectors.add(1, ({ weights }) => [weights[name]?.multiplier ?? 1]);
  const observed = lengths.over(counts.max(1));
  const squaredErrors = squares.minus(lengths.times(observed)).plus(observed.minus(expected).squared().times(counts));
  const parts = [variance.weightedLog(counts).plus(squaredErrors.over(variance)).times(multiplier.times(0.5))];
  return { name, kind: 'age_length', years, columns, observed, expected, precision: counts.times(multiplier), parts };
}

/** Σ length^power, by class. Ages past either end of the model's count as that end. */
function sumsOfPowers(
  { schedules, description }: Recording,
  { observations }: Inputs,
  name: string,
  row: number,
  power: number,
): number[] {
  const [youngest, oldest] = description.ages;
  const sums = zeros(schedules.classes);
  for (const { sex, age, lengthCm } of named(observations.ageLengthSamples, name).fish[row]) {
    const ageIndex = clamp(Math.round(age), youngest, oldest) - youngest;
    sums[Math.min(sex, description.sexes.length - 1) * schedules.ages.length + ageIndex] += lengthCm ** power;
  }
  return sums;
}
