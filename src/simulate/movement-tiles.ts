// A movement matrix laid out so that moving the untagged fish takes work in proportion to the near journeys alone.
//
// Columns are taken a tile at a time. Far from a box, the chances within a tile are small and in nearly fixed shares, so
// the row keeps only their total. The totals are further columns, which are tiled and pooled in their turn.
import type { Movement } from '../habitat/movement.js';
import { shares, sum, tabulate, zeros } from '../statistics/vectors.js';

/** As in asm/simulate/vectors.ts. */
const TILE = 16;

/** Each round of pooling may change a chance by half of itself or by the least of these, but never by the most. */
const [LEAST_ERROR, MOST_ERROR] = [1e-9, 1e-5];

export interface TiledMovement {
  /** The matrix that the tiles stand for. */
  readonly matrix: Movement;
  /** By box: its row of that matrix, then its totals of each round, each padded to whole tiles. */
  readonly rows: readonly (readonly number[])[];
  /** By tile of those columns: the boxes whose chances there are neither pooled nor all zero. */
  readonly sources: readonly (readonly number[])[];
  /** By column: its share of its tile's total. */
  readonly shares: readonly number[];
}

export function padded(columns: number): number {
  return Math.ceil(columns / TILE) * TILE;
}

/** By tile of `rows`: the column of its total. The last tile has none. */
export function totalColumns(boxes: number, first = 0): number[] {
  const [tiles, next] = [padded(boxes) / TILE, first + padded(boxes)];
  return tiles > 1 ? [...tabulate(tiles, (tile) => next + tile), ...totalColumns(tiles, next)] : [];
}

/** The matrix is left exactly as it is, unless pooling at least halves the work. */
export function tiledMovement(matrix: Movement, mayPool: boolean): TiledMovement {
  const exact = tiled(matrix, false);
  const pooled = mayPool ? tiled(matrix, true) : exact;
  const work = ({ sources }: TiledMovement): number => sum(sources.map(({ length }) => length));
  return 2 * work(pooled) <= work(exact) ? pooled : exact;
}

function tiled(matrix: Movement, pools: boolean): TiledMovement {
  const columns = matrix[0].length;
  const tiles = padded(columns) / TILE;
  const rows = matrix.map((row) => row.concat(zeros(tiles * TILE - columns)));
  const totals = matrix.map(() => zeros(tiles));
  const usualShares: number[] = [];
  const sources = tabulate(tiles, (tile) => {
    const blocks = rows.map((row) => row.slice(tile * TILE, (tile + 1) * TILE));
    const usual = pools ? meanShares(blocks) : zeros(TILE);
    usualShares.push(...usual);
    return blocks.flatMap((block, from) => {
      const total = sum(block);
      if (total > 0 && !(pools && tiles > 1 && fitsShares(block, usual, total))) return from;
      totals[from][tile] = total;
      return [];
    });
  });
  if (tiles === 1) return { matrix, rows, sources, shares: usualShares };

  const above = tiled(totals, pools);
  rows.forEach((row, from) =>
    totals[from].forEach((total, tile) => {
      for (let to = tile * TILE; total > 0 && to < (tile + 1) * TILE; to++) {
        row[to] = above.matrix[from][tile] * usualShares[to];
      }
    }),
  );
  return {
    matrix: pools ? rows.map((row) => row.slice(0, columns)) : matrix,
    rows: rows.map((row, from) => row.concat(above.rows[from])),
    sources: [...sources, ...above.sources],
    shares: [...usualShares, ...above.shares],
  };
}

/** Every row counts alike, and most rows are far away. */
function meanShares(blocks: readonly (readonly number[])[]): number[] {
  const all = zeros(TILE);
  for (const block of blocks) shares(block).forEach((share, at) => (all[at] += share));
  return shares(all);
}

/** A journey that cannot be made stays so. */
function fitsShares(block: readonly number[], usual: readonly number[], total: number): boolean {
  return block.every((chance, at) => {
    const allowed = chance && Math.min(MOST_ERROR, Math.max(chance / 2, LEAST_ERROR));
    return Math.abs(total * usual[at] - chance) <= allowed;
  });
}
