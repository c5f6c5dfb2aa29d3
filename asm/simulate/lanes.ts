// Work on four words at a time that WASM has no one instruction for.
import { Reals, Words } from './arrays';

export const LANE_NUMBERS = changetype<Words>(memory.data<u32>([0, 1, 2, 3]));

/** For each set of lanes, as four bits: the order of bytes that brings those lanes to the front. */
const PACKINGS = changetype<Words>(memory.data(16 * 16, 16));
for (let lanes: u32 = 0; lanes < 16; lanes++) {
  for (let left = lanes, place: u32 = 0; left !== 0; left &= left - 1) {
    PACKINGS[4 * lanes + place++] = 0x03020100 + 0x04040404 * ctz(left);
  }
}

/** The chosen lanes, in their order, and then any. */
export function packed(four: v128, lanes: u32): v128 {
  return i8x16.swizzle(four, PACKINGS.four(4 * lanes));
}

export function gatherWords(table: Words, indices: v128): v128 {
  let four = v128.load32_zero(changetype<usize>(table.from(i32x4.extract_lane(indices, 0))));
  four = v128.load32_lane(changetype<usize>(table.from(i32x4.extract_lane(indices, 1))), four, 1);
  four = v128.load32_lane(changetype<usize>(table.from(i32x4.extract_lane(indices, 2))), four, 2);
  return v128.load32_lane(changetype<usize>(table.from(i32x4.extract_lane(indices, 3))), four, 3);
}

/** The eight bytes at each of the first two indices. */
export function gatherPair(table: Reals, indices: v128): v128 {
  const first = v128.load64_zero(changetype<usize>(table.from(i32x4.extract_lane(indices, 0))));
  return v128.load64_lane(changetype<usize>(table.from(i32x4.extract_lane(indices, 1))), first, 1);
}

/** The last two lanes, moved to the front. */
export function backPair(four: v128): v128 {
  return i32x4.shuffle(four, four, 2, 3, 2, 3);
}

/** These two take the halves of four 64-bit numbers. */
export function upperHalves(front: v128, back: v128): v128 {
  return i32x4.shuffle(front, back, 1, 3, 5, 7);
}

export function lowerHalves(front: v128, back: v128): v128 {
  return i32x4.shuffle(front, back, 0, 2, 4, 6);
}
