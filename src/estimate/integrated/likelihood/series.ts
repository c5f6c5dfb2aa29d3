import type { Vector } from '../../../inference/tape/vector.js';
import type { Population, Year } from '../model/population.js';

type SeriesKind =
  'age_composition' | 'length_composition' | 'index' | 'abundance_at_length' | 'age_length' | 'recaptures';

/** The δ of Z(x), as in Casal2. */
export const FLOOR = 1e-11;

/** What a column of a series stands for. An index, or recaptures as totals, has one column with none of these. */
export interface Column {
  readonly sex?: number;
  readonly age?: number;
  /** The lower edge of a bin. */
  readonly lengthCm?: number;
}

/** A series on the tape. Each vector holds a row of columns for each year. */
export interface RecordedSeries {
  readonly name: string;
  readonly kind: SeriesKind;
  readonly years: readonly number[];
  readonly columns: readonly Column[];
  readonly observed: Vector;
  readonly expected: Vector;
  /** As weighted: the year's sample size, the cell's CV, the fish measured, or the fish scanned. 0 where unobserved. */
  readonly precision: Vector;
  /** Their elements add up to minus the log-likelihood. Each divides evenly among the years. */
  readonly parts: readonly Vector[];
}

export function yearOf({ years }: Population, year: number): Year {
  const found = years[year - years[0].year];
  if (!found) throw new RangeError(`An observation of ${year} lies outside the years of the model`);
  return found;
}
