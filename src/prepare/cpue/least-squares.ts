import { Cholesky, type Square, squareOf } from '../../inference/cholesky.js';
import { dot, sum, sumOver, tabulate, zeros } from '../../statistics/vectors.js';
import { insufficient } from '../estimation.js';

/** Responses that share a row of the design, given as the columns that are 1. */
export interface Replicated {
  readonly columns: readonly number[];
  readonly responses: readonly number[];
}

export interface LinearFit {
  /** Zero where `aliased`. */
  readonly coefficients: readonly number[];
  readonly covariance: Square;
  /** The columns that earlier ones already account for. */
  readonly aliased: readonly number[];
  /** For each of those, a change to the coefficients that leaves every fitted value as it was. */
  readonly nullSpace: readonly (readonly number[])[];
}

/** Which coefficients the rows can estimate. */
interface Rank extends Pick<LinearFit, 'aliased' | 'nullSpace'> {
  readonly estimable: readonly number[];
  /** The residual degrees of freedom. */
  readonly freedom: number;
  /** Of the unweighted normal equations. */
  readonly cholesky: Cholesky;
}

/** A column with less than this share of its square left, after those before it, adds nothing. */
const ALIASED_BELOW = 1e-9;

export function leastSquares(
  rows: readonly Replicated[],
  size: number,
): LinearFit & { readonly residualSd: number; readonly adjustedRSquared: number } {
  const { aliased, nullSpace, freedom, cholesky } = rankOf(rows, size);
  const moments = columnTotals(rows, size, (at) => sum(rows[at].responses));
  const records = sumOver(rows, ({ responses }) => responses.length);
  const coefficients = cholesky.solve(moments);
  const squaresAbout = (fitted: (columns: readonly number[]) => number): number =>
    sumOver(rows, ({ columns, responses }) => {
      const centre = fitted(columns);
      return sumOver(responses, (response) => (response - centre) ** 2);
    });
  const variance = squaresAbout((columns) => sumOver(columns, (column) => coefficients[column])) / freedom;
  return {
    coefficients,
    covariance: cholesky.inverse().map((row) => row.map((value) => value * variance)),
    aliased,
    nullSpace,
    residualSd: Math.sqrt(variance),
    adjustedRSquared: 1 - variance / (squaresAbout(() => moments[0] / records) / (records - 1)),
  };
}

/** From the normal equations, whose entries here are whole counts and so are exact. */
export function rankOf(rows: readonly Replicated[], size: number): Rank {
  const products = crossProducts(rows, size, (at) => rows[at].responses.length);
  const estimable = independentColumns(products);
  const aliased = tabulate(size, (column) => column).filter((column) => !estimable.includes(column));
  const freedom = sumOver(rows, ({ responses }) => responses.length) - estimable.length;
  if (freedom < 1) insufficient('there are no more hauls than coefficients', 'Use fewer terms');
  const cholesky = new Cholesky(size);
  cholesky.decompose(products, estimable);
  const nullSpace = aliased.map((column) => cholesky.solve(products[column]).with(column, -1));
  return { estimable, aliased, nullSpace, freedom, cholesky };
}

/** XᵀWX. */
export function crossProducts(rows: readonly Replicated[], size: number, weightOf: (row: number) => number): Square {
  const products = squareOf(size);
  rows.forEach(({ columns }, at) => {
    const weight = weightOf(at);
    for (const a of columns) for (const b of columns) products[a][b] += weight;
  });
  return products;
}

/** Xᵀv. */
export function columnTotals(rows: readonly Replicated[], size: number, valueOf: (row: number) => number): number[] {
  const totals = zeros(size);
  rows.forEach(({ columns }, at) => {
    const value = valueOf(at);
    for (const column of columns) totals[column] += value;
  });
  return totals;
}

/** In order, as R keeps them: a Cholesky decomposition that passes over each column whose pivot vanishes. */
function independentColumns(products: Square): number[] {
  const kept: number[] = [];
  const factor: number[][] = [];
  products.forEach((product, column) => {
    const row: number[] = [];
    factor.forEach((earlier, at) => row.push((product[kept[at]] - dot(row, earlier)) / earlier[at]));
    const pivot = product[column] - dot(row, row);
    if (pivot <= ALIASED_BELOW * product[column]) return;
    kept.push(column);
    factor.push([...row, Math.sqrt(pivot)]);
  });
  return kept;
}
