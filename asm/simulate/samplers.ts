// Draws from ready-made random words. All are whole-number algorithms, which WebGPU can repeat to the bit.
import { Words } from './arrays';

/** A whole number from 0 to `limit` − 1. */
export function below(word: u32, limit: u32): u32 {
  return <u32>((<u64>word * <u64>limit) >> 32);
}

/** A column of one alias table, whose entries are pairs of a threshold and an alias. */
export function drawAlias(table: Words, columns: u32, word: u32): u32 {
  const product = <u64>word * <u64>columns;
  const column = <u32>(product >> 32);
  const entry = changetype<usize>(table.row(column, 2));
  return select<u32>(column, load<u32>(entry, 4), <u32>product < load<u32>(entry));
}

export function sumOf(counts: Words, length: u32): u32 {
  let lanes = i32x4.splat(0);
  let index: u32 = 0;
  for (; index + 4 <= length; index += 4) lanes = i32x4.add(lanes, counts.four(index));
  let total = addLanes(lanes);
  for (; index < length; index++) total += counts[index];
  return total;
}

function addLanes(lanes: v128): u32 {
  const pairs = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return <u32>(i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1));
}

/** Binomial: how many of `count` words are below `threshold`. */
export function countBelow(words: Words, count: u32, threshold: u32): u32 {
  const thresholds = i32x4.splat(threshold);
  let lanes = i32x4.splat(0);
  let index: u32 = 0;
  // A comparison gives −1 in each lane where it holds.
  for (; index + 4 <= count; index += 4) lanes = i32x4.sub(lanes, i32x4.lt_u(words.four(index), thresholds));
  let found = addLanes(lanes);
  for (; index < count; index++) found += <u32>(words[index] < threshold);
  return found;
}

/**
 * Multinomial: each of counts[row, kind] takes a column by its row's alias table, and is added to totals[column, kind].
 * It uses one word each, in the order of `counts`.
 */
export function scatter(
  totals: Words,
  counts: Words,
  rows: u32,
  kinds: u32,
  tables: Words,
  columns: u32,
  words: Words,
): void {
  for (let row: u32 = 0; row < rows; row++) {
    const table = tables.row(row, 2 * columns);
    for (let kind: u32 = 0; kind < kinds; kind++) {
      const count = counts.row(row, kinds)[kind];
      if (count > 0) inline.always(scatterCell(totals.from(kind), kinds, table, columns, words, count));
      words = words.from(count);
    }
  }
}

export function scatterCell(totals: Words, stride: u32, table: Words, columns: u32, words: Words, count: u32): void {
  const end = words.from(count);
  do {
    totals.add(drawAlias(table, columns, words[0]) * stride, 1);
    words = words.from(1);
  } while (words !== end);
}
