import { ageingError } from '../../../biology/schedules.js';
import { Matrix } from '../../../inference/tape/matrix.js';
import { constant } from '../../../inference/tape/vector.js';
import type { Series } from '../description.js';
import type { Recording } from '../model/recording.js';
import { NEGLIGIBLE } from '../model/schedules.js';
import type { Column } from './series.js';

export function lengthColumns({ shape }: Recording, lengthBins = shape.lengthBins): Column[] {
  const edges = lengthBins?.edgesCm ?? [];
  return edges.slice(0, lengthBins?.plusGroup ? edges.length : -1).map((lengthCm) => ({ lengthCm }));
}

/** All of the columns for the first sex, then all for the second. */
export function forEachSex({ description }: Recording, columns: readonly Column[]): Column[] {
  return description.sexes.flatMap((_, sex) => columns.map((column) => ({ ...column, sex })));
}

/** P(column | class): ageing error, and then the cut to the ages and sexes of the columns. */
export function readingMatrix(
  { schedules, description }: Recording,
  columns: readonly Column[],
  { ageingCv = 0, ageingExactBelow, ageingMatrix }: Series,
  plusAge?: number,
): Matrix {
  const { ages } = schedules;
  const readGivenTrue = ageingMatrix ?? ageingError(ages, ageingCv, ageingExactBelow);
  const chances = new Float64Array(columns.length * schedules.classes);
  columns.forEach(({ age, sex }, row) => {
    const read = [...ages.keys()].filter((index) => Math.min(ages[index], plusAge ?? Infinity) === age);
    const byAge = readGivenTrue.map((own) => read.reduce((total, index) => total + own[index], 0));
    const kept = byAge.map((chance) => (chance < NEGLIGIBLE ? 0 : chance));
    for (const each of sex === undefined ? description.sexes.keys() : [sex]) {
      chances.set(kept, row * schedules.classes + each * ages.length);
    }
  });
  return new Matrix(constant(chances), columns.length, schedules.classes);
}
