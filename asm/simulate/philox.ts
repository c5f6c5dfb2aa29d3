// Philox4x32-10 (Salmon et al. 2011), four blocks at a time: lane i of a, b, c and d is the counter of block i.
import { Words } from './arrays';
import { lowerHalves, upperHalves } from './lanes';

const MULTIPLIERS = memory.data<u32>([0xd2511f53, 0xcd9e8d57]);
const KEY_STEP_0: u32 = 0x9e3779b9;
const KEY_STEP_1: u32 = 0xbb67ae85;
const ROUNDS: u32 = 10;
const WORDS_AT_A_TIME: u32 = 32;
/** Each round's two keys, in all four lanes. */
const KEY_BYTES: u32 = 32;
const ROUND_KEYS = memory.data(ROUNDS * KEY_BYTES, 16);

/**
 * Writes at least `count` words, and up to 31 more: those of the blocks from `firstBlock` on, for the key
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
  for (let round: u32 = 0; round < ROUNDS; round++) {
    v128.store(ROUND_KEYS + round * KEY_BYTES, i32x4.splat(seed + round * KEY_STEP_0), 0);
    v128.store(ROUND_KEYS + round * KEY_BYTES, i32x4.splat(replicate + round * KEY_STEP_1), 16);
  }
  // V8 would rebuild a vector constant in every round, but keeps a loaded one in a register.
  const multiplier0 = v128.load32_splat(MULTIPLIERS, 0);
  const multiplier1 = v128.load32_splat(MULTIPLIERS, 4);

  // Two groups of blocks run side by side, so that one works while the other waits for its products.
  for (let written: u32 = 0; written < count; written += WORDS_AT_A_TIME) {
    let a = i32x4.add(i32x4.splat(firstBlock + (written >> 2)), i32x4(0, 1, 2, 3));
    let b = i32x4.splat(part),
      c = i32x4.splat(year),
      d = i32x4.splat(stream);
    let e = i32x4.add(a, i32x4.splat(4)),
      f = b,
      g = c,
      h = d;
    for (let keys = ROUND_KEYS; keys < ROUND_KEYS + ROUNDS * KEY_BYTES; keys += KEY_BYTES) {
      const key0 = v128.load(keys, 0),
        key1 = v128.load(keys, 16);
      const aFront = i64x2.extmul_low_i32x4_u(a, multiplier0),
        aBack = i64x2.extmul_high_i32x4_u(a, multiplier0);
      const cFront = i64x2.extmul_low_i32x4_u(c, multiplier1),
        cBack = i64x2.extmul_high_i32x4_u(c, multiplier1);
      a = v128.xor(upperHalves(cFront, cBack), v128.xor(b, key0));
      c = v128.xor(upperHalves(aFront, aBack), v128.xor(d, key1));
      b = lowerHalves(cFront, cBack);
      d = lowerHalves(aFront, aBack);

      const eFront = i64x2.extmul_low_i32x4_u(e, multiplier0),
        eBack = i64x2.extmul_high_i32x4_u(e, multiplier0);
      const gFront = i64x2.extmul_low_i32x4_u(g, multiplier1),
        gBack = i64x2.extmul_high_i32x4_u(g, multiplier1);
      e = v128.xor(upperHalves(gFront, gBack), v128.xor(f, key0));
      g = v128.xor(upperHalves(eFront, eBack), v128.xor(h, key1));
      f = lowerHalves(gFront, gBack);
      h = lowerHalves(eFront, eBack);
    }
    storeBlocks(changetype<usize>(target.from(written)), a, b, c, d);
    storeBlocks(changetype<usize>(target.from(written + WORDS_AT_A_TIME / 2)), e, f, g, h);
  }
}

/** For a word that is wanted alone. */
export function firstWordOfBlock(seed: u32, replicate: u32, block: u32, part: u32, year: u32, stream: u32): u32 {
  let a = block,
    b = part,
    c = year,
    d = stream;
  for (let round: u32 = 0; round < ROUNDS; round++) {
    const ofA = <u64>a * <u64>load<u32>(MULTIPLIERS, 0);
    const ofC = <u64>c * <u64>load<u32>(MULTIPLIERS, 4);
    a = (<u32>(ofC >> 32)) ^ b ^ (seed + round * KEY_STEP_0);
    c = (<u32>(ofA >> 32)) ^ d ^ (replicate + round * KEY_STEP_1);
    b = <u32>ofC;
    d = <u32>ofA;
  }
  return a;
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
