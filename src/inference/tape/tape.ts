import type { Objective } from '../objective.js';
import { Operation } from './format.js';
import { ancestry, arrange, neededForGradient } from './graph.js';
import { type Instruction, Machine, type Program, type Span } from './machine.js';
import { Stage, type Vector } from './vector.js';

/**
 * A recorded objective, replayed forward for its value and backward for its exact gradient. Only what the objective
 * needs is replayed, and what depends on data alone is replayed only after the data change.
 */
export class Tape implements Objective {
  private readonly machine = new Machine();
  private readonly starts = new Map<Vector, number>();
  private readonly readers = new WeakMap<Vector, Program>();
  /** The values that depend on a parameter. Their adjoints follow them, in the same order. */
  private readonly active: Span;
  private readonly input: Span;
  private readonly output: Span;
  private readonly prepared: ReadonlySet<Vector>;
  private readonly preparation: Program;
  private readonly evaluation: Program;
  private readonly partialEvaluation: Program;
  private isPrepared = false;

  constructor(parameters: Vector, objective: Vector) {
    if (objective.length !== 1) throw new RangeError('An objective is one number');
    const vectors = ancestry([parameters, objective]);
    const active = vectors.filter(({ stage }) => stage === Stage.Parameter);
    if (active.some((vector) => vector.origin.kind === 'input' && vector !== parameters)) {
      throw new TypeError('The objective depends on a second vector of parameters');
    }
    const { offsets, length } = arrange(active);
    this.active = { start: this.machine.allocate(2 * length), length };
    for (const [vector, offset] of offsets) this.starts.set(vector, this.active.start + offset);
    this.prepared = new Set(vectors.filter(({ stage }) => stage === Stage.Data));
    this.preparation = this.compile([...this.prepared]);
    this.evaluation = this.compile(active);
    this.partialEvaluation = this.compile(neededForGradient(active));
    this.input = this.spanOf(parameters);
    this.output = this.spanOf(objective);
  }

  /** Supplies, or swaps, the numbers of a vector made by `data`. */
  set(input: Vector, values: ArrayLike<number>): void {
    if (input.stage !== Stage.Data || input.origin.kind !== 'input') throw new TypeError('Only data can be set');
    if (values.length !== input.length) throw new RangeError(`${values.length} values for ${input.length} places`);
    const { start } = this.spanOf(input);
    this.machine.doubles.set(values, start);
    this.isPrepared = false;
  }

  value(point: ArrayLike<number>): number {
    this.run(this.evaluation, point);
    return this.machine.doubles[this.output.start];
  }

  gradient(point: ArrayLike<number>, gradient: Float64Array): number {
    const value = this.value(point);
    this.passBack(gradient);
    return value;
  }

  gradientAlone(point: ArrayLike<number>, gradient: Float64Array): void {
    this.run(this.partialEvaluation, point);
    this.passBack(gradient);
  }

  /** Any vector of the same parameters and data, at `point`. It need not be part of the objective. */
  read(vector: Vector, point: ArrayLike<number>): Float64Array {
    let program = this.readers.get(vector);
    if (!program) {
      program = this.compile(ancestry([vector]).filter((needed) => !this.prepared.has(needed)));
      this.readers.set(vector, program);
    }
    const span = this.spanOf(vector);
    this.run(program, point);
    return this.machine.read(span);
  }

  private passBack(gradient: Float64Array): void {
    const { doubles } = this.machine;
    const { start, length: toAdjoint } = this.active;
    doubles.fill(0, start + toAdjoint, start + 2 * toAdjoint);
    if (this.output.active) doubles[this.output.start + toAdjoint] = 1;
    this.machine.backward(this.evaluation, toAdjoint);
    const adjoints = this.input.start + toAdjoint;
    for (let index = 0; index < this.input.length; index++) gradient[index] = doubles[adjoints + index];
  }

  private run(program: Program, point: ArrayLike<number>): void {
    if (point.length !== this.input.length) throw new RangeError(`The tape has ${this.input.length} parameters`);
    if (!this.isPrepared) this.machine.forward(this.preparation);
    this.isPrepared = true;
    this.machine.doubles.set(point, this.input.start);
    this.machine.forward(program);
  }

  private compile(vectors: readonly Vector[]): Program {
    return this.machine.assemble(vectors.flatMap((vector) => this.instructionsFor(vector)));
  }

  private instructionsFor(vector: Vector): Instruction[] {
    const { origin } = vector;
    if (origin.kind !== 'step' && origin.kind !== 'concat') return [];
    const result = this.spanOf(vector);
    const operands = origin.operands.map((operand) => this.spanOf(operand));
    if (origin.kind === 'step') {
      return [{ operation: origin.operation, result, operands, table: origin.table, setting: origin.setting }];
    }
    let end = result.start;
    return operands.flatMap((part) => {
      const place = { start: end, length: part.length };
      end += part.length;
      return part.start === place.start ? [] : [{ operation: Operation.Copy, operands: [part], result: place }];
    });
  }

  private spanOf(vector: Vector): Span {
    const { origin, length, stage } = vector;
    let start =
      origin.kind === 'slice' ? this.spanOf(origin.operands[0]).start + origin.offset : this.starts.get(vector);
    if (start === undefined) {
      start = origin.kind === 'constant' ? this.machine.store(origin.values).start : this.machine.allocate(length);
      this.starts.set(vector, start);
    }
    return { start, length, active: stage === Stage.Parameter };
  }
}
