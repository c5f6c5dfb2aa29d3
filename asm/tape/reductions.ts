// Operations that reduce a vector to one number. A sum or a dot product is multiplied by the setting.
import { Instruction, ONE, PAIR } from './instruction';

const TURN: usize = 4 * PAIR;

export function sum(step: Instruction): void {
  let x = step.first,
    totals = f64x2.splat(0);
  const end = x + step.firstBytes;
  for (; x + TURN <= end; x += TURN) {
    const low = f64x2.add(v128.load(x), v128.load(x, PAIR));
    totals = f64x2.add(totals, f64x2.add(low, f64x2.add(v128.load(x, 2 * PAIR), v128.load(x, 3 * PAIR))));
  }
  let rest: f64 = 0;
  for (; x < end; x += ONE) rest += load<f64>(x);
  store<f64>(step.result, step.setting * (inline.always(sumOfLanes(totals)) + rest));
}

export function dot(step: Instruction): void {
  let x = step.first,
    y = step.second,
    totals = f64x2.splat(0);
  const end = x + step.firstBytes;
  for (; x + TURN <= end; x += TURN, y += TURN) {
    const low = f64x2.add(f64x2.mul(v128.load(x), v128.load(y)), f64x2.mul(v128.load(x, PAIR), v128.load(y, PAIR)));
    const high = f64x2.add(
      f64x2.mul(v128.load(x, 2 * PAIR), v128.load(y, 2 * PAIR)),
      f64x2.mul(v128.load(x, 3 * PAIR), v128.load(y, 3 * PAIR)),
    );
    totals = f64x2.add(totals, f64x2.add(low, high));
  }
  let rest: f64 = 0;
  for (; x < end; x += ONE, y += ONE) rest += load<f64>(x) * load<f64>(y);
  store<f64>(step.result, step.setting * (inline.always(sumOfLanes(totals)) + rest));
}

export function largest(step: Instruction): void {
  const x = step.first,
    bytes = step.firstBytes;
  let best = v128.load64_splat(x + bytes - ONE);
  for (let at: usize = 0; at + ONE < bytes; at += PAIR) best = f64x2.pmax(best, v128.load(x + at));
  store<f64>(step.result, max(f64x2.extract_lane(best, 0), f64x2.extract_lane(best, 1)));
}

function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
