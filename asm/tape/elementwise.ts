// The loops that apply a rule to whole vectors: pairs, and then the odd element in both lanes. Generics give each rule
// a loop of its own. An adjoint lies `toAdjoint` bytes after its value.
import { Instruction, ONE, PAIR, addPairTo, addTo, sumOfLanes } from './instruction';
import { the } from './rules';

/** Two elements from `at`; or, of a vector that ends sooner, its last in both lanes. So one element stands for all. */
function loadUpTo(address: usize, bytes: usize, at: usize): v128 {
  return at + ONE < bytes ? v128.load(address + at) : v128.load64_splat(address + bytes - ONE);
}

function storeUpTo(address: usize, bytes: usize, at: usize, values: v128): void {
  if (at + ONE < bytes) v128.store(address + at, values);
  else v128.store64_lane(address + at, values, 0);
}

/** Adds to an operand's adjoint what the result's elements from `at` owe it. */
function passUpTo(adjoint: usize, bytes: usize, resultBytes: usize, at: usize, owed: v128): void {
  if (at + ONE < bytes) addPairTo(adjoint + at, owed);
  else addTo(adjoint + bytes - ONE, at + ONE < resultBytes ? sumOfLanes(owed) : f64x2.extract_lane(owed, 0));
}

export function unary<Rule>(step: Instruction): void {
  const result = step.result,
    bytes = step.resultBytes,
    x = step.first;
  for (let at: usize = 0; at < bytes; at += PAIR) {
    inline.always(storeUpTo(result, bytes, at, the<Rule>().value(inline.always(loadUpTo(x, bytes, at)))));
  }
}

export function unaryBack<Rule>(step: Instruction, toAdjoint: usize): void {
  if (!step.firstIsActive) return;
  const result = step.result,
    bytes = step.resultBytes,
    x = step.first;
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const slopes = the<Rule>().slope(inline.always(loadUpTo(x, bytes, at)), inline.always(loadUpTo(result, bytes, at)));
    const owed = f64x2.mul(inline.always(loadUpTo(result + toAdjoint, bytes, at)), slopes);
    inline.always(passUpTo(x + toAdjoint, bytes, bytes, at, owed));
  }
}

/** The bytes for which both operands have whole pairs. A loop without branches takes these first. */
function pairedBytes(step: Instruction): usize {
  return min(step.firstBytes, step.secondBytes) & ~(PAIR - 1);
}

export function binary<Rule>(step: Instruction): void {
  const result = step.result,
    bytes = step.resultBytes,
    setting = f64x2.splat(step.setting);
  const x = step.first,
    xBytes = step.firstBytes,
    y = step.second,
    yBytes = step.secondBytes;
  let at: usize = 0;
  for (const pairs = pairedBytes(step); at < pairs; at += PAIR) {
    v128.store(result + at, the<Rule>().value(v128.load(x + at), v128.load(y + at), setting));
  }
  for (; at < bytes; at += PAIR) {
    const xs = inline.always(loadUpTo(x, xBytes, at)),
      ys = inline.always(loadUpTo(y, yBytes, at));
    inline.always(storeUpTo(result, bytes, at, the<Rule>().value(xs, ys, setting)));
  }
}

export function binaryBack<Rule>(step: Instruction, toAdjoint: usize): void {
  const result = step.result,
    bytes = step.resultBytes,
    setting = f64x2.splat(step.setting);
  const x = step.first,
    xBytes = step.firstBytes,
    y = step.second,
    yBytes = step.secondBytes;
  const toX = step.firstIsActive,
    toY = step.secondIsActive;
  let at: usize = 0;
  for (const pairs: usize = toY ? 0 : pairedBytes(step); at < pairs; at += PAIR) {
    const adjoints = v128.load(result + toAdjoint + at);
    addPairTo(x + toAdjoint + at, the<Rule>().toFirst(adjoints, v128.load(x + at), v128.load(y + at), setting));
  }
  for (; at < bytes; at += PAIR) {
    const adjoints = inline.always(loadUpTo(result + toAdjoint, bytes, at));
    const xs = inline.always(loadUpTo(x, xBytes, at)),
      ys = inline.always(loadUpTo(y, yBytes, at));
    if (toX) inline.always(passUpTo(x + toAdjoint, xBytes, bytes, at, the<Rule>().toFirst(adjoints, xs, ys, setting)));
    if (toY) inline.always(passUpTo(y + toAdjoint, yBytes, bytes, at, the<Rule>().toSecond(adjoints, xs, ys, setting)));
  }
}
