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

export function stemOf({ kind, label }: Block, key: string): string {
  return `${kind}[${label}].${key}`;
}

export function namesOf({ stem, indices }: Address): string[] {
  return indices?.map((index) => `${stem}{${index}}`) ?? [stem];
}
