import { clamp } from '../statistics/scalars.js';
import { sum } from '../statistics/vectors.js';

/** A chance as a kernel takes it: the event happens when a 32-bit random word is below this. */
export function threshold(chance: number): number {
  return clamp(Math.round(chance * 2 ** 32), 0, 2 ** 32 - 1);
}

/**
 * Walker's alias tables, built by Vose's (1991) method: for each row and column, a threshold and an alias.
 * To draw, multiply a random word by the number of columns. The upper half of the product is a column: keep it if the
 * lower half is below its threshold, and otherwise take its alias.
 */
export function aliasTables(rows: readonly (readonly number[])[]): Uint32Array {
  const columns = rows[0].length;
  const tables = new Uint32Array(2 * rows.length * columns);
  rows.forEach((weights, row) => {
    const enter = (column: number, keep: number, alias: number): void => {
      const at = 2 * (row * columns + column);
      tables[at] = threshold(keep);
      tables[at + 1] = alias;
    };
    const scale = columns / sum(weights);
    const heights = weights.map((weight) => weight * scale);
    const short: number[] = [];
    const tall: number[] = [];
    heights.forEach((height, column) => (height < 1 ? short : tall).push(column));
    while (short.length > 0 && tall.length > 0) {
      const [column, donor] = [short.pop() as number, tall[tall.length - 1]];
      enter(column, heights[column], donor);
      heights[donor] -= 1 - heights[column];
      if (heights[donor] < 1) short.push(tall.pop() as number);
    }
    for (const column of [...short, ...tall]) enter(column, 1, column);
  });
  return tables;
}
