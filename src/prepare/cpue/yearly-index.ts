// From a fitted model to an index for each year.
import { dot, mean, sumOver, tabulate, zeros } from '../../statistics/vectors.js';
import { type Figure, insufficient } from '../estimation.js';
import type { Cell, Design } from './design.js';
import { fillEmptyCells } from './empty-cells.js';
import type { LinearFit } from './least-squares.js';

export type Index = readonly ({ readonly year: number } & Figure)[];

interface Summing {
  /** What was added to CPUE before the fit. */
  readonly delta?: number;
  readonly areas?: ReadonlyMap<string, number>;
  /** Whether a combination of year, month and area is fitted as having no fish. */
  readonly isBarren?: (cell: Cell) => boolean;
  /** By the level of `year`. A year in which nothing was caught has no index. */
  readonly hasCatch: readonly boolean[];
}

/** The index adds up over these. Any other factor is held at its median effect. */
export const SUMMED = ['year', 'month', 'area'];

/** Sums exp(fitted) − δ over areas, by their sizes, and over months. Undefined if that is not above 0 in some year. */
export function yearlyIndex(design: Design, fit: LinearFit, summing: Summing): Index | undefined {
  const filled = fillEmptyCells(design, fit);
  const totals = yearlyTotals(design, filled.coefficients, summing).filter((_, at) => summing.hasCatch[at]);
  const years = relativeToMean(totals);
  const isArbitrary = years.some(({ slopes }) => filled.isArbitrary(slopes));
  if (!isArbitrary && totals.some(({ value }) => !(value > 0))) return undefined;
  let next = 0;
  return design.levels.year.map(Number).map((year, at) => {
    if (isArbitrary || !summing.hasCatch[at]) return { year, estimate: NaN, se: NaN };
    const { value, slopes } = years[next++];
    const inFit = filled.slopesInFit(slopes);
    const products = fit.covariance.map((row) => dot(row, inFit));
    return { year, estimate: value, se: Math.sqrt(dot(inFit, products)) };
  });
}

/** A function of the coefficients, and its slope in each. */
interface Sloped {
  readonly value: number;
  readonly slopes: readonly number[];
}

function yearlyTotals(
  design: Design,
  coefficients: readonly number[],
  { delta = 0, areas, isBarren }: Summing,
): Sloped[] {
  const { terms, levels } = design;
  const sizes = levels.area?.map((area) =>
    areas ? (areas.get(area) ?? insufficient(`area "${area}" has no size`, 'Add it to the areas')) : 1,
  );
  const effectOf = (columns: readonly number[]): number => sumOver(columns, (column) => coefficients[column]);
  const summedTerms = terms.filter((term) => term.every((factor) => SUMMED.includes(factor)));
  const held = Object.keys(levels).filter((factor) => !SUMMED.includes(factor));

  /** The columns of the middle level or two of a factor, each with its weight. */
  const atMedian = (factor: string, cell: Cell): (readonly [column: number, weight: number])[] => {
    const own = terms.filter((term) => term.includes(factor));
    const ranked = tabulate(levels[factor].length, (level) => design.columns({ ...cell, [factor]: level }, own)).sort(
      (a, b) => effectOf(a) - effectOf(b),
    );
    return [...ranked[(ranked.length - 1) >> 1], ...ranked[ranked.length >> 1]].map((column) => [column, 0.5]);
  };

  return levels.year.map((_, year) => {
    const slopes = zeros(coefficients.length);
    const value = sumOver(design.cells(['month', 'area'].filter((factor) => factor in levels)), (within) => {
      const cell: Cell = { ...within, year };
      const row = [
        ...[0, ...design.columns(cell, summedTerms)].map((column) => [column, 1] as const),
        ...held.flatMap((factor) => atMedian(factor, cell)),
      ];
      const size = isBarren?.(cell) ? 0 : (sizes?.[cell.area] ?? 1);
      const fitted = Math.exp(sumOver(row, ([column, weight]) => weight * coefficients[column]));
      for (const [column, weight] of row) slopes[column] += size * fitted * weight;
      return size * (fitted - delta);
    });
    return { value, slopes };
  });
}

function relativeToMean(years: readonly Sloped[]): Sloped[] {
  const centre = mean(years.map(({ value }) => value));
  const centreSlopes = years[0].slopes.map((_, column) => mean(years.map(({ slopes }) => slopes[column])));
  return years.map(({ value, slopes }) => ({
    value: value / centre,
    slopes: slopes.map((slope, column) => (slope - (value / centre) * centreSlopes[column]) / centre),
  }));
}
