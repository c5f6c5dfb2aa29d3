// Whole-vector arithmetic. On constants it is done at once; on data or parameters it is recorded, for a Tape to replay.
import { Operation } from './format.js';
import { Machine } from './machine.js';

/** A number, or a vector of one element, stands for every element. */
export type Operand = Vector | number;

/** What a vector's value may change with: nothing, a swap of the data, or every evaluation. */
export enum Stage {
  Constant,
  Data,
  Parameter,
}

interface Step {
  readonly operation: Operation;
  readonly operands: readonly Vector[];
  readonly table?: Int32Array;
  readonly setting?: number;
}

type Origin =
  | { readonly kind: 'constant'; readonly values: Float64Array; readonly operands: readonly [] }
  | { readonly kind: 'input'; readonly operands: readonly [] }
  | { readonly kind: 'slice'; readonly offset: number; readonly operands: readonly [Vector] }
  | { readonly kind: 'concat'; readonly operands: readonly Vector[] }
  | ({ readonly kind: 'step' } & Step);

let made = 0;
let scratch: Machine | undefined;

/** An immutable vector of doubles. Arithmetic is element by element unless it says otherwise. */
export class Vector {
  /** Later vectors have larger serials, so sorting by it puts operands before their results. */
  readonly serial = made++;

  constructor(
    readonly length: number,
    readonly stage: Stage,
    readonly origin: Origin,
  ) {}

  get isConstant(): boolean {
    return this.stage === Stage.Constant;
  }

  /** The elements of a constant. Those of any other vector come from `Tape.read`. */
  toArray(): number[] {
    return Array.from(valuesOf(this));
  }

  plus(other: Operand): Vector {
    if (isAlways(other, 0)) return this;
    return isAlways(this, 0) ? vectorOf(other) : binary(Operation.Add, this, other);
  }

  minus(other: Operand): Vector {
    return isAlways(other, 0) ? this : binary(Operation.Subtract, this, other);
  }

  /** `other` − this. */
  from(other: Operand): Vector {
    return vectorOf(other).minus(this);
  }

  times(other: Operand): Vector {
    if (isAlways(other, 1)) return this;
    return isAlways(this, 1) ? vectorOf(other) : binary(Operation.Multiply, this, other);
  }

  over(other: Operand): Vector {
    return isAlways(other, 1) ? this : binary(Operation.Divide, this, other);
  }

  /** `other` / this. */
  into(other: Operand): Vector {
    return vectorOf(other).over(this);
  }

  negated(): Vector {
    return this.times(-1);
  }

  squared(): Vector {
    return this.times(this);
  }

  /** For positive elements. */
  pow(exponent: Operand): Vector {
    return this.log().times(exponent).exp();
  }

  /** The larger of the two. A NaN in this vector is kept. */
  max(other: Operand): Vector {
    return binary(Operation.Max, this, other);
  }

  min(other: Operand): Vector {
    return binary(Operation.Min, this, other);
  }

  /** 1 where this ≥ `other`, else 0. */
  isAtLeast(other: Operand): Vector {
    return binary(Operation.AtLeast, this, other);
  }

  /** Results below e^−707 are 0. */
  exp(): Vector {
    return unary(Operation.Exp, this);
  }

  log(): Vector {
    return unary(Operation.Log, this);
  }

  /** w·ln Z(x), where Z(x) = x from the floor δ up and δ / (2 − x/δ) below it. Zero weights cost next to nothing. */
  weightedLog(weights: Operand, floor = 1e-100): Vector {
    return binary(Operation.WeightedLog, this, weights, floor);
  }

  /** As `weightedLog`, of 1 − x. The floor must be well below 1. */
  weightedLogRest(weights: Operand, floor = 1e-100): Vector {
    return binary(Operation.WeightedLogRest, this, weights, floor);
  }

  sqrt(): Vector {
    return unary(Operation.Sqrt, this);
  }

  /** 1 / (1 + e^−x) */
  logistic(): Vector {
    return unary(Operation.Logistic, this);
  }

  /** The standard normal distribution function. */
  normalCdf(): Vector {
    return unary(Operation.NormalCdf, this);
  }

  /** ln Γ(x), for x > 0. */
  logGamma(): Vector {
    return unary(Operation.LogGamma, this);
  }

  sum(): Vector {
    return this.length === 1 ? this : apply(1, { operation: Operation.Sum, operands: [this] });
  }

  dot(other: Vector): Vector {
    if (other.length !== this.length) return this.times(other).sum();
    return apply(1, { operation: Operation.Dot, operands: [this, other] });
  }

  /** The largest element. */
  largest(): Vector {
    if (this.length === 0) throw new RangeError('An empty vector has no largest element');
    return apply(1, { operation: Operation.Largest, operands: [this] });
  }

