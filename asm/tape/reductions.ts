// Operations that reduce a vector to one number.
import { Instruction, ONE, PAIR, addPairTo, addTo, sumOfLanes } from './instruction';

export function sum(step: Instruction): void {
  const x = step.first,
    bytes = step.firstBytes;
  let totals = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 2 * PAIR <= bytes; at += 2 * PAIR) {
    totals = f64x2.add(totals, f64x2.add(v128.load(x + at), v128.load(x + at, PAIR)));
  }
  let total = sumOfLanes(totals);
  for (; at < bytes; at += ONE) total += load<f64>(x + at);
  store<f64>(step.result, total);
}

export function sumBack(step: Instruction, toAdjoint: usize): void {
  const target = step.first + toAdjoint,
    bytes = step.firstBytes;
  const adjoint = load<f64>(step.result + toAdjoint);
  let at: usize = 0;
  for (; at + ONE < bytes; at += PAIR) addPairTo(target + at, f64x2.splat(adjoint));
  if (at < bytes) addTo(target + at, adjoint);
}

export function dot(step: Instruction): void {
  const x = step.first,
    y = step.second,
    bytes = step.firstBytes;
  let totals = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 2 * PAIR <= bytes; at += 2 * PAIR) {
    const low = f64x2.mul(v128.load(x + at), v128.load(y + at));
    const high = f64x2.mul(v128.load(x + at, PAIR), v128.load(y + at, PAIR));
    totals = f64x2.add(totals, f64x2.add(low, high));
  }
  let total = sumOfLanes(totals);
  for (; at < bytes; at += ONE) total += load<f64>(x + at) * load<f64>(y + at);
  store<f64>(step.result, total);
}

export function dotBack(step: Instruction, toAdjoint: usize): void {
  const adjoint = load<f64>(step.result + toAdjoint);
  if (step.firstIsActive) addMultiple(step.first + toAdjoint, adjoint, step.second, step.firstBytes);
  if (step.secondIsActive) addMultiple(step.second + toAdjoint, adjoint, step.first, step.firstBytes);
}

function addMultiple(target: usize, factor: f64, source: usize, bytes: usize): void {
  let at: usize = 0;
  for (; at + ONE < bytes; at += PAIR) addPairTo(target + at, f64x2.mul(f64x2.splat(factor), v128.load(source + at)));
  if (at < bytes) addTo(target + at, factor * load<f64>(source + at));
}

export function largest(step: Instruction): void {
  const x = step.first,
    bytes = step.firstBytes;
  let best = v128.load64_splat(x + bytes - ONE);
  for (let at: usize = 0; at + ONE < bytes; at += PAIR) best = f64x2.pmax(best, v128.load(x + at));
  store<f64>(step.result, max(f64x2.extract_lane(best, 0), f64x2.extract_lane(best, 1)));
}

export function largestBack(step: Instruction, toAdjoint: usize): void {
  const adjoint = load<f64>(step.result + toAdjoint);
  if (adjoint == 0) return;
  const last = step.first + step.firstBytes - ONE;
  let element = step.first;
  while (element < last && load<f64>(element) != load<f64>(step.result)) element += ONE;
  addTo(element + toAdjoint, adjoint);
}
