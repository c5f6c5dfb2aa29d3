// The loops that apply a rule to whole vectors. Generics give each rule and shape of operands a loop of its own.
// Each loop takes pairs, and then the odd element in both lanes. An adjoint lies `toAdjoint` bytes after its value.
import { Instruction, ONE, PAIR, addPairTo, addTo, sumOfLanes } from './instruction';

/** An operand as long as the result. */
class Each {
  @inline get isShared(): bool {
    return false;
  }
  @inline pair(address: usize, at: usize): v128 {
    return v128.load(address + at);
  }
  @inline one(address: usize, at: usize): v128 {
    return v128.load64_splat(address + at);
  }
}

/** An operand of one element, which stands for all. */
/* eslint-disable @typescript-eslint/no-unused-vars */
class Shared {
  @inline get isShared(): bool {
    return true;
  }
  @inline pair(address: usize, at: usize): v128 {
    return v128.load64_splat(address);
  }
  @inline one(address: usize, at: usize): v128 {
    return v128.load64_splat(address);
  }
}
/* eslint-enable @typescript-eslint/no-unused-vars */

/** Rules and shapes hold no state, so no object need exist. */
function the<Kind>(): Kind {
  return changetype<Kind>(0);
}

export function unary<Rule>(step: Instruction): void {
  const result = step.result,
    bytes = step.resultBytes,
    x = step.first;
  let at: usize = 0;
  for (; at + ONE < bytes; at += PAIR) v128.store(result + at, the<Rule>().value(v128.load(x + at)));
  if (at < bytes) v128.store64_lane(result + at, the<Rule>().value(v128.load64_splat(x + at)), 0);
}

export function unaryBack<Rule>(step: Instruction, toAdjoint: usize): void {
  if (!step.firstIsActive) return;
  const result = step.result,
    bytes = step.resultBytes,
    x = step.first;
  const source = result + toAdjoint,
    target = x + toAdjoint;
  let at: usize = 0;
  for (; at + ONE < bytes; at += PAIR) {
    const slopes = the<Rule>().slope(v128.load(x + at), v128.load(result + at));
    addPairTo(target + at, f64x2.mul(v128.load(source + at), slopes));
  }
  if (at < bytes) {
    const slopes = the<Rule>().slope(v128.load64_splat(x + at), v128.load64_splat(result + at));
    addTo(target + at, load<f64>(source + at) * f64x2.extract_lane(slopes, 0));
  }
}

export function binary<Rule>(step: Instruction): void {
  if (step.firstBytes == step.secondBytes) apply<Rule, Each, Each>(step);
  else if (step.secondBytes == ONE) apply<Rule, Each, Shared>(step);
  else apply<Rule, Shared, Each>(step);
}

export function binaryBack<Rule>(step: Instruction, toAdjoint: usize): void {
  if (step.firstBytes == step.secondBytes) passToBoth<Rule, Each, Each>(step, toAdjoint);
  else if (step.secondBytes == ONE) passToBoth<Rule, Each, Shared>(step, toAdjoint);
  else passToBoth<Rule, Shared, Each>(step, toAdjoint);
}

function apply<Rule, X, Y>(step: Instruction): void {
  const result = step.result,
    bytes = step.resultBytes,
    x = step.first,
    y = step.second;
  const setting = f64x2.splat(step.setting);
  let at: usize = 0;
  for (; at + ONE < bytes; at += PAIR) {
    v128.store(result + at, the<Rule>().value(the<X>().pair(x, at), the<Y>().pair(y, at), setting));
  }
  if (at < bytes) {
    v128.store64_lane(result + at, the<Rule>().value(the<X>().one(x, at), the<Y>().one(y, at), setting), 0);
  }
}

function passToBoth<Rule, X, Y>(step: Instruction, toAdjoint: usize): void {
  if (step.firstIsActive) inline.always(passTo<Rule, X, Y>(true, step, toAdjoint));
  if (step.secondIsActive) inline.always(passTo<Rule, X, Y>(false, step, toAdjoint));
}

function passTo<Rule, X, Y>(first: bool, step: Instruction, toAdjoint: usize): void {
  const result = step.result,
    bytes = step.resultBytes,
    x = step.first,
    y = step.second;
  const setting = f64x2.splat(step.setting);
  const source = result + toAdjoint,
    target = (first ? x : y) + toAdjoint;
  const isShared = first ? the<X>().isShared : the<Y>().isShared;
  let totals = f64x2.splat(0);
  let at: usize = 0;
  for (; at + ONE < bytes; at += PAIR) {
    const adjoints = v128.load(source + at),
      results = v128.load(result + at);
    const xs = the<X>().pair(x, at),
      ys = the<Y>().pair(y, at);
    const passed = first
      ? the<Rule>().toFirst(adjoints, xs, ys, results, setting)
      : the<Rule>().toSecond(adjoints, xs, ys, results, setting);
    if (isShared) totals = f64x2.add(totals, passed);
    else addPairTo(target + at, passed);
  }
  if (isShared) addTo(target, sumOfLanes(totals));
  if (at < bytes) {
    const adjoints = v128.load64_splat(source + at),
      results = v128.load64_splat(result + at);
    const xs = the<X>().one(x, at),
      ys = the<Y>().one(y, at);
    const passed = first
      ? the<Rule>().toFirst(adjoints, xs, ys, results, setting)
      : the<Rule>().toSecond(adjoints, xs, ys, results, setting);
    addTo(isShared ? target : target + at, f64x2.extract_lane(passed, 0));
  }
}