  /** Costs nothing on the tape. */
  slice(start: number, end = this.length): Vector {
    if (!(start >= 0 && start <= end && end <= this.length)) throw new RangeError(`No elements ${start} to ${end}`);
    if (end - start === this.length) return this;
    if (this.isConstant) return constant(valuesOf(this).subarray(start, end));
    return new Vector(end - start, this.stage, { kind: 'slice', offset: start, operands: [this] });
  }

  at(index: number): Vector {
    return this.slice(index, index + 1);
  }

  /** Consecutive slices of `length` elements each. */
  blocks(length: number): Vector[] {
    return Array.from({ length: this.length / length }, (_, index) => this.slice(index * length, (index + 1) * length));
  }

  /** The elements at `indices`, which may repeat. An index of −1 gives 0. */
  gather(indices: ArrayLike<number>): Vector {
    const table = new Int32Array(indices);
    if (table.some((index) => index >= this.length)) throw new RangeError('An index is past the end of the vector');
    return apply(table.length, { operation: Operation.Gather, operands: [this], table });
  }

  /** Within each block, [a, b, c, d] becomes [0, a, b, c + d]. */
  shiftOn(blockLength = this.length): Vector {
    if (this.length % blockLength !== 0) throw new RangeError(`${this.length} is no multiple of ${blockLength}`);
    return apply(this.length, { operation: Operation.ShiftOn, operands: [this], setting: blockLength });
  }
}

export function constant(values: number | ArrayLike<number>): Vector {
  const copy = new Float64Array(typeof values === 'number' ? [values] : values);
  return new Vector(copy.length, Stage.Constant, { kind: 'constant', values: copy, operands: [] });
}

/** Numbers that `Tape.set` supplies, and may later swap for others. */
export function data(length: number): Vector {
  return new Vector(length, Stage.Data, { kind: 'input', operands: [] });
}

/** The one vector that a tape differentiates by. */
export function parameters(length: number): Vector {
  return new Vector(length, Stage.Parameter, { kind: 'input', operands: [] });
}

export function vectorOf(operand: Operand): Vector {
  return typeof operand === 'number' ? constant(operand) : operand;
}

/** End to end. Where it can, the tape computes each part in its place and copies nothing. */
export function concat(parts: readonly Operand[]): Vector {
  const operands = parts.map(vectorOf);
  if (operands.length === 1) return operands[0];
  const stage = latestStage(operands);
  const length = operands.reduce((total, part) => total + part.length, 0);
  if (stage !== Stage.Constant) return new Vector(length, stage, { kind: 'concat', operands });
  const values = new Float64Array(length);
  let end = 0;
  for (const part of operands) values.set(valuesOf(part), (end += part.length) - part.length);
  return constant(values);
}

/** The sum of several vectors, element by element. */
export function sumOf(terms: readonly Operand[]): Vector {
  return terms.reduce<Vector>((total, term) => total.plus(term), constant(0));
}

/** Records a step or, if all its operands are constants, takes it now, with the same kernel that a tape would use. */
export function apply(length: number, step: Step): Vector {
  const stage = latestStage(step.operands);
  if (stage !== Stage.Constant) return new Vector(length, stage, { kind: 'step', ...step });
  const machine = (scratch ??= new Machine());
  machine.clear();
  const operands = step.operands.map((operand) => machine.store(valuesOf(operand)));
  const result = { start: machine.allocate(length), length };
  machine.forward(
    machine.assemble([{ operation: step.operation, result, operands, table: step.table, setting: step.setting }]),
  );
  return new Vector(length, stage, { kind: 'constant', values: machine.read(result), operands: [] });
}

function unary(operation: Operation, operand: Vector): Vector {
  return apply(operand.length, { operation, operands: [operand] });
}

function binary(operation: Operation, first: Vector, other: Operand, setting?: number): Vector {
  const second = vectorOf(other);
  if (first.length !== second.length && first.length !== 1 && second.length !== 1) {
    throw new RangeError(`Vectors of ${first.length} and ${second.length} elements do not match`);
  }
  return apply(first.length === 1 ? second.length : first.length, { operation, operands: [first, second], setting });
}

function latestStage(vectors: readonly Vector[]): Stage {
  return vectors.reduce((stage, vector) => Math.max(stage, vector.stage), Stage.Constant);
}

function isAlways(operand: Operand, value: number): boolean {
  if (typeof operand === 'number') return operand === value;
  return operand.length === 1 && operand.isConstant && valuesOf(operand)[0] === value;
}

function valuesOf({ origin }: Vector): Float64Array {
  if (origin.kind !== 'constant') throw new TypeError('This vector depends on data or parameters: read it from a tape');
  return origin.values;
}
