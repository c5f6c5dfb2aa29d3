const MULTIPLIER_0 = 0xd2511f53 | 0;
const MULTIPLIER_1 = 0xcd9e8d57 | 0;
const KEY_STEP_0 = 0x9e3779b9 | 0;
const KEY_STEP_1 = 0xbb67ae85 | 0;

/** The upper half of a 32 × 32-bit product, from those of the 16-bit halves. */
function multiplyHigh(left: number, right: number): number {
  const lowest = Math.imul(left & 0xffff, right & 0xffff);
  const inner = (Math.imul(left >>> 16, right & 0xffff) + (lowest >>> 16)) | 0;
  const outer = (Math.imul(left & 0xffff, right >>> 16) + (inner & 0xffff)) | 0;
  return (Math.imul(left >>> 16, right >>> 16) + (inner >>> 16) + (outer >>> 16)) | 0;
}

/** Philox4x32-10 (Salmon et al. 2011): writes the four words of one block to `block`. */
export function philox(counter: ArrayLike<number>, key0: number, key1: number, block: Uint32Array): void {
  let a = counter[0] | 0;
  let b = counter[1] | 0;
  let c = counter[2] | 0;
  let d = counter[3] | 0;
  for (let round = 0; round < 10; round++) {
    const nextA = multiplyHigh(MULTIPLIER_1, c) ^ b ^ key0;
    const nextC = multiplyHigh(MULTIPLIER_0, a) ^ d ^ key1;
    b = Math.imul(MULTIPLIER_1, c);
    d = Math.imul(MULTIPLIER_0, a);
    a = nextA;
    c = nextC;
    key0 = (key0 + KEY_STEP_0) | 0;
    key1 = (key1 + KEY_STEP_1) | 0;
  }
  block[0] = a;
  block[1] = b;
  block[2] = c;
  block[3] = d;
}

/** A source of numbers that are uniform between 0 and 1, both left out. */
export type Random = () => number;

/**
 * The numbers at one address. The key is (seed, replicate) and the counter (block, part, year, stream), so no draw
 * depends on how many were made at any other address.
 */
export function randomAt(seed: number, replicate: number, stream: number, year = 0, part = 0): Random {
  const counter = [0, part, year, stream];
  const block = new Uint32Array(4);
  let used = block.length;
  return () => {
    if (used === block.length) {
      philox(counter, seed, replicate, block);
      counter[0]++;
      used = 0;
    }
    return (block[used++] + 0.5) / 2 ** 32;
  };
}
