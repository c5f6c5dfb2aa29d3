// k·a·b + m·c, which makes up most of a tape. The first operand is as long as the result; the others may be single.
import { Instruction, ONE, PAIR, addTo } from './instruction';

/** The work is so cheap that the cost of a loop matters, so each takes three pairs a turn. */
const TURN: usize = 3 * PAIR;

export function multiplyAdd(step: Instruction): void {
  if (step.resultBytes == ONE) store<f64>(step.result, inline.always(element(step, step.first, 0)));
  else inline.always(elements(step, step.result, step.first, 0, step.resultBytes));
}

export function shiftOn(step: Instruction): void {
  for (let block: usize = 0; block < step.resultBytes; block += step.blockBytes) {
    const last = block + step.blockBytes - ONE;
    store<f64>(step.result + block, 0);
    inline.always(elements(step, step.result + ONE, step.first, block, last));
    addTo(step.result + last, inline.always(element(step, step.first, last)));
  }
}

export function shiftBack(step: Instruction): void {
  for (let block: usize = 0; block < step.resultBytes; block += step.blockBytes) {
    const last = block + step.blockBytes - ONE;
    inline.always(elements(step, step.result, step.first + ONE, block, last));
    store<f64>(step.result + last, inline.always(element(step, step.first, last)));
  }
}

function element(step: Instruction, a: usize, at: usize): f64 {
  const b = load<f64>(step.second + (step.secondIsSingle ? 0 : at)),
    c = load<f64>(step.third + (step.thirdIsSingle ? 0 : at));
  return step.setting * b * load<f64>(a + at) + step.secondSetting * c;
}

/** From the byte `at` up to `end`. Each shape of the operands gets a loop of its own. */
function elements(step: Instruction, result: usize, a: usize, at: usize, end: usize): void {
  if (end - at < TURN) for (; at < end; at += ONE) store<f64>(result + at, inline.always(element(step, a, at)));
  else if (step.secondIsSingle) {
    if (step.thirdIsSingle) inline.always(turns(step, result, a, at, end, true, true));
    else inline.always(turns(step, result, a, at, end, true, false));
  } else if (step.thirdIsSingle) inline.always(turns(step, result, a, at, end, false, true));
  else inline.always(turns(step, result, a, at, end, false, false));
}

function turns(step: Instruction, result: usize, a: usize, at: usize, end: usize, oneB: bool, oneC: bool): void {
  const b = step.second,
    c = step.third;
  const k = f64x2.splat(oneB ? step.setting * load<f64>(b) : step.setting),
    m = f64x2.splat(oneC ? step.secondSetting * load<f64>(c) : step.secondSetting);
  for (const last = end - TURN; ; at = min(at + TURN, last)) {
    const as = a + at,
      bs = b + at,
      cs = c + at,
      results = result + at;
    const first = inline.always(
      pair(k, v128.load(as), oneB ? k : v128.load(bs), m, oneC ? m : v128.load(cs), oneB, oneC),
    );
    const second = inline.always(
      pair(k, v128.load(as, PAIR), oneB ? k : v128.load(bs, PAIR), m, oneC ? m : v128.load(cs, PAIR), oneB, oneC),
    );
    const third = inline.always(
      pair(
        k,
        v128.load(as, 2 * PAIR),
        oneB ? k : v128.load(bs, 2 * PAIR),
        m,
        oneC ? m : v128.load(cs, 2 * PAIR),
        oneB,
        oneC,
      ),
    );
    v128.store(results, first);
    v128.store(results, second, PAIR);
    v128.store(results, third, 2 * PAIR);
    if (at == last) break;
  }
}

/** A single operand is already within its factor. */
function pair(k: v128, a: v128, b: v128, m: v128, c: v128, oneB: bool, oneC: bool): v128 {
  return f64x2.add(f64x2.mul(oneB ? k : f64x2.mul(k, b), a), oneC ? m : f64x2.mul(m, c));
}
