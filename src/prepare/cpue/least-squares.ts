import { Cholesky, type Square, squareOf } from '../../inference/cholesky.js';
import { dot, sum, sumOver, tabulate, zeros } from '../../statistics/vectors.js';
import { insufficient } from '../estimation.js';

/** Responses that share a row of the design, given as the columns that are 1. */
interface Replicated {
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
  readonly residualSd: number;
  readonly adjustedRSquared: number;
}

/** A column with less than this share of its square left, after those before it, adds nothing. */
const ALIASED_BELOW = 1e-9;

/** By the normal equations, whose entries here are whole counts and so are exact. */
export function leastSquares(rows: readonly Replicated[], size: number): LinearFit {
  const [products, moments] = [squareOf(size), zeros(size)];
  for (const { columns, responses } of rows) {
    const total = sum(responses);
    for (const a of columns) {
      moments[a] += total;
      for (const b of columns) products[a][b] += responses.length;
    }
  }
  const estimable = independentColumns(products);
  const aliased = tabulate(size, (column) => column).filter((column) => !estimable.includes(column));
  const records = sumOver(rows, ({ responses }) => responses.length);
  if (records <= estimable.length) insufficient('there are no more hauls than coefficients', 'Use fewer terms');

  const cholesky = new Cholesky(size);
  cholesky.decompose(products, estimable);
  const coefficients = cholesky.solve(moments);
  const squaresAbout = (fitted: (columns: readonly number[]) => number): number =>
    sumOver(rows, ({ columns, responses }) => {
      const centre = fitted(columns);
      return sumOver(responses, (response) => (response - centre) ** 2);
    });
  const variance =
    squaresAbout((columns) => sumOver(columns, (column) => coefficients[column])) / (records - estimable.length);
  return {
    coefficients,
    covariance: cholesky.inverse().map((row) => row.map((value) => value * variance)),
    aliased,
    nullSpace: aliased.map((column) => cholesky.solve(products[column]).with(column, -1)),
    residualSd: Math.sqrt(variance),
    adjustedRSquared: 1 - variance / (squaresAbout(() => moments[0] / records) / (records - 1)),
  };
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
