// Operations that reduce a vector to one number.
import { addMultiple, addNumber, innerProduct, total } from './arithmetic';
import { Instruction, ONE, PAIR, addTo } from './instruction';

export function sum(step: Instruction): void {
  store<f64>(step.result, total(step.first, step.firstBytes));
}

export function sumBack(step: Instruction, toAdjoint: usize): void {
  addNumber(step.first + toAdjoint, load<f64>(step.result + toAdjoint), step.firstBytes);
}

export function dot(step: Instruction): void {
  store<f64>(step.result, innerProduct(step.first, step.second, step.firstBytes));
}

export function dotBack(step: Instruction, toAdjoint: usize): void {
  const adjoint = load<f64>(step.result + toAdjoint);
  if (step.firstIsActive) addMultiple(step.first + toAdjoint, adjoint, step.second, step.firstBytes);
  if (step.secondIsActive) addMultiple(step.second + toAdjoint, adjoint, step.first, step.firstBytes);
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
