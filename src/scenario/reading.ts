// What the readers of a scenario's sections share.
import { InputError, type Place, type Problem } from '../input/errors.js';
import { type YearRange, type Yearly, valueIn } from '../input/fields.js';
import type { Files } from '../input/files.js';
import { suggest } from '../input/nearest.js';
import { type KeyPath, type Settings, refuse } from '../input/settings.js';
import type { Table } from '../input/table.js';
import type { ByYear } from '../observations/observations.js';
import type { Box } from './scenario.js';

export interface Reading {
  readonly files: Files;
  readonly settings: Settings;
  readonly years: readonly number[];
  readonly boxes: readonly Box[];
  /** Things that are allowed but may be mistakes. Readers add to it. */
  readonly warnings: Problem[];
}

/** Box names match whatever their letter case, and "07" is box 7. */
export function boxKey(name: string): string {
  return /^\d+(\.0*|(\.\d+)?e\+\d+)?$/i.test(name) ? String(Number(name)) : name.trim().toLowerCase();
}

/** Finds a box's index by its name, or refuses the name at its place. */
export function boxFinder(boxes: readonly Pick<Box, 'name'>[]): (name: string, place: () => Place) => number {
  const indices = new Map(boxes.map(({ name }, index) => [boxKey(name), index]));
  return (name, place) => {
    const index = indices.get(boxKey(name));
    if (index !== undefined) return index;
    const names = boxes.map((box) => box.name);
    const remedy = /^-?\d+$/.test(name)
      ? `Name a box of the boxes table, which runs from ${names[0]} to ${names.at(-1)}`
      : suggest(name, names);
    throw new InputError({ ...place(), message: `there is no box "${name}"`, remedy });
  };
}

export function bandedName(section: string, band: string): string {
  return `${/^\d+$/.test(boxKey(section)) ? boxKey(section) : section}/${band}`;
}

/** As `boxFinder`, but the name of a section with depth bands stands for them all, each with its share. */
export function boxSharer(
  boxes: readonly Box[],
): (name: string, place: () => Place) => { box: number; share: number }[] {
  const findBox = boxFinder(boxes);
  const sections = new Map<string, { box: number; share: number }[]>();
  boxes.forEach(({ band }, box) => {
    if (band)
      sections.set(boxKey(band.section), [...(sections.get(boxKey(band.section)) ?? []), { box, share: band.share }]);
  });
  return (name, place) => sections.get(boxKey(name)) ?? [{ box: findBox(name, place), share: 1 }];
}

/** A setting for each of the scenario's years, which is `otherwise` in those that it leaves out. */
export function readYearly(
  { settings, years }: Reading,
  path: KeyPath,
  given: Yearly | undefined,
  otherwise: number | ByYear,
): number[] {
  const stray = Object.keys({ ...Object(given) }).find((year) => !years.includes(Number(year)));
  if (stray !== undefined)
    refuse(settings, path, `${stray} is not among the scenario's years, ${span(years)}`, 'Change one of the two');
  return years.map(
    (year, index) => valueIn(given, year) ?? (typeof otherwise === 'number' ? otherwise : otherwise[index]),
  );
}

/** A test of whether a year is in `range`, which must overlap the scenario's years. No range means every year. */
export function yearFilter({ settings, years }: Reading, path: KeyPath, range?: YearRange): (year: number) => boolean {
  const includes = (year: number): boolean => !range || (year >= range[0] && year <= range[1]);
  if (years.some(includes)) return includes;
  return refuse(settings, path, `none of these is among the scenario's years, ${span(years)}`, 'Change one of the two');
}

/** The rows in the scenario's years, with a warning about any others. */
export function rowsInYears<Row extends { readonly year: number }>(
  { years, warnings }: Reading,
  table: Table<Row>,
): Table<Row>['rows'] {
  const isInside = ({ year }: Row): boolean => year >= years[0] && year <= years[years.length - 1];
  const [inside, outside] = [table.rows.filter(isInside), table.rows.filter((row) => !isInside(row))];
  if (outside.length > 0) {
    const problem = {
      ...table.placeOf(outside[0], 'year'),
      message: `${outside.length} row(s) are outside the scenario's years, ${span(years)}, and cannot be used`,
      remedy: "Correct their years, or widen the scenario's",
    };
    if (inside.length === 0) throw new InputError(problem);
    warnings.push(problem);
  }
  return inside;
}

function span(years: readonly number[]): string {
  return `${years[0]} to ${years.at(-1)}`;
}
