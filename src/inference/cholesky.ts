import { tabulate, zeros } from '../statistics/vectors.js';

/** A square matrix, row by row. */
export type Square = readonly Float64Array[];

export function squareOf(size: number): Float64Array[] {
  const { buffer, BYTES_PER_ELEMENT } = new Float64Array(size * size);
  return tabulate(size, (row) => new Float64Array(buffer, row * size * BYTES_PER_ELEMENT, size));
}

/** Solves equations in part of a symmetric matrix, in storage of its own, since a fit does so at every iteration. */
export class Cholesky {
  /** The lower triangle of L, row by row in a square, but with the inverse of each diagonal element. */
  private readonly factor: Float64Array;
  private indices: readonly number[] = [];

  constructor(private readonly size: number) {
    this.factor = new Float64Array(size * size);
  }

  /**
   * Factors the rows and columns at `indices`, with `ridge` added to the diagonal. False unless that part is positive
   * definite, with every pivot more than `smallestPivot` times its diagonal element.
   */
  decompose(matrix: Square, indices: readonly number[], ridge = 0, smallestPivot = 0): boolean {
    const { factor, size } = this;
    this.indices = indices;
    for (let row = 0, own = 0; row < indices.length; row++, own += size) {
      const source = matrix[indices[row]];
      const diagonal = source[indices[row]] + ridge;
      let pivot = diagonal;
      for (let column = 0, other = 0; column < row; column++, other += size) {
        let rest = source[indices[column]];
        for (let at = 0; at < column; at++) rest -= factor[own + at] * factor[other + at];
        const element = (factor[own + column] = rest * factor[other + column]);
        pivot -= element * element;
      }
      if (!(pivot > smallestPivot * Math.abs(diagonal))) return false;
      factor[own + row] = 1 / Math.sqrt(pivot);
    }
    return true;
  }

  /** x with A·x = `right` at the factored indices, and 0 elsewhere. */
  solve(right: ArrayLike<number>): number[] {
    const { factor, size, indices } = this;
    const partial = zeros(indices.length);
    for (let row = 0, own = 0; row < indices.length; row++, own += size) {
      let rest = right[indices[row]];
      for (let column = 0; column < row; column++) rest -= factor[own + column] * partial[column];
      partial[row] = rest * factor[own + row];
    }
    const solution = zeros(size);
    for (let row = indices.length - 1, own = row * size; row >= 0; row--, own -= size) {
      const value = partial[row] * factor[own + row];
      for (let column = 0; column < row; column++) partial[column] -= factor[own + column] * value;
      solution[indices[row]] = value;
    }
    return solution;
  }

  /** The inverse of the factored part, with zeros in the other rows and columns. */
  inverse(): Square {
    const inverse = squareOf(this.size);
    for (const index of this.indices) {
      inverse[index][index] = 1;
      inverse[index].set(this.solve(inverse[index]));
    }
    return inverse;
  }
}
