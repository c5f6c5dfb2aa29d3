import { Words } from './arrays';

export function clearBits(bitmap: Words, bits: u32): void {
  bitmap.clear((bits >> 5) + 1);
}

/** Sets a bit, and gives 1 if it was clear before. */
export function setBit(bitmap: Words, bit: u32): u32 {
  const word = bitmap[bit >> 5];
  bitmap[bit >> 5] = word | (1 << bit);
  return (~word >> bit) & 1;
}

/** Writes, for each word of a bitmap of `bits`, how many bits are set in the words before it. */
export function countByWord(counts: Words, bitmap: Words, bits: u32): void {
  for (let word: u32 = 0, count: u32 = 0; word <= bits >> 5; word++) {
    counts[word] = count;
    count += popcnt(bitmap[word]);
  }
}

/** How many bits before this one are set, given the `counts` by word. */
export function bitsBefore(counts: Words, bitmap: Words, bit: u32): u32 {
  return counts[bit >> 5] + popcnt(bitmap[bit >> 5] & ((1 << bit) - 1));
}
