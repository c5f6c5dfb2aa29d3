// Philox4x32-10 (Salmon et al. 2011), four blocks at a time: lane i of a, b, c and d is the counter of block i.
import { Words } from './arrays';

const MULTIPLIER_0: u32 = 0xd2511f53;
const MULTIPLIER_1: u32 = 0xcd9e8d57;
const KEY_STEP_0: u32 = 0x9e3779b9;
const KEY_STEP_1: u32 = 0xbb67ae85;
const ROUNDS = 10;
const WORDS_AT_A_TIME: u32 = 16;

/**
 * Writes at least `count` words, and up to 15 more: those of the blocks from `firstBlock` on, for the key
 * (seed, replicate) and the counter (block, part, year, stream).
 */
export function philox(
  target: Words,
  count: u32,
  seed: u32,
  replicate: u32,
  firstBlock: u32,
  part: u32,
  year: u32,
  stream: u32,
): void {
  const multiplier0 = i32x4.splat(MULTIPLIER_0);
  const multiplier1 = i32x4.splat(MULTIPLIER_1);
  const step0 = i32x4.splat(KEY_STEP_0);
  const step1 = i32x4.splat(KEY_STEP_1);
  let blocks = i32x4.add(i32x4.splat(firstBlock), i32x4(0, 1, 2, 3));

  for (let written: u32 = 0; written < count; written += WORDS_AT_A_TIME) {
    let a = blocks,
      b = i32x4.splat(part),
      c = i32x4.splat(year),
      d = i32x4.splat(stream);
    let key0 = i32x4.splat(seed),
      key1 = i32x4.splat(replicate);
    for (let round = 0; round < ROUNDS; round++) {
      const aFront = i64x2.extmul_low_i32x4_u(a, multiplier0),
        aBack = i64x2.extmul_high_i32x4_u(a, multiplier0);
      const cFront = i64x2.extmul_low_i32x4_u(c, multiplier1),
        cBack = i64x2.extmul_high_i32x4_u(c, multiplier1);
      a = v128.xor(upperHalves(cFront, cBack), v128.xor(b, key0));
      c = v128.xor(upperHalves(aFront, aBack), v128.xor(d, key1));
      b = lowerHalves(cFront, cBack);
      d = lowerHalves(aFront, aBack);
      key0 = i32x4.add(key0, step0);
      key1 = i32x4.add(key1, step1);
    }
    storeBlocks(changetype<usize>(target.from(written)), a, b, c, d);
    blocks = i32x4.add(blocks, i32x4.splat(4));
  }
}

function upperHalves(front: v128, back: v128): v128 {
  return i32x4.shuffle(front, back, 1, 3, 5, 7);
}

function lowerHalves(front: v128, back: v128): v128 {
  return i32x4.shuffle(front, back, 0, 2, 4, 6);
}

/** Transposes the lanes, so that each block's four words lie together. */
function storeBlocks(address: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abFront = i32x4.shuffle(a, b, 0, 4, 1, 5),
    abBack = i32x4.shuffle(a, b, 2, 6, 3, 7);
  const cdFront = i32x4.shuffle(c, d, 0, 4, 1, 5),
    cdBack = i32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(address, i64x2.shuffle(abFront, cdFront, 0, 2), 0);
  v128.store(address, i64x2.shuffle(abFront, cdFront, 1, 3), 16);
  v128.store(address, i64x2.shuffle(abBack, cdBack, 0, 2), 32);
  v128.store(address, i64x2.shuffle(abBack, cdBack, 1, 3), 48);
}
