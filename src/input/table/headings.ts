import type { Columns } from './columns.js';

const LONGEST_HEADING = 200;

/** `Catch (t)`, `catch.t` and `CATCH_T` are one name. */
function headingKey(heading: string): string {
  return heading
    .slice(0, LONGEST_HEADING)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}%]/gu, '');
}

/** Where the column `name` stands, or failing that the first of its aliases. More than one place is a mistake. */
export function positionsOf(headings: readonly string[], name: string, aliases: readonly string[]): number[] {
  const keys = headings.map(headingKey);
  const found = [name, ...aliases].map(headingKey).find((key) => keys.includes(key));
  return keys.flatMap((key, position) => (key === found ? [position] : []));
}

/** How many of `columns` are among `headings`. */
export function countMatches(headings: readonly string[], columns: Columns): number {
  const keys = new Set(headings.map(headingKey));
  return Object.entries(columns).filter(([name, { aliases }]) =>
    [name, ...aliases].some((spelling) => keys.has(headingKey(spelling))),
  ).length;
}
