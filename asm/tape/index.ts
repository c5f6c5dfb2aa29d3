// Replays a recorded tape of vector operations. Derivatives are recorded like any other arithmetic.
import { INSTRUCTION_BYTES, Operation } from '../../src/inference/tape/format';
import { elementwise, unary } from './elementwise';
import { Instruction } from './instruction';
import { multiplyAdd, shiftBack, shiftOn } from './multiply-add';
import { outerProducts, product } from './product';
import { atLargest, gather, scatter } from './rearrangements';
import { dot, largest, sum } from './reductions';
import {
  AtLeast,
  Copy,
  Digamma,
  Divide,
  Exp,
  IfLess,
  Log,
  LogGamma,
  Logistic,
  Max,
  Min,
  NormalCdf,
  Sqrt,
  UnlessLess,
  WeightedLog,
  BinomialLog,
  BinomialLogSlope,
  WeightedLogSlope,
} from './rules';

/** The host lays out everything from this address on. */
export function firstFreeByte(): usize {
  return __heap_base;
}

/** Runs the instructions from the address `start` up to `end`. */
export function run(start: usize, end: usize): void {
  for (let at = start; at < end; at += INSTRUCTION_BYTES) {
    const step = changetype<Instruction>(at);
    if (step.operation == Operation.MultiplyAdd) inline.always(multiplyAdd(step));
    else inline.always(evaluate(step));
  }
}

// prettier-ignore
function evaluate(step: Instruction): void {
  switch (step.operation) {
    case Operation.ShiftOn: return shiftOn(step);
    case Operation.ShiftBack: return shiftBack(step);
    case Operation.Divide: return elementwise<Divide>(step);
    case Operation.Max: return elementwise<Max>(step);
    case Operation.Min: return elementwise<Min>(step);
    case Operation.AtLeast: return elementwise<AtLeast>(step);
    case Operation.WeightedLog: return elementwise<WeightedLog>(step);
    case Operation.BinomialLog: return elementwise<BinomialLog>(step);
    case Operation.Exp: return unary<Exp>(step);
    case Operation.Log: return unary<Log>(step);
    case Operation.Sqrt: return unary<Sqrt>(step);
    case Operation.Logistic: return unary<Logistic>(step);
    case Operation.NormalCdf: return unary<NormalCdf>(step);
    case Operation.LogGamma: return unary<LogGamma>(step);
    case Operation.Sum: return sum(step);
    case Operation.Dot: return dot(step);
    case Operation.Largest: return largest(step);
    case Operation.Copy: return unary<Copy>(step);
    case Operation.Gather: return gather(step);
    case Operation.Product: return product(step);
    case Operation.IfLess: return elementwise<IfLess>(step);
    case Operation.UnlessLess: return elementwise<UnlessLess>(step);
    case Operation.WeightedLogSlope: return elementwise<WeightedLogSlope>(step);
    case Operation.BinomialLogSlope: return elementwise<BinomialLogSlope>(step);
    case Operation.Digamma: return unary<Digamma>(step);
    case Operation.AtLargest: return atLargest(step);
    case Operation.Scatter: return scatter(step);
    case Operation.OuterProducts: return outerProducts(step);
  }
}
