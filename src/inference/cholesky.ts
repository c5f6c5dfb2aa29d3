/** A square matrix, row by row. */
export type Square = readonly Float64Array[];

export function squareOf(size: number): Float64Array[] {
  const elements = new Float64Array(size * size);
  return Array.from({ length: size }, (_, row) => elements.subarray(row * size, (row + 1) * size));
}

/** Solves equations in part of a symmetric matrix, in storage of its own, since a fit does so at every iteration. */
export class Cholesky {
  private readonly factor: Square;
  private indices: readonly number[] = [];

  constructor(size: number) {
    this.factor = squareOf(size);
  }

  /**
   * Factors the rows and columns at `indices`, with `ridge` added to the diagonal. False unless that part is positive
   * definite, with every pivot more than `smallestPivot` times its diagonal element.
   */
  decompose(matrix: Square, indices: readonly number[], ridge = 0, smallestPivot = 0): boolean {
    this.indices = indices;
    for (let row = 0; row < indices.length; row++) {
      const source = matrix[indices[row]];
      const own = this.factor[row];
      for (let column = 0; column < row; column++) {
        const other = this.factor[column];
        own[column] = (source[indices[column]] - dotOfFirst(column, own, other)) / other[column];
      }
      const diagonal = source[indices[row]] + ridge;
      const pivot = diagonal - dotOfFirst(row, own, own);
      if (!(pivot > smallestPivot * Math.abs(diagonal))) return false;
      own[row] = Math.sqrt(pivot);
    }
    return true;
  }

  /** x with A·x = `right` at the factored indices, and 0 elsewhere. */
  solve(right: ArrayLike<number>): number[] {
    const { factor, indices } = this;
    const partial: number[] = [];
    for (let row = 0; row < indices.length; row++) {
      let rest = right[indices[row]];
      for (let column = 0; column < row; column++) rest -= factor[row][column] * partial[column];
      partial.push(rest / factor[row][row]);
    }
    const solution = new Array<number>(factor.length).fill(0);
    for (let row = indices.length - 1; row >= 0; row--) {
      const own = factor[row];
      const value = partial[row] / own[row];
      for (let column = 0; column < row; column++) partial[column] -= own[column] * value;
      solution[indices[row]] = value;
    }
    return solution;
  }

  /** The inverse of the factored part, with zeros in the other rows and columns. */
  inverse(): Square {
    const inverse = squareOf(this.factor.length);
    for (const index of this.indices) {
      inverse[index][index] = 1;
      inverse[index].set(this.solve(inverse[index]));
    }
    return inverse;
  }
}

function dotOfFirst(count: number, left: Float64Array, right: Float64Array): number {
  let total = 0;
  for (let index = 0; index < count; index++) total += left[index] * right[index];
  return total;
}
