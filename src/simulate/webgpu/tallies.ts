import { once } from '../observe/when-read.js';
import type { Backend } from '../simulator.js';
import type { StaticConditions } from '../static-conditions.js';
import { type AgeTally, type Counts, type StaticTally, listOfRow } from '../tally.js';
import { type SpaceLayout, viewOf } from './layout.js';

/** The tallies of consecutive replicates, as the GPU wrote them. Plain data, which can go to a thread. */
export interface Tallies {
  readonly first: number;
  readonly count: number;
  readonly layout: SpaceLayout;
  /** A record for each replicate. */
  readonly words: Uint32Array<ArrayBuffer>;
  /** Those of the replicates' `DrawnConditions`, if they had any. */
  readonly totals?: Float64Array<ArrayBuffer>;
}

export const TOTALS = ['catchNumbers', 'catchTonnes', 'releases', 'shortfallTonnes'] as const;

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
  const join = <Table extends Uint32Array | Float64Array>(
    Type: new (length: number) => Table,
    tableOf: (part: Tallies) => Table | undefined,
  ): Table => {
    const width = (tableOf(parts[0])?.length ?? 0) / parts[0].count;
    const joined = new Type(count * width);
    for (const part of parts) {
      const [from, end] = [Math.max(first, part.first), Math.min(first + count, part.first + part.count)];
      const records = tableOf(part)?.subarray((from - part.first) * width, (end - part.first) * width);
      joined.set(records ?? [], (from - first) * width);
    }
    return joined;
  };
  const [{ layout, totals }] = parts;
  return {
    first,
    count,
    layout,
    words: join(Uint32Array, (part) => part.words),
    ...(totals && { totals: join(Float64Array, (part) => part.totals) }),
  };
}

/** A backend whose models only look their replicate up in `current()`. Age tallies lack the ledger and the deaths. */
export function talliedBackend({ noise }: Backend, current: () => Tallies): Backend {
  return {
    staticModel: () => (replicate) => tallyOf(current(), replicate) as StaticTally,
    ageModel: () => (replicate) => tallyOf(current(), replicate) as AgeTally,
    noise,
    recall<Conditions extends object>(replicate: number, draw: () => Conditions) {
      const drawn = once(draw);
      const known: Partial<StaticConditions> = { totals: totalsOf(current(), replicate) };
      // The rest is needed only for observations by box, and for expected recaptures.
      return new Proxy(known, {
        get: (_, name) => Reflect.get(known, name) ?? Reflect.get(drawn(), name),
      }) as Conditions;
    },
  };
}

function totalsOf({ first, count, totals }: Tallies, replicate: number): StaticConditions['totals'] | undefined {
  if (!totals?.length) return undefined;
  const years = totals.length / count / TOTALS.length;
  const [catchNumbers, catchTonnes, releases, shortfallTonnes] = TOTALS.map((_, at) =>
    listOfRow(totals, years, (replicate - first) * TOTALS.length + at),
  );
  return { catchNumbers, catchTonnes, releases, shortfallTonnes };
}
