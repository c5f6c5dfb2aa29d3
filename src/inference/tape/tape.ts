import type { Objective } from '../objective.js';
import { Compiler } from './compiler.js';
import { gradientOf } from './derivatives.js';
import { Machine, type Program, type Span } from './machine.js';
import { Stage, type Vector } from './vector.js';

/**
 * A recorded objective and its exact gradient, to be replayed. Only what they need is replayed, and what depends on
 * data alone is replayed only after the data change.
 */
export class Tape implements Objective {
  private readonly machine = new Machine();
  private readonly compiler = new Compiler(this.machine);
  private readonly readers = new WeakMap<Vector, { program: Program; results: Span[] }>();
  private readonly input: Span;
  private readonly output: Span;
  private readonly slopes: Span;
  private readonly preparation: Program;
  /** What the value and the gradient both need, and then what each needs alone. */
  private readonly shared: Program;
  private readonly restOfValue: Program;
  private readonly restOfGradient: Program;
  private isPrepared = false;

  constructor(parameters: Vector, objective: Vector) {
    if (objective.length !== 1) throw new RangeError('An objective is one number');
    const gradient = gradientOf(objective, parameters);
    this.input = { start: this.compiler.startOf(parameters), length: parameters.length };
    const { preparation, parts, results } = this.compiler.compileBoth(objective, gradient);
    this.preparation = preparation;
    [this.shared, this.restOfValue, this.restOfGradient] = parts;
    [this.output, this.slopes] = results;
  }

  /** Supplies, or swaps, the numbers of a vector made by `data`. */
  set(input: Vector, values: ArrayLike<number>): void {
    if (input.stage !== Stage.Data || input.origin.kind !== 'input') throw new TypeError('Only data can be set');
    if (values.length !== input.length) throw new RangeError(`${values.length} values for ${input.length} places`);
    const start = this.compiler.startOf(input);
    this.machine.doubles.set(values, start);
    this.isPrepared = false;
  }

  value(point: ArrayLike<number>): number {
    this.run(this.shared, point);
    this.machine.run(this.restOfValue);
    return this.machine.doubles[this.output.start];
  }

  gradient(point: ArrayLike<number>, gradient: Float64Array): number {
    const value = this.value(point);
    this.finishGradient(gradient);
    return value;
  }

  gradientAlone(point: ArrayLike<number>, gradient: Float64Array): void {
    this.run(this.shared, point);
    this.finishGradient(gradient);
  }

  /** Any vector of the same parameters and data, at `point`. It need not be part of the objective. */
  read(vector: Vector, point: ArrayLike<number>): Float64Array {
    let reader = this.readers.get(vector);
    if (!reader) this.readers.set(vector, (reader = this.compiler.compile([vector])));
    this.run(reader.program, point);
    return this.machine.read(reader.results[0]);
  }

  private finishGradient(gradient: Float64Array): void {
    this.machine.run(this.restOfGradient);
    const { doubles } = this.machine;
    const { start, length } = this.slopes;
    for (let index = 0; index < length; index++) gradient[index] = doubles[start + index];
  }

  private run(program: Program, point: ArrayLike<number>): void {
    const { start, length } = this.input;
    if (point.length !== length) throw new RangeError(`The tape has ${length} parameters`);
    if (!this.isPrepared) this.machine.run(this.preparation);
    this.isPrepared = true;
    const { doubles } = this.machine;
    for (let index = 0; index < length; index++) doubles[start + index] = point[index];
    this.machine.run(program);
  }
}
