import { ageingError } from '../../../biology/schedules.js';
import { Matrix } from '../../../inference/tape/matrix.js';
import type { Recording } from '../model/recording.js';
import { NEGLIGIBLE } from '../model/schedules.js';
import type { Column } from './series.js';

export function lengthColumns({ shape: { lengthBins } }: Recording): Column[] {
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
  ageingCv = 0,
  plusAge?: number,
): Matrix {
  const { ages } = schedules;
  const readGivenTrue = ageingError(ages, ageingCv);
  const chance = ({ age }: Column, chances: readonly number[]): number =>
    chances.reduce(
      (total, value, read) =>
        Math.min(ages[read], plusAge ?? Infinity) === age && value >= NEGLIGIBLE ? total + value : total,
      0,
    );
  return Matrix.ofRows(
    columns.map((column) =>
      description.sexes.flatMap((_, sex) =>
        readGivenTrue.map((chances) => ((column.sex ?? sex) === sex ? chance(column, chances) : 0)),
      ),
    ),
  );
}
