import { sum } from '../statistics/vectors.js';
import { aliasTables } from './alias.js';

const [BYTE_VALUES, LANES] = [256, 16];

interface ByteTables {
  /** [row, lane], four to a word: a byte belongs to the first lane whose last byte is not below it. */
  readonly lastBytes: Uint32Array;
  /** [row, lane]: the column of each lane but the first, whose bytes decide nothing. */
  readonly columns: Uint32Array;
  /** Alias tables of the chances that are left, for the draws that a byte did not decide. */
  readonly alias: Uint32Array;
}

/**
 * Tables for drawing a column, mostly from one random byte. Each of a row's 15 likeliest columns gets the whole 256ths
 * of its chance, so the two steps together give exactly the row's chances.
 */
export function byteTables(rows: readonly (readonly number[])[]): ByteTables {
  const lastBytes = new Uint8Array(rows.length * LANES).fill(BYTE_VALUES - 1);
  const columns = new Uint32Array(rows.length * LANES);
  const remainders = rows.map((weights, row) => {
    const scale = BYTE_VALUES / sum(weights);
    const left = weights.map((weight) => weight * scale);
    const likeliest = [...left.keys()].filter((column) => left[column] >= 1).sort((a, b) => left[b] - left[a]);
    let last = BYTE_VALUES - 1;
    likeliest.slice(0, LANES - 1).forEach((column, rank) => {
      const [at, bytes] = [(row + 1) * LANES - 1 - rank, Math.min(Math.floor(left[column]), last)];
      columns[at] = column;
      left[column] -= bytes;
      last -= bytes;
      lastBytes.fill(last, row * LANES, at);
    });
    return left;
  });
  return { lastBytes: new Uint32Array(lastBytes.buffer), columns, alias: aliasTables(remainders) };
}
