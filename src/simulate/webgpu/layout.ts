// Where each of a program's tables lies in the GPU's buffers.
import { type Program, type Table, type Tables, type Values, words } from './program.js';

export const WORD_BYTES = 4;

/** A buffer each. */
export const SPACES = ['constants', 'matrices', 'conditions', 'work', 'counters', 'tally'] as const;
export type Space = (typeof SPACES)[number];
/** Those that are filled from the plan. */
export const CONSTANT_SPACES: readonly Space[] = ['constants', 'matrices'];

export interface PlacedTable extends Table {
  readonly name: string;
  /** In words, as is `length`. */
  readonly offset: number;
  readonly length: number;
}

export interface SpaceLayout {
  readonly tables: readonly PlacedTable[];
  /** Words in one record. */
  readonly length: number;
  /** Whether one record serves all replicates, or each has its own. */
  readonly isShared: boolean;
}

export type Layout = Readonly<Record<Space, SpaceLayout>>;

export function layoutOf(program: Program): Layout {
  const constants = (areQuads: boolean): Tables =>
    Object.fromEntries(Object.entries(program.constants).filter(([, { type }]) => (type === 'vec4f') === areQuads));
  return {
    constants: place(constants(false), true),
    matrices: place(constants(true), true),
    conditions: place(program.conditions, program.conditionsOf(1) === program.conditionsOf(2)),
    work: place(program.work),
    counters: place(program.counters),
    tally: place({ ...program.tally, faults: words(), signature: words() }),
  };
}

function place(tables: Tables, isShared = false): SpaceLayout {
  let end = 0;
  const placed = Object.entries(tables).map(([name, table]) => {
    const length = table.shape.reduce((product, size) => product * size, table.type === 'vec4f' ? 4 : 1);
    end += length;
    return { ...table, name, offset: end - length, length };
  });
  return { tables: placed, length: end, isShared };
}

/** A table of one record, as the type of number that it holds. */
export function viewOf(record: Uint32Array, { type, offset, length }: PlacedTable): Uint32Array | Float32Array {
  return type === 'u32'
    ? record.subarray(offset, offset + length)
    : new Float32Array(record.buffer, record.byteOffset + offset * WORD_BYTES, length);
}

/** One record for each of `count` sets of arrays. Real numbers are rounded to single precision. */
export function pack(space: SpaceLayout, count: number, arraysOf: (index: number) => object): Uint32Array<ArrayBuffer> {
  const packed = new Uint32Array(count * space.length);
  for (let index = 0; index < count && space.length > 0; index++) {
    const [record, arrays] = [packed.subarray(index * space.length), arraysOf(index) as Record<string, Values>];
    for (const table of space.tables) {
      if (arrays[table.name].length !== table.length) throw new Error(`${table.name} is not of its declared shape.`);
      viewOf(record, table).set(arrays[table.name]);
    }
  }
  return packed;
}
