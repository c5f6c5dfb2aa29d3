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
  const alias = load<u32>(entry, 4);
  // A mask, since a branch here would be mispredicted half the time.
  return alias ^ ((alias ^ column) & (0 - <u32>(<u32>product < load<u32>(entry))));
}

/** Binomial: how many of `count` words are below `threshold`. */
export function countBelow(words: Words, count: u32, threshold: u32): u32 {
  let found: u32 = 0;
  for (let index: u32 = 0; index < count; index++) found += <u32>(words[index] < threshold);
  return found;
}

/** Hypergeometric: how many of `count` fish are among `needed` chosen from `remaining`, deciding for each in turn. */
export function countChosen(words: Words, count: u32, needed: u32, remaining: u32): u32 {
  let left = needed;
  for (let index: u32 = 0; index < count; index++) left -= <u32>(below(words[index], remaining - index) < left);
  return needed - left;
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
      const ofKind = totals.from(kind);
      const end = words.from(counts.row(row, kinds)[kind]);
      for (; words !== end; words = words.from(1)) ofKind.add(drawAlias(table, columns, words[0]) * kinds, 1);
    }
  }
}
