// Arithmetic on rows of real numbers, two at a time.
import { Reals, Words } from './arrays';

export function total(values: Reals, length: u32): f64 {
  let pairs = f64x2.splat(0);
  for (let index: u32 = 1; index < length; index += 2) pairs = f64x2.add(pairs, values.pair(index - 1));
  return addLanes(pairs) + (length & 1 ? values[length - 1] : 0);
}

export function dot(left: Reals, right: Reals, length: u32): f64 {
  let pairs = f64x2.splat(0);
  for (let index: u32 = 1; index < length; index += 2) {
    pairs = f64x2.add(pairs, f64x2.mul(left.pair(index - 1), right.pair(index - 1)));
  }
  return addLanes(pairs) + (length & 1 ? left[length - 1] * right[length - 1] : 0);
}

/** target += factor × source */
export function addScaled(target: Reals, factor: f64, source: Reals, length: u32): void {
  const factors = f64x2.splat(factor);
  for (let index: u32 = 1; index < length; index += 2) {
    target.setPair(index - 1, f64x2.add(target.pair(index - 1), f64x2.mul(factors, source.pair(index - 1))));
  }
  if (length & 1) target.add(length - 1, factor * source[length - 1]);
}

/** target = factor × source */
export function setScaled(target: Reals, factor: f64, source: Reals, length: u32): void {
  const factors = f64x2.splat(factor);
  for (let index: u32 = 1; index < length; index += 2)
    target.setPair(index - 1, f64x2.mul(factors, source.pair(index - 1)));
  if (length & 1) target[length - 1] = factor * source[length - 1];
}

/** `length` must be even. */
export function fill(target: Reals, value: f64, length: u32): void {
  for (let index: u32 = 0; index < length; index += 2) target.setPair(index, f64x2.splat(value));
}

/** target ×= source */
export function multiply(target: Reals, source: Reals, length: u32): void {
  for (let index: u32 = 1; index < length; index += 2) {
    target.setPair(index - 1, f64x2.mul(target.pair(index - 1), source.pair(index - 1)));
  }
  if (length & 1) target[length - 1] = target[length - 1] * source[length - 1];
}

export const TILE: u32 = 16;

/** One tile of a row times a matrix, held in eight registers: target[0..TILE) = Σ row[i] × matrix[i, 0..TILE), over the `sources`. */
export function multiplyTile(target: Reals, row: Reals, sources: Words, count: u32, matrix: Reals, stride: u32): void {
  let s0 = f64x2.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0,
    s4 = s0,
    s5 = s0,
    s6 = s0,
    s7 = s0;
  for (let index: u32 = 0; index < count; index++) {
    const source = sources[index];
    const tile = changetype<usize>(matrix.row(source, stride));
    const factor = v128.load64_splat(changetype<usize>(row.from(source)));
    s0 = f64x2.add(s0, f64x2.mul(factor, v128.load(tile, 0)));
    s1 = f64x2.add(s1, f64x2.mul(factor, v128.load(tile, 16)));
    s2 = f64x2.add(s2, f64x2.mul(factor, v128.load(tile, 32)));
    s3 = f64x2.add(s3, f64x2.mul(factor, v128.load(tile, 48)));
    s4 = f64x2.add(s4, f64x2.mul(factor, v128.load(tile, 64)));
    s5 = f64x2.add(s5, f64x2.mul(factor, v128.load(tile, 80)));
    s6 = f64x2.add(s6, f64x2.mul(factor, v128.load(tile, 96)));
    s7 = f64x2.add(s7, f64x2.mul(factor, v128.load(tile, 112)));
  }
  target.setPair(0, s0);
  target.setPair(2, s1);
  target.setPair(4, s2);
  target.setPair(6, s3);
  target.setPair(8, s4);
  target.setPair(10, s5);
  target.setPair(12, s6);
  target.setPair(14, s7);
}

function addLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
