import { base64 } from '../../generated/simulate-wasm.js';
import { instantiate } from '../../wasm/instantiate.js';
import type { Counts } from '../tally.js';

/** The functions of asm/simulate. Arrays are passed as addresses. */
interface Exports {
  freeAddress(): number;
  simulateStatic(replicate: number): void;
  simulateYear(replicate: number, year: number): number;
  philox(
    target: number,
    count: number,
    seed: number,
    replicate: number,
    firstBlock: number,
    part: number,
    year: number,
    stream: number,
  ): void;
  scatterByBytes(
    totals: number,
    counts: number,
    rows: number,
    kinds: number,
    lastBytes: number,
    columns: number,
    bytes: number,
  ): number;
  scatter(
    totals: number,
    counts: number,
    rows: number,
    kinds: number,
    tables: number,
    columns: number,
    words: number,
  ): void;
}

type Values = Uint32Array | Float64Array;

const PAGE_BYTES = 65_536;
const ALIGNMENT = 64;
/** The kernels write whole vectors, so they may run this many words past the end of a list. */
export const SPARE_WORDS = 32;

/** One instance of the kernels, and the laying out of its memory. */
export class Kernels {
  readonly run = instantiate<Exports>(base64);
  private end = this.run.freeAddress();

  /** The address of `bytes` of zeros. Views made before this call may no longer be used. */
  reserve(bytes: number): number {
    const address = Math.ceil(this.end / ALIGNMENT) * ALIGNMENT;
    this.end = address + bytes;
    const missing = this.end - this.run.memory.buffer.byteLength;
    if (missing > 0) this.run.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return address;
  }

  /** The address of a copy of `values`. */
  store(values: Values): number {
    const address = this.reserve(values.byteLength);
    this.write(address, values);
    return address;
  }

  write(address: number, values: Values): void {
    (values instanceof Uint32Array ? this.words(address, values.length) : this.reals(address, values.length)).set(
      values,
    );
  }

  words(address: number, length: number): Uint32Array {
    return new Uint32Array(this.run.memory.buffer, address, length);
  }

  allWords(): Uint32Array {
    return new Uint32Array(this.run.memory.buffer);
  }

  reals(address: number, length: number): Float64Array {
    return new Float64Array(this.run.memory.buffer, address, length);
  }

  /** Sets the kernels' variables by name: each to a number, or to the address of a copy of an array. */
  bind(variables: object): void {
    for (const [name, value] of Object.entries(variables) as [string, number | Values][]) {
      this.set(name, typeof value === 'number' ? value : this.store(value));
    }
  }

  /** Points each named variable at that many zeros. */
  bindZeros(lengths: Readonly<Record<string, number>>, { BYTES_PER_ELEMENT }: { BYTES_PER_ELEMENT: number }): void {
    for (const [name, length] of Object.entries(lengths)) this.set(name, this.reserve(length * BYTES_PER_ELEMENT));
  }

  /** Replaces the contents of arrays that are already bound. */
  rewrite(arrays: object): void {
    for (const [name, values] of Object.entries(arrays) as [string, Values][]) this.write(this.addressOf(name), values);
  }

  addressOf(name: string): number {
    return this.variable(name).value >>> 0;
  }

  /** The variable is looked up after its value is worked out, since reserving memory may move the instance. */
  private set(name: string, value: number): void {
    this.variable(name).value = value;
  }

  private variable(name: string): WebAssembly.Global {
    const variable = (this.run as unknown as WebAssembly.Exports)[name];
    if (variable instanceof WebAssembly.Global) return variable;
    throw new Error(`The kernels have no variable called ${name}.`);
  }
}

export function viewsOf<Name extends string>(
  sizes: Readonly<Record<Name, number>>,
  view: (name: string, length: number) => Counts,
): Record<Name, Counts> {
  const entries = Object.entries<number>(sizes).map(([name, length]) => [name, view(name, length)]);
  return Object.fromEntries(entries) as Record<Name, Counts>;
}
