import { base64 } from '../../generated/tape-wasm.js';
import { instantiate } from '../../wasm/instantiate.js';
import { Field, INSTRUCTION_BYTES, type Operation, PANEL_ROWS } from './format.js';

interface Evaluator {
  firstFreeByte(): number;
  forward(start: number, end: number): void;
  backward(start: number, end: number, toAdjoint: number): void;
}

/** Doubles in the machine's memory. */
export interface Span {
  /** An index into `Machine.doubles`. */
  readonly start: number;
  readonly length: number;
  /** Whether they depend on a parameter, and so have adjoints. */
  readonly active?: boolean;
}

export interface Instruction {
  readonly operation: Operation;
  readonly result: Span;
  readonly operands: readonly Span[];
  readonly table?: Int32Array;
  readonly setting?: number;
}

/** The addresses between which a list of instructions lies. */
export type Program = readonly [start: number, end: number];

const DOUBLE = Float64Array.BYTES_PER_ELEMENT;
const PAGE = 2 ** 16;
const MOST_BYTES = 2 ** 30;

/** A recording would not fit in the evaluator's memory. */
export class TapeTooLargeError extends RangeError {}

/** One instance of the evaluator in asm/tape, and the layout of its memory. */
export class Machine {
  /** All of memory. Any allocation may replace this view. */
  doubles = new Float64Array(0);
  private words = new Int32Array(0);
  private readonly evaluator = instantiate<Evaluator>(base64);
  private readonly tables = new Map<Int32Array, number>();
  private used = 0;

  constructor() {
    this.clear();
  }

  /** Frees everything. */
  clear(): void {
    this.used = Math.ceil(this.evaluator.firstFreeByte() / DOUBLE);
    this.tables.clear();
  }

  /** The start of `length` doubles, aligned for SIMD. */
  allocate(length: number): number {
    const start = this.used + (this.used % 2);
    this.used = start + length;
    // A matrix's last panel may read past the end of a vector.
    const bytes = (this.used + PANEL_ROWS) * DOUBLE;
    if (bytes > MOST_BYTES) throw new TapeTooLargeError(`The tape is past the limit of ${MOST_BYTES / 2 ** 30} GB`);
    if (bytes > this.doubles.byteLength) {
      const { memory } = this.evaluator;
      memory.grow(Math.ceil((1.25 * bytes - memory.buffer.byteLength) / PAGE + 1));
      this.doubles = new Float64Array(memory.buffer);
      this.words = new Int32Array(memory.buffer);
    }
    return start;
  }

  store(values: ArrayLike<number>): Span {
    const start = this.allocate(values.length);
    this.doubles.set(values, start);
    return { start, length: values.length };
  }

  read({ start, length }: Span): Float64Array {
    return this.doubles.slice(start, start + length);
  }

  assemble(instructions: readonly Instruction[]): Program {
    const start = this.allocate((instructions.length * INSTRUCTION_BYTES) / DOUBLE) * DOUBLE;
    instructions.forEach((instruction, index) => this.write(instruction, start + index * INSTRUCTION_BYTES));
    return [start, start + instructions.length * INSTRUCTION_BYTES];
  }

  forward(program: Program): void {
    this.evaluator.forward(program[0], program[1]);
  }

  /** Each adjoint lies `toAdjoint` doubles after its value. */
  backward(program: Program, toAdjoint: number): void {
    this.evaluator.backward(program[0], program[1], toAdjoint * DOUBLE);
  }

  private write({ operation, result, operands, table, setting = 0 }: Instruction, address: number): void {
    const [first, second = first, third = first] = operands;
    const tableAddress = table ? this.addressOf(table) : 0;
    this.put(address + Field.Table, tableAddress);
    this.put(address + Field.Operation, operation);
    this.put(address + Field.Active, (first.active ? 1 : 0) | (second.active ? 2 : 0));
    this.put(address + Field.Result, result.start * DOUBLE);
    this.put(address + Field.ResultLength, result.length);
    this.put(address + Field.First, first.start * DOUBLE);
    this.put(address + Field.FirstLength, first.length);
    this.put(address + Field.Second, second.start * DOUBLE);
    this.put(address + Field.SecondLength, second.length);
    this.put(address + Field.Third, third.start * DOUBLE);
    this.doubles[(address + Field.Setting) / DOUBLE] = setting;
  }

  private put(address: number, word: number): void {
    this.words[address / Int32Array.BYTES_PER_ELEMENT] = word;
  }

  private addressOf(table: Int32Array): number {
    let address = this.tables.get(table);
    if (address === undefined) {
      address = this.allocate(Math.ceil(table.byteLength / DOUBLE)) * DOUBLE;
      this.words.set(table, address / Int32Array.BYTES_PER_ELEMENT);
      this.tables.set(table, address);
    }
    return address;
  }
}
