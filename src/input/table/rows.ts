// Tidy tables: columns known by name.
import { InputError, type Place, type Problem } from '../errors.js';
import { nearest, suggest } from '../nearest.js';
import { type Placed, cellReaders } from './cells.js';
import { type Column, type Columns, converted } from './columns.js';
import { findColumn } from './headings.js';
import { ProblemList } from './problems.js';
import type { ReadSheet as Sheet } from './read-sheet.js';
import { quoted } from './sheet.js';

interface Located {
  readonly line: number;
}

export type RowOf<Wanted extends Columns> = Located & {
  readonly [Name in keyof Wanted]: Wanted[Name] extends Column<infer Value> ? Value : never;
};

export interface Table<Row> {
  readonly file: string;
  readonly rows: readonly (Row & Located)[];
  /** The place of a cell, under the heading that the user gave its column. */
  placeOf(row: Located, field?: string): Place;
  /** Refuses a row for a reason that its columns cannot see. */
  refuse(row: Located, field: string | undefined, message: string, remedy: string): never;
  warn(problem: Problem): void;
}

export interface NamedColumn extends Placed<unknown> {
  readonly name: string;
}

const MOST_HEADINGS_SHOWN = 12;

/** The sheet's rows, or an InputError that lists every bad cell. */
export function tableOf<Wanted extends Columns>(sheet: Sheet, columns: Wanted): Table<RowOf<Wanted>> {
  const placed = placeColumns(sheet, columns);
  const problems = new ProblemList(sheet.file);
  const readers = cellReaders(sheet, placed, problems);
  sheet.markUsed?.(
    placed.map(({ position }) => position),
    sheet.headings,
  );
  // The engine fits a class's objects to their fields, which halves the memory of a long table.
  class Row {
    [name: string]: unknown;
  }
  const rows = sheet.lines.map((line) => {
    const row = new Row();
    row.line = line.line;
    for (let index = 0; index < placed.length; index++) row[placed[index].name] = readers[index](line);
    return row as RowOf<Wanted>;
  });
  problems.throwIfAny();
  const headings = new Map(placed.map(({ name, position }) => [name, sheet.headings[position]]));
  return locatedRows(sheet, rows, headings);
}

/** Keeps no hold on the cells of a file, which may be many. */
export function locatedRows<Row extends Located>(
  { file, placeOf: placeInSheet, warn }: Sheet,
  rows: readonly Row[],
  headings: ReadonlyMap<string, string>,
): Table<Row> {
  const placeOf = ({ line }: Located, field?: string): Place =>
    placeInSheet(line, field && (headings.get(field) ?? field));
  return {
    file,
    rows,
    placeOf,
    warn: (problem) => warn?.(problem),
    refuse(row, field, message, remedy) {
      throw new InputError({ ...placeOf(row, field), message, remedy });
    },
  };
}

/** Whether the sheet has the column `name` of `columns`, under any of its headings. */
export function hasColumn<Wanted extends Columns>(sheet: Sheet, columns: Wanted, name: keyof Wanted & string): boolean {
  return findColumn(sheet.headings, name, columns[name]).positions.length > 0;
}

/** Those of `columns` that the sheet has. */
export function columnsIn({ headings }: Sheet, columns: Columns): NamedColumn[] {
  return Object.entries(columns).flatMap(([name, column]) => {
    const { positions, per } = findColumn(headings, name, column);
    return positions.map((position) => ({ name, position, column: per === 1 ? column : converted(column, per) }));
  });
}

function placeColumns(sheet: Sheet, columns: Columns): NamedColumn[] {
  const { headings, headerLine } = sheet;
  const problems = new ProblemList(sheet.file);
  const found = Object.entries(columns).map(([name, column]) => ({
    name,
    column,
    positions: findColumn(headings, name, column).positions,
  }));
  const unused = headings.filter((heading, at) => heading && !found.some(({ positions }) => positions.includes(at)));
  for (const { name, column, positions } of found) {
    const complain = (message: string, remedy: string): void =>
      problems.add(() => ({ ...sheet.placeOf(headerLine, name), message, remedy }));
    if (positions.length > 1) complain(`${positions.length} columns have this name`, 'Keep one of them');
    if (positions.length > 0 || column.mayBeAbsent || (sheet.inline && sheet.lines.length === 0)) continue;
    const guess = nearest(name, unused);
    const shown = headings.slice(0, MOST_HEADINGS_SHOWN).map(quoted).join(', ');
    complain(
      `there is no such column among ${shown}${headings.length > MOST_HEADINGS_SHOWN ? ', ...' : ''}`,
      guess === undefined
        ? `Add a column "${name}", or name yours with --column ${name}=HEADING`
        : `Rename ${quoted(guess)} to "${name}" if that is what it holds, or name yours with --column ${name}=HEADING`,
    );
  }
  for (const heading of sheet.inline ? unused : []) {
    problems.add(() => ({
      ...sheet.placeOf(sheet.lines.find(({ cells }) => cells[headings.indexOf(heading)] !== '')?.line, heading),
      message: 'this key is not known here',
      remedy: suggest(heading, Object.keys(columns)),
    }));
  }
  problems.throwIfAny();
  return columnsIn(sheet, columns);
}

/** Refuses each row that has the same values in `keyColumns` as an earlier one. */
export function refuseDuplicates<Row>(table: Table<Row>, keyColumns: readonly (keyof Row & string)[]): void {
  const problems = new ProblemList(table.file);
  const firstLines = new Map<string, number>();
  for (const row of table.rows) {
    const key = JSON.stringify(keyColumns.map((name) => row[name]));
    const firstLine = firstLines.get(key);
    if (firstLine === undefined) {
      firstLines.set(key, row.line);
      continue;
    }
    problems.add(() => {
      const given = keyColumns.filter((name) => row[name] !== undefined);
      const values = given.map((name) => `${name} ${JSON.stringify(row[name])}`).join(', ');
      return {
        ...table.placeOf(row, given[0]),
        message: `this is a duplicate: line ${firstLine} already has ${values}`,
        remedy: 'Keep one of the two rows, or combine them',
      };
    });
  }
  problems.throwIfAny();
}
