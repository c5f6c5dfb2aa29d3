// How Casal2 names a parameter of another block.
import { type Block, expand } from '../syntax/block.js';

/** `kind[label].key{indices}` */
export interface Address {
  readonly stem: string;
  readonly indices?: readonly string[];
}

export function addressIn(block: Block, key: string, word = block.raw(key).join(' ')): Address {
  const [, kind, label, field, indices] =
    /^(\w+)\[([^\]\s]+)\]\.(\w+)(?:\{([^{}\s]+)\})?$/.exec(word) ??
    block.refuse(
      key,
      `"${word.slice(0, 80)}" is not the address of one parameter`,
      'Write it like process[Recruitment].b0',
    );
  return {
    stem: `${kind.toLowerCase()}[${label}].${field.toLowerCase()}`,
    indices: indices ? expand([indices], block.placeOf(key)) : undefined,
  };
}

/** An address in the letter case of the parameters' names. */
export function canonical(address: string): string {
  return address.replace(/^\w+(?=\[)|(?<=\]\.)\w+/g, (word) => word.toLowerCase());
}

/** Each of those that a subcommand lists. */
export function addressesIn(block: Block, key: string): Address[] {
  return block.has(key) ? block.raw(key).map((word) => addressIn(block, key, word)) : [];
}

export function stemOf({ kind, label }: Block, key: string): string {
  return `${kind}[${label}].${key}`;
}

export function namesOf({ stem, indices }: Address): string[] {
  return indices?.map((index) => `${stem}{${index}}`) ?? [stem];
}
