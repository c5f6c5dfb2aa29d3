import type { Column, Columns } from './columns.js';
import { OTHER_UNITS, headingsFor } from './vocabulary.js';

const LONGEST_HEADING = 200;

/** `Catch (t)`, `catch.t` and `CATCH_T` are one name. */
export function headingKey(heading: string): string {
  return heading
    .slice(0, LONGEST_HEADING)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}%]/gu, '');
}

/** Where the column `name` stands, or failing that the first of its aliases. More than one place is a mistake. */
export function positionsOf(headings: readonly string[], name: string, aliases: readonly string[]): number[] {
  const keys = headings.map(headingKey);
  const found = [name, ...aliases].map(headingKey).find((key) => key !== '' && keys.includes(key));
  return keys.flatMap((key, position) => (key === found ? [position] : []));
}

/** Every heading of a column, in order of preference: its name, those that it has here, and those that it always has. */
export function spellingsOf(name: string, { aliases }: Column<unknown>): string[] {
  return [name, ...aliases, ...headingsFor(name)];
}

/** The headings of the same quantity in other units. */
export function spellingsInOtherUnits(name: string): string[] {
  const other = OTHER_UNITS.get(name);
  return other ? headingsFor(other.name) : [];
}

/** Where a column stands under any of its headings, and how many of the units there make one of its own. */
export function findColumn(
  headings: readonly string[],
  name: string,
  column: Column<unknown>,
): { positions: number[]; per: number } {
  const positions = positionsOf(headings, name, spellingsOf(name, column));
  const other = OTHER_UNITS.get(name);
  if (positions.length > 0 || !other) return { positions, per: 1 };
  return { positions: positionsOf(headings, other.name, headingsFor(other.name)), per: other.per };
}

/** Counts how many of `columns` a line's cells name. */
export function matchCounter(columns: Columns): (headings: readonly string[]) => number {
  const wanted = Object.entries(columns).map(([name, column]) =>
    [...spellingsOf(name, column), ...spellingsInOtherUnits(name)].map(headingKey),
  );
  return (headings) => {
    const keys = new Set(headings.map(headingKey));
    return wanted.filter((spellings) => spellings.some((key) => keys.has(key))).length;
  };
}
