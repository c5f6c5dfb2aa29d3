import { base64 } from '../../generated/tape-wasm.js';
import { instantiate } from '../../wasm/instantiate.js';
import { Field, INSTRUCTION_BYTES, type Operation, PANEL_ROWS } from './format.js';

interface Evaluator {
  firstFreeByte(): number;
  run(start: number, end: number): void;
}

/** Doubles in the machine's memory. */
export interface Span {
  /** An index into `Machine.doubles`. */
  readonly start: number;
  readonly length: number;
}

/** An operation, with all that it needs besides its operands. */
export interface Action {
  readonly operation: Operation;
  readonly table?: Int32Array;
  readonly settings?: readonly number[];
  readonly blockLength?: number;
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
    if (this.tables.size > 0) this.tables.clear();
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
    if (values.length === 1) this.doubles[start] = values[0];
    else this.doubles.set(values, start);
    return { start, length: values.length };
  }

  read({ start, length }: Span): Float64Array {
    return this.doubles.slice(start, start + length);
  }

  /** Room for so many instructions, each of which must then be written. */
  reserve(instructions: number): Program {
    const start = this.allocate((instructions * INSTRUCTION_BYTES) / DOUBLE) * DOUBLE;
    return [start, start + instructions * INSTRUCTION_BYTES];
  }

  run(program: Program): void {
    this.evaluator.run(program[0], program[1]);
  }

  write(program: Program, index: number, action: Action, result: Span, operands: readonly Span[]): void {
    const address = program[0] + index * INSTRUCTION_BYTES;
    const first = operands[0];
    const second = operands.length > 1 ? operands[1] : first;
    const third = operands.length > 2 ? operands[2] : first;
    const singles = (first.length === 1 ? 1 : 0) | (second.length === 1 ? 2 : 0) | (third.length === 1 ? 4 : 0);
    const tableAddress = action.table ? this.addressOf(action.table) : 0;
    this.put(address + Field.Operation, action.operation);
    this.put(address + Field.Singles, singles);
    this.put(address + Field.Result, result.start * DOUBLE);
    this.put(address + Field.ResultLength, result.length);
    this.put(address + Field.First, first.start * DOUBLE);
    this.put(address + Field.FirstLength, first.length);
    this.put(address + Field.Second, second.start * DOUBLE);
    this.put(address + Field.Third, third.start * DOUBLE);
    this.put(address + Field.Table, tableAddress);
    this.put(address + Field.BlockLength, action.blockLength ?? 0);
    this.doubles[(address + Field.Setting) / DOUBLE] = action.settings?.[0] ?? 1;
    this.doubles[(address + Field.SecondSetting) / DOUBLE] = action.settings?.at(1) ?? 1;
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
