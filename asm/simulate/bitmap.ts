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

/** How many bits from `first` up to `end` are set. */
export function countBits(bitmap: Words, first: u32, end: u32): u32 {
  let count = bitsBefore(bitmap, end) - bitsBefore(bitmap, first);
  for (let word = first >> 5; word < end >> 5; word++) count += popcnt(bitmap[word]);
  return count;
}

/** Within the word that holds `bit`. */
function bitsBefore(bitmap: Words, bit: u32): u32 {
  return popcnt(bitmap[bit >> 5] & ((1 << bit) - 1));
}
