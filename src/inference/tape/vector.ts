// Whole-vector arithmetic. On constants it is done at once; on data or parameters it is recorded, for a Tape to replay.
import { Operation } from './format.js';
import { type Action, Machine } from './machine.js';

/** A number, or a vector of one element, stands for every element. */
export type Operand = Vector | number;

/** What a vector's value may change with: nothing, a swap of the data, or every evaluation. */
export enum Stage {
  Constant,
  Data,
  Parameter,
}

export interface Step extends Action {
  readonly kind: 'step';
  readonly operands: readonly Vector[];
  /** Of a product: multiplies by the transpose of its matrix. */
  readonly transposedTimes?: (vectors: Vector) => Vector;
}

export type Origin =
  | { readonly kind: 'constant'; readonly values: Float64Array; readonly operands: readonly [] }
  | { readonly kind: 'input'; readonly operands: readonly [] }
  | { readonly kind: 'slice'; readonly offset: number; readonly operands: readonly [Vector] }
  | { readonly kind: 'concat'; readonly operands: readonly Vector[] }
  | Step;

let made = 0;
let scratch: Machine | undefined;

/** An immutable vector of doubles. Arithmetic is element by element unless it says otherwise. */
export class Vector {
  /** Later vectors have larger serials, so sorting by it puts operands before their results. */
  readonly serial = made++;
  /** Its index in the last `ancestry` that held it, which spares the compiler a look-up for every operand. */
  mark = 0;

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
    return isAlways(this, 0) ? vectorOf(other) : added(this, 1, vectorOf(other));
  }

  minus(other: Operand): Vector {
    return isAlways(other, 0) ? this : added(this, -1, vectorOf(other));
  }

  /** `other` − this. */
  from(other: Operand): Vector {
    return vectorOf(other).minus(this);
  }

  times(other: Operand): Vector {
    if (typeof other === 'number') return scaled(this, other);
    if (isNumber(other)) return scaled(this, valuesOf(other)[0]);
    return isNumber(this) ? scaled(other, valuesOf(this)[0]) : multiplied(this, other);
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

  /** s·ln Z(x) + f·ln Z(1 − x), for s successes and f failures, with Z as in `weightedLog`. The floor must be well below 1. */
  binomialLog(successes: Operand, failures: Operand, floor = 1e-100): Vector {
    const operands = [this, vectorOf(successes), vectorOf(failures)];
    const whole = operands.find(({ length }) => length !== 1) ?? this;
    for (const operand of operands) sharedLength(whole, operand);
    return apply(whole.length, Operation.BinomialLog, operands, { settings: [floor] });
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
    return this.length === 1 ? this : apply(1, Operation.Sum, [this]);
  }

  dot(other: Vector): Vector {
    if (other.length !== this.length) return this.times(other).sum();
    return apply(1, Operation.Dot, [this, other]);
  }

  /** The largest element. */
  largest(): Vector {
    if (this.length === 0) throw new RangeError('An empty vector has no largest element');
    return apply(1, Operation.Largest, [this]);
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
    const { origin } = this;
    // Gathering from what was gathered takes one step.
    const earlier = origin.kind === 'step' && origin.operation === Operation.Gather ? origin.table : undefined;
    for (let at = 0; at < table.length; at++) {
      if (table[at] >= this.length) throw new RangeError('An index is past the end of the vector');
      if (earlier && table[at] >= 0) table[at] = earlier[table[at]];
    }
    return apply(table.length, Operation.Gather, earlier ? origin.operands : [this], { table });
  }

  /** Within each block, [a, b, c, d] becomes [0, a, b, c + d]. */
  shiftOn(blockLength = this.length): Vector {
    if (this.length % blockLength !== 0) throw new RangeError(`${this.length} is no multiple of ${blockLength}`);
    return apply(this.length, Operation.ShiftOn, [this, ONE, NOTHING], { blockLength });
  }
}

/** The operands of a multiply-add that has no second factor, and of one that adds nothing. Adding −0 changes no bit. */
export const [ONE, NOTHING] = [constant(1), constant(-0)];

