import { Operation, PANEL_ROWS } from './format.js';
import { type Vector, apply, constant } from './vector.js';

interface Panels {
  readonly values: Vector;
  /** Rows, columns, and then each panel's first stored column and number of them. */
  readonly layout: Int32Array;
}

/** A matrix that multiplies vectors. A constant one skips the zeros outside its band. */
export class Matrix {
  private packed?: Panels;
  private flipped?: Matrix;

  /** `values` lists the elements row by row. */
  constructor(
    readonly values: Vector,
    readonly rows: number,
    readonly columns: number,
  ) {
    if (rows * columns !== values.length) throw new RangeError(`${values.length} values are not ${rows} × ${columns}`);
  }

  static ofRows(rows: readonly (readonly number[])[]): Matrix {
    return new Matrix(constant(rows.flat()), rows.length, rows[0].length);
  }

  get transposed(): Matrix {
    if (!this.flipped) {
      const { rows, columns } = this;
      const indices = new Int32Array(rows * columns);
      for (let at = 0; at < indices.length; at++) indices[at] = (at % rows) * columns + Math.floor(at / rows);
      this.flipped = new Matrix(this.values.gather(indices), columns, rows);
      this.flipped.flipped = this;
    }
    return this.flipped;
  }

  /** The product with a vector, or with each of several laid end to end, which is faster than one at a time. */
  times(vectors: Vector): Vector {
    const count = vectors.length / this.columns;
    if (!Number.isInteger(count)) throw new RangeError(`${vectors.length} is no multiple of ${this.columns} columns`);
    const { values, layout } = (this.packed ??= this.pack());
    const transposedTimes = (others: Vector): Vector => this.transposed.times(others);
    return apply(count * this.rows, Operation.Product, [values, vectors], { table: layout, transposedTimes });
  }

  private pack(): Panels {
    const { rows, columns, values } = this;
    const { origin } = values;
    const layout = [rows, columns];
    const indices: number[] = [];
    for (let top = 0; top < rows; top += PANEL_ROWS) {
      const bottom = Math.min(rows, top + PANEL_ROWS);
      const isZero = (column: number): boolean => {
        if (origin.kind !== 'constant') return false;
        for (let row = top; row < bottom; row++) if (origin.values[row * columns + column] !== 0) return false;
        return true;
      };
      let [start, end] = [0, columns];
      while (start < end && isZero(start)) start++;
      while (start < end && isZero(end - 1)) end--;
      layout.push(start, end - start);
      for (let column = start; column < end; column++) {
        for (let row = top; row < top + PANEL_ROWS; row++) indices.push(row < bottom ? row * columns + column : -1);
      }
    }
    return { values: values.gather(indices), layout: Int32Array.from(layout) };
  }
}
