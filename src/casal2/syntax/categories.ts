import { InputError, type Place } from '../../input/errors.js';
import { suggest } from '../../input/nearest.js';
import { type Block, expand } from './block.js';
import { CASAL2_LIMITS } from './lines.js';

/** The categories of the partition, and the shorthand for picking them. */
export class Categories {
  readonly names: readonly string[];
  private readonly segments: readonly string[];

  constructor(block: Block) {
    this.segments = block.has('format') ? block.word('format').toLowerCase().split('.') : [];
    this.names = block.raw('names').flatMap((word) => combinations(word, block.placeOf('names')));
    if (this.names.length > CASAL2_LIMITS.categories) tooMany(block.placeOf('names'));
    const repeat = this.names.find((name, index) => this.names.indexOf(name) < index);
    if (repeat) block.refuse('names', `"${repeat}" is listed twice`, 'Keep one');
  }

  /** Those joined by `+` make one group, and each other is a group by itself. */
  groups(words: readonly string[], place: Place): string[][] {
    if (words.length > CASAL2_LIMITS.categories) tooMany(place);
    return words.flatMap((word) => {
      const parts = word.replace(/\+$/, '').split('+');
      if (parts.length > CASAL2_LIMITS.categories) tooMany(place);
      const picked = parts.flatMap((part) => this.pick(part, place));
      return word.includes('+') ? [picked] : picked.map((name) => [name]);
    });
  }

  groupsOf(block: Block, key: string): string[][] {
    return this.groups(block.raw(key), block.placeOf(key));
  }

  listOf(block: Block, key: string): string[] {
    return this.groupsOf(block, key).flat();
  }

  /** `*`, `format=male.*`, `tag=2004:2020`, `male,female.untagged`, or a name. */
  private pick(word: string, place: Place): readonly string[] {
    if (word === '*') return this.names;
    const refuse = (message: string, remedy: string): never => {
      throw new InputError({ ...place, message, remedy });
    };
    const [left, right] = word.split('=');
    if (right === undefined) {
      return combinations(word, place).map((name) =>
        this.names.includes(name) ? name : refuse(`there is no category "${name}"`, suggest(name, this.names)),
      );
    }
    const segment = left.toLowerCase();
    if (segment !== 'format' && !this.segments.includes(segment))
      refuse(`"${left}" is no part of the categories' format`, suggest(left, ['format', ...this.segments]));
    const pattern =
      segment === 'format' ? right.split('.') : this.segments.map((each) => (each === segment ? right : '*'));
    const allowed = pattern.map((part) => (part === '*' ? undefined : new Set(expand([part], place))));
    const picked = this.names.filter((name) =>
      allowed.every((values, index) => !values || values.has(name.split('.')[index])),
    );
    return picked.length > 0
      ? picked
      : refuse(`no category matches "${word}"`, 'Check it against the names in @categories');
  }
}

/** `a,b.1:2` is a.1, a.2, b.1 and b.2. */
function combinations(word: string, place: Place): string[] {
  return word
    .split('.')
    .map((segment) => expand([segment], place))
    .reduce((names, next) =>
      names.length * next.length > CASAL2_LIMITS.categories
        ? tooMany(place)
        : names.flatMap((name) => next.map((each) => `${name}.${each}`)),
    );
}

function tooMany(place: Place): never {
  throw new InputError({
    ...place,
    message: `this is past the limit of ${CASAL2_LIMITS.categories} categories`,
    remedy: 'Check its ranges',
  });
}