export function constant(values: number | ArrayLike<number>): Vector {
  const copy = typeof values === 'number' ? new Float64Array(1).fill(values) : new Float64Array(values);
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

/** The sum of all the elements of all the vectors. It adds what is constant, then data, so that those are added once. */
export function grandTotal(vectors: readonly Vector[]): Vector {
  const wholes = rejoined(vectors);
  const totalAt = (stage: Stage): Vector =>
    concat(wholes.filter((vector) => vector.stage === stage).map((vector) => vector.sum())).sum();
  return sumOf([Stage.Constant, Stage.Data, Stage.Parameter].map(totalAt));
}

/** Slices that make up a vector, in order, give way to it. */
function rejoined(vectors: readonly Vector[]): Vector[] {
  const byWhole = new Map<Vector, Vector[]>();
  for (const vector of vectors) {
    const whole = vector.origin.kind === 'slice' ? vector.origin.operands[0] : vector;
    byWhole.set(whole, [...(byWhole.get(whole) ?? []), vector]);
  }
  return [...byWhole].flatMap(([whole, parts]) => {
    let end = 0;
    const adjoin = parts.every(
      ({ origin, length }) => origin.kind === 'slice' && origin.offset === (end += length) - length,
    );
    return adjoin && end === whole.length ? [whole] : parts;
  });
}

/** Records a step or, if all its operands are constants, takes it now, with the same kernel that a tape would use. */
export function apply(
  length: number,
  operation: Operation,
  operands: readonly Vector[],
  details?: Partial<Step>,
): Vector {
  const step: Step = {
    kind: 'step',
    operation,
    operands,
    table: details?.table,
    settings: details?.settings,
    blockLength: details?.blockLength,
    transposedTimes: details?.transposedTimes,
  };
  const stage = latestStage(operands);
  if (stage !== Stage.Constant) return new Vector(length, stage, step);
  return new Vector(length, stage, { kind: 'constant', values: evaluated(length, step), operands: [] });
}

function evaluated(length: number, step: Step): Float64Array {
  const machine = (scratch ??= new Machine());
  machine.clear();
  const spans = step.operands.map((operand) => machine.store(valuesOf(operand)));
  const result = { start: machine.allocate(length), length };
  const program = machine.reserve(1);
  machine.write(program, 0, step, result, spans);
  machine.run(program);
  return machine.read(result);
}

/** The length of an elementwise result. */
function sharedLength(first: Vector, second: Vector): number {
  if (first.length !== second.length && first.length !== 1 && second.length !== 1) {
    throw new RangeError(`Vectors of ${first.length} and ${second.length} elements do not match`);
  }
  return first.length === 1 ? second.length : first.length;
}

function unary(operation: Operation, operand: Vector): Vector {
  return apply(operand.length, operation, [operand]);
}

function binary(operation: Operation, first: Vector, other: Operand, setting = 0): Vector {
  const second = vectorOf(other);
  return apply(sharedLength(first, second), operation, [first, second], { settings: [setting] });
}

// A constant factor costs a multiply-add nothing, so these three take over those of their operands. Each puts first an
// operand that is as long as the result.

function scaled(x: Vector, factor: number): Vector {
  if (factor === 1) return x;
  return apply(x.length, Operation.MultiplyAdd, [unscaled(x), ONE, NOTHING], { settings: [factor * scaleOf(x), 1] });
}

function multiplied(x: Vector, y: Vector): Vector {
  const length = sharedLength(x, y);
  const operands = x.length === length ? [unscaled(x), unscaled(y), NOTHING] : [unscaled(y), unscaled(x), NOTHING];
  return apply(length, Operation.MultiplyAdd, operands, { settings: [scaleOf(x) * scaleOf(y), 1] });
}

/** x + sign·y */
function added(x: Vector, sign: number, y: Vector): Vector {
  const length = sharedLength(x, y);
  const operands = [unscaled(x), ONE, unscaled(y)];
  const settings = [scaleOf(x), sign * scaleOf(y)];
  if (x.length === length) return apply(length, Operation.MultiplyAdd, operands, { settings });
  return apply(length, Operation.MultiplyAdd, operands.reverse(), { settings: settings.reverse() });
}

function isScaling(origin: Origin): origin is Step {
  if (origin.kind !== 'step' || origin.operation !== Operation.MultiplyAdd) return false;
  return origin.operands[1] === ONE && origin.operands[2] === NOTHING;
}

function scaleOf({ origin }: Vector): number {
  return isScaling(origin) ? (origin.settings?.[0] ?? 1) : 1;
}

function unscaled(vector: Vector): Vector {
  return isScaling(vector.origin) ? vector.origin.operands[0] : vector;
}

function latestStage(vectors: readonly Vector[]): Stage {
  let latest = Stage.Constant;
  for (let index = 0; index < vectors.length; index++) latest = Math.max(latest, vectors[index].stage);
  return latest;
}

function isNumber(vector: Vector): boolean {
  return vector.length === 1 && vector.isConstant;
}

function isAlways(operand: Operand, value: number): boolean {
  return typeof operand === 'number' ? operand === value : isNumber(operand) && valuesOf(operand)[0] === value;
}

function valuesOf({ origin }: Vector): Float64Array {
  if (origin.kind !== 'constant') throw new TypeError('This vector depends on data or parameters: read it from a tape');
  return origin.values;
}
