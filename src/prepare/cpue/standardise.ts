// The standardisation of Brandão et al. (2002), Appendix 1.
import { groupBy } from '../../statistics/groups.js';
import { dot, mean, sumOver, tabulate, zeros } from '../../statistics/vectors.js';
import { type Figure, insufficient } from '../estimation.js';
import { type Cell, Design, termsOf } from './design.js';
import { fillEmptyCells } from './empty-cells.js';
import { leastSquares } from './least-squares.js';

/** `cpue`, and a level of each factor under its name. */
export type CpueRecord = { readonly cpue: number } & Readonly<Record<string, string | number>>;

interface CpueOptions {
  /** Such as `vessel + year * area`. */
  readonly terms: string;
  /** The size of each level of `area`. By default they are equal. */
  readonly areas?: ReadonlyMap<string, number>;
  /** Added to CPUE before taking logs. By default, a tenth of its mean. */
  readonly delta?: number;
}

interface CpueFit {
  readonly delta: number;
  readonly residual_sd: number;
  readonly adjusted_r_squared: number;
  /** As R's lm gives them: NaN where the data cannot estimate one. */
  readonly coefficients: readonly ({ readonly name: string } & Figure)[];
  /** Scaled to a mean of 1. NaN in every year if the years cannot be compared. */
  readonly index: readonly ({ readonly year: number } & Figure)[];
  /** The combinations in an interaction that have no hauls. */
  readonly empty_cells: readonly string[];
  /** A factor with so many numbers for levels that it may be a measurement, such as depth. */
  readonly seems_continuous?: string;
}

/** The index adds up over these. Any other factor is held at its median effect. */
const SUMMED = ['year', 'month', 'area'];

const MOST_MEASURED_LEVELS = 30;

/** Fits ln(CPUE + δ) by least squares, and sums exp(fitted) − δ over areas, by their sizes, and over months. */
export function standardiseCpue(
  records: readonly CpueRecord[],
  { terms: formula, areas, delta: given }: CpueOptions,
): CpueFit {
  const terms = termsOf(formula);
  const factors = terms.flatMap((term) => (term.length === 1 ? term : []));
  const unsupported = terms.find((term) => term.length === 2 && !term.some((factor) => SUMMED.includes(factor)));
  if (unsupported)
    insufficient(`${unsupported.join(':')} has no part in an index`, 'Give interactions with year, month or area only');
  const delta = given ?? sumOver(records, ({ cpue }) => cpue) / records.length / 10;
  if (!records.some(({ cpue }) => cpue > 0)) insufficient('no haul caught anything', 'Give hauls with a catch');
  if (records.some(({ cpue }) => !(cpue + delta > 0)))
    insufficient('some hauls caught nothing, so their log is undefined', 'Give a delta above 0');

  const groups = [...groupBy(records, (record) => factors.map((factor) => record[factor]).join('\n')).values()];
  const design = new Design(
    terms,
    Object.fromEntries(factors.map((factor) => [factor, levelsOf(groups.map(([record]) => record[factor]))])),
  );
  const continuous = factors.find((factor) => {
    const levels = design.levels[factor];
    return (
      factor !== 'year' &&
      levels.length > MOST_MEASURED_LEVELS &&
      levels.every((level) => Number.isFinite(Number(level)))
    );
  });
  const indices = factors.map((factor) => new Map(design.levels[factor].map((level, index) => [level, index])));
  const cells = groups.map(([record]): Cell =>
    Object.fromEntries(factors.map((factor, at) => [factor, indices[at].get(String(record[factor])) as number])),
  );
  const fit = leastSquares(
    groups.map((group, at) => ({
      columns: [0, ...design.columns(cells[at])],
      responses: group.map(({ cpue }) => Math.log(cpue + delta)),
    })),
    design.names.length,
  );

  const filled = fillEmptyCells(design, fit);
  const years = relativeToMean(yearlyTotals(design, filled.coefficients, delta, areas));
  const isArbitrary = years.some(({ slopes }) => filled.isArbitrary(slopes));
  return {
    delta,
    residual_sd: fit.residualSd,
    adjusted_r_squared: fit.adjustedRSquared,
    coefficients: design.names.map((name, column) =>
      fit.aliased.includes(column)
        ? { name, estimate: NaN, se: NaN }
        : { name, estimate: fit.coefficients[column], se: Math.sqrt(fit.covariance[column][column]) },
    ),
    index: years.map(({ value, slopes }, at) => {
      const inFit = filled.slopesInFit(slopes);
      const se = Math.sqrt(
        dot(
          inFit,
          fit.covariance.map((row) => dot(row, inFit)),
        ),
      );
      return {
        year: Number(design.levels.year[at]),
        ...(isArbitrary ? { estimate: NaN, se: NaN } : { estimate: value, se }),
      };
    }),
    empty_cells: emptyCells(design, cells),
    seems_continuous: continuous,
  };
}

/** In order of size if all are numbers, and otherwise of the alphabet. */
function levelsOf(values: readonly (string | number)[]): string[] {
  const levels = [...new Set(values.map(String))];
  return levels.every((level) => Number.isFinite(Number(level)))
    ? levels.sort((a, b) => Number(a) - Number(b))
    : levels.sort((a, b) => a.localeCompare(b, 'en'));
}

/** A function of the coefficients, and its slope in each. */
interface Sloped {
  readonly value: number;
  readonly slopes: readonly number[];
}

function yearlyTotals(
  design: Design,
  coefficients: readonly number[],
  delta: number,
  areas?: ReadonlyMap<string, number>,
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
      const size = sizes?.[cell.area] ?? 1;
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

function emptyCells(design: Design, fished: readonly Cell[]): string[] {
  return design.terms.flatMap((term) => {
    const nameOf = (cell: Cell): string =>
      term.map((factor) => `${factor} ${design.levels[factor][cell[factor]]}`).join(' × ');
    const seen = new Set(term.length === 2 ? fished.map(nameOf) : []);
    return term.length === 2
      ? design
          .cells(term)
          .map(nameOf)
          .filter((name) => !seen.has(name))
      : [];
  });
}
