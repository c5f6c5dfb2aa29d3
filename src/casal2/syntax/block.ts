import { InputError, type Place } from '../../input/errors.js';
import { nearest } from '../../input/nearest.js';
import { CASAL2_LIMITS, type Line } from './lines.js';

/** The least and the most that a number may be. */
export interface Range {
  readonly min?: number;
  readonly above?: number;
  readonly max?: number;
  readonly whole?: boolean;
}

export interface Table {
  readonly place: Place;
  readonly rows: Line[];
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const LARGEST = 1e15;

/** The remedy for something that isobath cannot do: no edit leaves the model as it is. */
export function changing(edit: string): string {
  return `Only a different model can be fitted: ${edit}, which changes the results`;
}

/** An `@kind label` with its subcommands and tables. Keys are lower case. Each reader refuses what it cannot read. */
export class Block {
  readonly entries = new Map<string, Line>();
  readonly tables = new Map<string, Table>();

  constructor(
    readonly kind: string,
    readonly label: string,
    readonly place: Place,
  ) {}

  get title(): string {
    return `@${this.kind} ${this.label}`.trim();
  }

  get type(): string {
    return this.entries.get('type')?.words[0]?.toLowerCase() ?? '';
  }

  has(key: string): boolean {
    return this.entries.has(key);
  }

  /** Of a subcommand or table if it is there, else of the block. */
  placeOf(key?: string): Place {
    const part = key === undefined ? undefined : (this.entries.get(key) ?? this.tables.get(key));
    return { ...(part ?? this).place, field: [this.title, key].filter(Boolean).join(' ') };
  }

  refuse(key: string | undefined, message: string, remedy: string): never {
    throw new InputError({ ...this.placeOf(key), message, remedy });
  }

  /** Refuses what Casal2 takes and isobath does not. */
  unsupported(key: string | undefined, message: string, edit: string): never {
    return this.refuse(key, message, changing(edit));
  }

  /** As written. */
  raw(key: string): readonly string[] {
    const words = this.entries.get(key)?.words;
    return words?.length ? words : this.refuse(key, 'this is missing', 'Give it a value');
  }

  /** With repeats (`1*27`), ranges (`2001:2006`) and lists (`a,b`) written out. */
  words(key: string): string[] {
    return expand(this.raw(key), this.placeOf(key));
  }

  word(key: string): string {
    const words = this.words(key);
    return words.length === 1 ? words[0] : this.refuse(key, `there are ${words.length} values`, 'Give one');
  }

  /** One for each of `count` things, where a single value stands for all. */
  each(key: string, count: number): string[] {
    const words = this.words(key);
    if (words.length === 1) return new Array<string>(count).fill(words[0]);
    return words.length === count
      ? words
      : this.refuse(key, `there are ${words.length} values`, count > 1 ? `Give 1 or ${count}` : 'Give one');
  }

  numbers(key: string, range: Range = {}, count?: number): number[] {
    return (count === undefined ? this.words(key) : this.each(key, count)).map((word) =>
      numberIn(word, range, this.placeOf(key)),
    );
  }

  number(key: string, range: Range = {}, otherwise?: number): number {
    return otherwise !== undefined && !this.has(key) ? otherwise : numberIn(this.word(key), range, this.placeOf(key));
  }

  flag(key: string, otherwise: boolean): boolean {
    if (!this.has(key)) return otherwise;
    const word = this.word(key).toLowerCase();
    if (!['true', 't', 'false', 'f'].includes(word))
      this.refuse(key, `"${word}" is neither true nor false`, 'Write true or false');
    return word.startsWith('t');
  }

  /** One of the values that isobath supports. The first is the default. */
  choice<Choice extends string>(key: string, supported: readonly Choice[]): Choice {
    const word = this.has(key) ? this.word(key).toLowerCase() : supported[0];
    const found = supported.find((each) => each === word);
    if (found) return found;
    const [guess, edit] = [nearest(word, supported), changing(`write ${supported.join(' or ')}`)];
    return this.refuse(
      key,
      `"${word}" is not supported`,
      guess ? `Write "${guess}" if that is what you meant. ${edit}` : edit,
    );
  }

  /** Refuses a number or flag that is given and is not `value`. */
  demand(key: string, value: number | boolean): void {
    if (!this.has(key)) return;
    const holds =
      typeof value === 'boolean' ? this.flag(key, value) === value : this.numbers(key).every((each) => each === value);
    if (!holds) this.unsupported(key, `only ${value} is supported`, `set it to ${value}`);
  }

  table(name: string): Line[] {
    const { rows } = this.tables.get(name) ?? this.refuse(undefined, `table ${name} is missing`, 'Add it');
    const field = `${this.title} table ${name}`;
    return rows.map(({ words, place }) => ({ words, place: { ...place, field } }));
  }

  /** A table with a row of non-negative numbers for each year, of one of the `widths` after the year. */
  rowsByYear(name: string, years: readonly number[], widths: readonly number[]): number[][] {
    const rows = new Map<number, number[]>();
    for (const { words, place } of this.table(name)) {
      const [year, ...values] = expand(words, place).map((word) => numberIn(word, { min: 0 }, place));
      const refuse = (message: string, remedy: string): never => {
        throw new InputError({ ...place, message, remedy });
      };
      if (!years.includes(year)) refuse(`${year} is not among the block's years`, 'Add it to years, or remove the row');
      if (rows.has(year)) refuse(`${year} has a second row`, 'Keep one');
      if (!widths.includes(values.length))
        refuse(`the row has ${values.length} values after the year`, `Give ${[...new Set(widths)].join(' or ')}`);
      rows.set(year, values);
    }
    return years.map(
      (year) =>
        rows.get(year) ?? this.refuse(name, `there is no row for ${year}`, 'Add one, or take the year out of years'),
    );
  }
}

export function numberIn(
  word: string,
  { min = -LARGEST, above = -Infinity, max = LARGEST, whole }: Range,
  place: Place,
): number {
  const value = NUMBER.test(word) ? Number(word) : NaN;
  const refuse = (message: string, remedy: string): never => {
    throw new InputError({ ...place, message, remedy });
  };
  if (Number.isNaN(value)) refuse(`"${word.slice(0, 40)}" is not a number`, 'Give a number, with a decimal point');
  if (whole && !Number.isInteger(value)) refuse(`${word} is not a whole number`, 'Give a whole number');
  if (value <= above) refuse(`${word} is too small`, `Give more than ${above}`);
  if (value < min) refuse(`${word} is too small`, `Give at least ${min}`);
  return value > max ? refuse(`${word} is too large`, `Give at most ${max}`) : value;
}

export function expand(words: readonly string[], place: Place): string[] {
  const values: string[] = [];
  const add = (count: number, valueAt: (index: number) => string): void => {
    if (values.length + count > CASAL2_LIMITS.valuesInLine) {
      throw new InputError({
        ...place,
        message: `this is past the limit of ${CASAL2_LIMITS.valuesInLine} values`,
        remedy: 'Check its ranges and repeats',
      });
    }
    for (let index = 0; index < count; index++) values.push(valueAt(index));
  };
  for (const word of words.flatMap((each) => each.split(','))) {
    const [repeat, range] = [/^([^*]+)\*([1-9]\d*)$/.exec(word), /^(\d{1,9}):(\d{1,9})$/.exec(word)];
    const [from, to] = [Number(range?.[1]), Number(range?.[2])];
    if (repeat) add(Number(repeat[2]), () => repeat[1]);
    else if (range) add(Math.abs(to - from) + 1, (index) => String(from + Math.sign(to - from) * index));
    else add(1, () => word);
  }
  return values;
}
