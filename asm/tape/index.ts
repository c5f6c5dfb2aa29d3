// Replays a recorded tape of vector operations: forward for values, backward for exact derivatives.
import { INSTRUCTION_BYTES, Operation } from '../../src/inference/tape/format';
import { add, addBack, multiply, multiplyBack, subtract } from './arithmetic';
import { binary, binaryBack, unary, unaryBack } from './elementwise';
import { Instruction } from './instruction';
import { product, productBack } from './product';
import { gather, gatherBack, shiftOn, shiftOnBack } from './rearrangements';
import { dot, dotBack, largest, largestBack, sum, sumBack } from './reductions';
import {
  AtLeast,
  Copy,
  Divide,
  Exp,
  Log,
  LogGamma,
  Logistic,
  Max,
  Min,
  NormalCdf,
  Sqrt,
  WeightedLog,
  WeightedLogRest,
} from './rules';

/** The host lays out everything from this address on. */
export function firstFreeByte(): usize {
  return __heap_base;
}

/** Runs the instructions from the address `start` up to `end`. */
export function forward(start: usize, end: usize): void {
  for (let at = start; at < end; at += INSTRUCTION_BYTES) evaluate(changetype<Instruction>(at));
}

/** Runs them in reverse, adding to adjoints, each of which lies `toAdjoint` bytes after its value. */
export function backward(start: usize, end: usize, toAdjoint: usize): void {
  for (let at = end; at > start; at -= INSTRUCTION_BYTES) {
    passBack(changetype<Instruction>(at - INSTRUCTION_BYTES), toAdjoint);
  }
}

// prettier-ignore
function evaluate(step: Instruction): void {
  switch (step.operation) {
    case Operation.Add: return add(step);
    case Operation.Subtract: return subtract(step);
    case Operation.Multiply: return multiply(step);
    case Operation.Divide: return binary<Divide>(step);
    case Operation.Max: return binary<Max>(step);
    case Operation.Min: return binary<Min>(step);
    case Operation.AtLeast: return binary<AtLeast>(step);
    case Operation.WeightedLog: return binary<WeightedLog>(step);
    case Operation.WeightedLogRest: return binary<WeightedLogRest>(step);
    case Operation.Copy: return unary<Copy>(step);
    case Operation.Exp: return unary<Exp>(step);
    case Operation.Log: return unary<Log>(step);
    case Operation.Sqrt: return unary<Sqrt>(step);
    case Operation.Logistic: return unary<Logistic>(step);
    case Operation.NormalCdf: return unary<NormalCdf>(step);
    case Operation.LogGamma: return unary<LogGamma>(step);
    case Operation.Sum: return sum(step);
    case Operation.Dot: return dot(step);
    case Operation.Largest: return largest(step);
    case Operation.Gather: return gather(step);
    case Operation.ShiftOn: return shiftOn(step);
    case Operation.Product: return product(step);
  }
}

// prettier-ignore
function passBack(step: Instruction, toAdjoint: usize): void {
  switch (step.operation) {
    case Operation.Add: return addBack(step, toAdjoint, 1);
    case Operation.Subtract: return addBack(step, toAdjoint, -1);
    case Operation.Multiply: return multiplyBack(step, toAdjoint);
    case Operation.Divide: return binaryBack<Divide>(step, toAdjoint);
    case Operation.Max: return binaryBack<Max>(step, toAdjoint);
    case Operation.Min: return binaryBack<Min>(step, toAdjoint);
    case Operation.AtLeast: return binaryBack<AtLeast>(step, toAdjoint);
    case Operation.WeightedLog: return binaryBack<WeightedLog>(step, toAdjoint);
    case Operation.WeightedLogRest: return binaryBack<WeightedLogRest>(step, toAdjoint);
    case Operation.Copy: return unaryBack<Copy>(step, toAdjoint);
    case Operation.Exp: return unaryBack<Exp>(step, toAdjoint);
    case Operation.Log: return unaryBack<Log>(step, toAdjoint);
    case Operation.Sqrt: return unaryBack<Sqrt>(step, toAdjoint);
    case Operation.Logistic: return unaryBack<Logistic>(step, toAdjoint);
    case Operation.NormalCdf: return unaryBack<NormalCdf>(step, toAdjoint);
    case Operation.LogGamma: return unaryBack<LogGamma>(step, toAdjoint);
    case Operation.Sum: return sumBack(step, toAdjoint);
    case Operation.Dot: return dotBack(step, toAdjoint);
    case Operation.Largest: return largestBack(step, toAdjoint);
    case Operation.Gather: return gatherBack(step, toAdjoint);
    case Operation.ShiftOn: return shiftOnBack(step, toAdjoint);
    case Operation.Product: return productBack(step, toAdjoint);
  }
}
