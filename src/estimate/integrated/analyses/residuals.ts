// How far observations lie from the model, in units of the error that the model allows them.
import { sigmaOfCv } from '../../../random/normal.js';
import { dot, sum } from '../../../statistics/vectors.js';
import type { Column } from '../likelihood/series.js';
import type { SeriesFit } from '../model.js';

/** One observation beside its expected value. */
export interface Cell extends Column {
  readonly year: number;
  readonly observed: number;
  readonly expected: number;
  /** As in `SeriesFit`. */
  readonly precision: number;
}

/** A year's composition, reduced to its mean age or length. */
interface MeanClass {
  readonly year: number;
  readonly observed: number;
  readonly expected: number;
  /** √(v/N), with v the variance of the expected composition. */
  readonly se: number;
}

export function isComposition({ kind }: Pick<SeriesFit, 'kind'>): boolean {
  return kind === 'age_composition' || kind === 'length_composition';
}

export function isLognormal({ kind }: Pick<SeriesFit, 'kind'>): boolean {
  return kind === 'index' || kind === 'abundance_at_length';
}

/** The cells that the likelihood counts. */
export function cellsOf({ years, columns, observed, expected, precision }: SeriesFit): Cell[] {
  return years.flatMap((year, row) =>
    columns.flatMap((column, at) =>
      precision[row][at] > 0
        ? [{ ...column, year, observed: observed[row][at], expected: expected[row][at], precision: precision[row][at] }]
        : [],
    ),
  );
}

/** Pearson's residual, or the normal deviate of a lognormal observation. NaN for a mean length at age. */
export function residualOf(kind: SeriesFit['kind'], cell: Cell, dispersion = 1): number {
  const { observed, expected, precision, lengthCm } = cell;
  if (kind === 'age_length') return NaN;
  if (isLognormal({ kind })) return Math.log(observed / expected) / sigmaOfCv(precision) + sigmaOfCv(precision) / 2;
  if (observed === expected) return 0;
  if (isComposition({ kind })) return (observed - expected) / Math.sqrt((expected * (1 - expected)) / precision);
  const chance = lengthCm === undefined ? 0 : expected / precision;
  return (observed - expected) / Math.sqrt(dispersion * expected * (1 - chance));
}

/** Each column's age, or the middle of its length bin. The last bin is taken to be as wide as the one before. */
export function classValues(columns: readonly Column[]): number[] {
  const edges = [...new Set(columns.flatMap(({ lengthCm }) => lengthCm ?? []))];
  return columns.map(({ age, lengthCm }) => {
    if (lengthCm === undefined) return age ?? 0;
    const closed = Math.min(edges.indexOf(lengthCm), edges.length - 2);
    return lengthCm + (closed < 0 ? 0 : (edges[closed + 1] - edges[closed]) / 2);
  });
}

/** Over both sexes, for each year that has a sample. */
export function meanClasses({ years, columns, observed, expected, precision }: SeriesFit): MeanClass[] {
  const values = classValues(columns);
  return years.flatMap((year, row) => {
    const [centre, size] = [dot(values, expected[row]), precision[row][0]];
    const spread = sum(values.map((value, at) => expected[row][at] * (value - centre) ** 2));
    if (!(size > 0 && spread > 0)) return [];
    const mean = dot(values, observed[row]) / sum(observed[row]);
    return [{ year, observed: mean, expected: centre, se: Math.sqrt(spread / size) }];
  });
}

/** Observed and expected values added up over the cells that share a key. */
export function totalsBy(
  cells: readonly Cell[],
  keyOf: (cell: Cell) => number,
): { key: number; observed: number; expected: number }[] {
  const totals = new Map<number, { key: number; observed: number; expected: number }>();
  for (const cell of cells) {
    const key = keyOf(cell);
    const { observed = 0, expected = 0 } = totals.get(key) ?? {};
    totals.set(key, { key, observed: observed + cell.observed, expected: expected + cell.expected });
  }
  return [...totals.values()].sort((a, b) => a.key - b.key);
}
