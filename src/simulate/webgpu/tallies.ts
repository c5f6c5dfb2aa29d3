import type { Backend } from '../simulator.js';
import type { AgeTally, Counts, StaticTally } from '../tally.js';
import { type SpaceLayout, viewOf } from './layout.js';

/** The tallies of consecutive replicates, as the GPU wrote them. Plain data, which can go to a thread. */
export interface Tallies {
  readonly first: number;
  readonly count: number;
  readonly layout: SpaceLayout;
  /** A record for each replicate. */
  readonly words: Uint32Array<ArrayBuffer>;
}

/** Views of one replicate's tables, by name. */
export function tallyOf({ first, count, layout, words }: Tallies, replicate: number): Record<string, Counts> {
  if (replicate < first || replicate >= first + count) throw new Error(`Replicate ${replicate} was not simulated.`);
  const record = words.subarray((replicate - first) * layout.length);
  const tally: Record<string, Counts> = {};
  for (const table of layout.tables) tally[table.name] = viewOf(record, table);
  return tally;
}

/** A copy of `count` replicates from `first` on, out of parts that follow one another and cover them. */
export function joinTallies(parts: readonly Tallies[], first: number, count: number): Tallies {
  const { layout } = parts[0];
  const words = new Uint32Array(count * layout.length);
  for (const part of parts) {
    const [from, end] = [Math.max(first, part.first), Math.min(first + count, part.first + part.count)];
    const records = part.words.subarray((from - part.first) * layout.length, (end - part.first) * layout.length);
    words.set(records, (from - first) * layout.length);
  }
  return { first, count, layout, words };
}

/** A backend whose models only look their replicate up in `current()`. Age tallies lack the ledger and the deaths. */
export function talliedBackend({ noise }: Backend, current: () => Tallies): Backend {
  return {
    staticModel: () => (replicate) => tallyOf(current(), replicate) as StaticTally,
    ageModel: () => (replicate) => tallyOf(current(), replicate) as AgeTally,
    noise,
  };
}
