// How an operating model describes itself to the GPU: its numbers, its tables, and the stages of its year.
import type { wgsl } from '../../generated/wgsl.js';

/** Invocations in a workgroup. */
export const LANES = 64;
/** Words in a block of the generator. */
export const BLOCK = 4;
/** Tags that one invocation takes, where their order doesn't matter. A run's bits are one word. */
export const RUN = 32;
/** Tags of one box that an invocation takes in one dispatch, where they must be taken in order. */
export const TURN = 2048;

/** What a kernel can report of its replicate, as bits. */
export enum Fault {
  TooManyTags = 1,
  LoopsCutShort = 2,
}

/** Up to three dimensions, the last varying fastest. */
export interface Table {
  readonly type: 'u32' | 'f32' | 'vec4f';
  readonly shape: readonly number[];
}

export const words = (...shape: number[]): Table => ({ type: 'u32', shape });
export const reals = (...shape: number[]): Table => ({ type: 'f32', shape });
/** Real numbers that are read four at a time. */
export const quads = (...shape: number[]): Table => ({ type: 'vec4f', shape });

export type Tables = Readonly<Record<string, Table>>;
export type Values = Uint32Array | Float64Array;

/** One dispatch: a WGSL function, called for each replicate with each number from 0 to at least `invocations` − 1. */
export interface Stage {
  readonly name: string;
  readonly invocations: number;
  /** The value of `turn` in the shader. */
  readonly turn?: number;
}

export interface Program {
  readonly shaders: readonly (keyof typeof wgsl)[];
  /** Each member becomes a constant, such as `Stream_Death`. */
  readonly enums: Readonly<Record<string, object>>;
  /** The fields of `plan` in the shader. */
  readonly wholeNumbers: Readonly<Record<string, number>>;
  readonly realNumbers: Readonly<Record<string, number>>;
  /** Read only, and filled by name from `kernel`. */
  readonly constants: Tables;
  readonly kernel: object;
  /** Read only, and filled by name from `conditionsOf`. They are stored once if that always gives the same object. */
  readonly conditions: Tables;
  conditionsOf(replicate: number): object;
  /** These three belong to one replicate, and start as zeros. Many invocations may add to a counter or the tally. */
  readonly work: Tables;
  readonly counters: Tables;
  readonly tally: Tables;
  /** For each year. */
  readonly stages: readonly (readonly Stage[])[];
  /** About how many loop iterations, over all invocations, one replicate needs in its longest stage. */
  readonly longestStage: number;
}

export function onlyIf(condition: boolean | number, ...stages: Stage[]): Stage[] {
  return condition ? stages : [];
}
