import { InputError, type Place, type Problem } from '../input/errors.js';
import { suggest } from '../input/nearest.js';
import type { Block } from './syntax/block.js';
import { IGNORED_KINDS, PASSIVE_KINDS, unsupportedIn, valueChecksOf } from './vocabulary.js';

/** Something in the files that takes no part in the model. */
export interface Ignored extends Place {
  readonly reason: string;
}

/** Stops work that rests on something which has already been refused. */
export class AlreadyRefused extends Error {}

/** The blocks that shape the model, and everything that is found wrong with them. */
export class Configuration {
  readonly problems: Problem[] = [];
  readonly ignored: Ignored[] = [];
  /** What is read as Casal2 reads it, but may not be what the user meant. */
  readonly warnings: Problem[] = [];
  private readonly byKind = new Map<string, Block[]>();
  private readonly byTitle = new Map<string, Block>();
  private readonly unreadable = new Set<Block>();

  constructor(
    blocks: readonly Block[],
    private readonly file: string,
  ) {
    const live = liveAmong(blocks);
    for (const block of blocks) {
      if (!live.has(block)) {
        const reason = IGNORED_KINDS.includes(block.kind) ? 'it does not change the objective' : 'nothing uses it';
        this.ignored.push({ ...block.placeOf(), reason });
        continue;
      }
      const problems = unsupportedIn(block);
      this.attemptEach(valueChecksOf(block), (check) => check());
      for (const problem of problems) this.problems.push(problem);
      if (problems.some(({ field }) => field === block.title || field === `${block.title} type`))
        this.unreadable.add(block);
      if (block.kind !== 'estimate' && this.byTitle.has(block.title)) {
        this.problems.push({
          ...block.placeOf(),
          message: 'there are two blocks of this name',
          remedy: 'Rename or remove one',
        });
      }
      this.byTitle.set(block.title, block);
      if (!this.byKind.has(block.kind)) this.byKind.set(block.kind, []);
      this.byKind.get(block.kind)?.push(block);
    }
  }

  /** The blocks of a kind, and of some types, that can be read. */
  all(kind: string, ...types: string[]): Block[] {
    return (this.byKind.get(kind) ?? []).filter(
      (block) => !this.unreadable.has(block) && (types.length === 0 || types.includes(block.type)),
    );
  }

  only(kind: string): Block {
    const [block, second] = this.byKind.get(kind) ?? [];
    if (!block)
      throw new InputError({
        file: this.file,
        message: `there is no @${kind} block`,
        remedy: 'Add one, or give the file that includes all the others',
      });
    second?.refuse(undefined, `this is a second @${kind} block`, 'Keep one');
    return this.readable(block);
  }

  /** Nothing where the block is absent or cannot be read. */
  find(kind: string, label: string): Block | undefined {
    const block = this.byTitle.get(`@${kind} ${label}`);
    return block && !this.unreadable.has(block) ? block : undefined;
  }

  /** The block that something at `from` names. */
  named(kind: string, label: string, from: Place): Block {
    const block = this.byTitle.get(`@${kind} ${label}`);
    if (block) return this.readable(block);
    const labels = this.ignored
      .flatMap(({ field = '' }) => (field.startsWith(`@${kind} `) ? field.split(' ')[1] : []))
      .concat(this.all(kind).map((each) => each.label));
    throw new InputError({
      ...from,
      message: `there is no @${kind} ${label}`,
      remedy: labels.length > 0 ? suggest(label, labels) : 'Add one',
    });
  }

  namedBy(block: Block, key: string, kind = key): Block {
    return this.named(kind, block.word(key), block.placeOf(key));
  }

  warn(place: Place, message: string, remedy: string): void {
    this.warnings.push({ ...place, message, remedy });
  }

  /** Does some work, and notes what it refuses so that the rest can go on. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) this.problems.push(...error.problems);
      else if (!(error instanceof AlreadyRefused)) throw error;
      return undefined;
    }
  }

  /** `attempt` for each item. The results are those that succeeded. */
  attemptEach<Item, Result>(items: readonly Item[], work: (item: Item) => Result): Result[] {
    return items.flatMap((item) => this.attempt(() => [work(item)]) ?? []);
  }

  private readable(block: Block): Block {
    if (this.unreadable.has(block)) throw new AlreadyRefused();
    return block;
  }
}

/** The blocks that act by themselves, and those whose labels they lead to. */
function liveAmong(blocks: readonly Block[]): Set<Block> {
  const waiting = new Map<string, Block[]>();
  for (const block of blocks.filter(({ kind }) => PASSIVE_KINDS.includes(kind))) {
    if (!waiting.has(block.label)) waiting.set(block.label, []);
    waiting.get(block.label)?.push(block);
  }
  const live = new Set(blocks.filter(({ kind }) => !PASSIVE_KINDS.includes(kind) && !IGNORED_KINDS.includes(kind)));
  for (const { entries, tables } of live) {
    for (const word of [...entries.values(), ...(tables.get('method')?.rows ?? [])].flatMap(({ words }) => words)) {
      for (const label of word.split(/[*,[\]]/)) {
        for (const block of waiting.get(label) ?? []) live.add(block);
        waiting.delete(label);
      }
    }
  }
  return live;
}
