import { fixed } from './numbers.js';

/** Such as "1 box" and "1,200 boxes". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${fixed(count)} ${count === 1 ? one : many}`;
}

/** The first `most` names, and the number of the rest. */
export function firstFew(names: readonly string[], most: number): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}

export const SIZE_OVERLAP_TITLE = "Tag size overlap (%): CCAMLR's statistic, over 10 cm bins";
export const SIZE_OVERLAP_NOTE =
  'At 100, tagged fish have the lengths of the catch. This is about size, and is not the spatial overlap factor.';
