import { type Vector, concat } from '../../../inference/tape/vector.js';
import { yearsIn } from '../../../input/fields.js';
import type { Composition } from '../../../observations/observations.js';
import type { Series } from '../description.js';
import { type Inputs, named } from '../model/inputs.js';
import type { Population } from '../model/population.js';
import type { Recording } from '../model/recording.js';
import { ALMOST_NO_FISH } from '../model/releases.js';
import { type Fish, numbersAtLength, numbersOf, sampled } from '../model/samples.js';
import type { When } from '../model/schedules.js';
import { forEachSex, lengthColumns, readingMatrix } from './columns.js';
import { type Column, FLOOR, type RecordedSeries, yearOf } from './series.js';

/** Multinomial: −ln N! + Σ [ln (N·o)! − N·o·ln Z(e)] (Mormede et al. 2014, equation B2). */
export function recordComposition(
  recording: Recording,
  population: Population,
  series: Series,
  shape: Composition,
): RecordedSeries {
  const { name, years, classes } = shape;
  const samples = years.map((year) => sampled(recording, yearOf(population, year), series.sampling));
  const { columns, numbers } =
    classes === 'length'
      ? atLength(recording, samples, shape, series)
      : atAge(recording, samples, shape, classes, series);
  const expected = concat(
    numbers.blocks(columns.length).map((row) => row.times(row.sum().plus(ALMOST_NO_FISH).into(1))),
  );

  const rows = [...years.keys()];
  const dataOf = ({ observations }: Inputs): Composition => named(observations.compositions, name);
  const sizeOf = (row: number, inputs: Inputs): number =>
    dataOf(inputs).sampleSizes[row] * (inputs.weights[name]?.multiplier ?? 1);
  const observed = recording.dataVectors.rows(rows, columns.length, (row, inputs) =>
    sizeOf(row, inputs) > 0 ? pooledTo(columns.length, dataOf(inputs).proportions[row]) : 0,
  );
  const precision = recording.dataVectors.rows(rows, columns.length, sizeOf);
  const counts = observed.times(precision);
  const parts = [
    recording.dataVectors.rows(rows, 1, sizeOf).plus(1).logGamma().negated(),
    counts.plus(1).logGamma(),
    expected.weightedLog(counts.from(0), series.floor ?? FLOOR),
  ];
  return {
    name,
    kind: classes === 'length' ? 'length_composition' : 'age_composition',
    years,
    columns,
    observed,
    expected,
    precision,
    parts,
  };
}

/** A model of one sex takes a row that tells two apart as their sum. */
function pooledTo(width: number, row: readonly number[]): readonly number[] {
  return row.length === 2 * width ? row.slice(0, width).map((share, column) => share + row[width + column]) : row;
}

interface Expectation {
  readonly columns: readonly Column[];
  readonly numbers: Vector;
}

function atAge(
  recording: Recording,
  samples: readonly Fish[],
  { bySex }: Composition,
  { minAge, maxAge, plusGroup }: Exclude<Composition['classes'], 'length'>,
  series: Series,
): Expectation {
  const ages = yearsIn([minAge, maxAge]).map((age) => ({ age }));
  const columns = bySex ? forEachSex(recording, ages) : ages;
  const reading = readingMatrix(recording, columns, series, plusGroup ? maxAge : undefined);
  return { columns, numbers: reading.times(concat(samples.map(numbersOf))) };
}

function atLength(
  recording: Recording,
  samples: readonly (Fish & When)[],
  { bySex }: Composition,
  { lengthBins }: Series,
): Expectation {
  const { schedules, description } = recording;
  const sexes = description.sexes.map((_, wanted) => schedules.byClass((_, sex) => Number(sex === wanted)));
  const split = (fish: Fish & When): (Fish & When)[] =>
    sexes.map((only) => ({ ...fish, untagged: fish.untagged.times(only), tagged: fish.tagged?.times(only) }));
  const columns = lengthColumns(recording, lengthBins);
  return {
    columns: bySex ? forEachSex(recording, columns) : columns,
    numbers: numbersAtLength(schedules, bySex ? samples.flatMap(split) : samples, lengthBins),
  };
}
