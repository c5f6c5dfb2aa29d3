// Wide tables: the headings are data, such as years or boxes.
import { InputError } from '../errors.js';
import { cellReaders } from './cells.js';
import { type Column, text } from './columns.js';
import { positionsOf } from './headings.js';
import { ProblemList } from './problems.js';
import type { ReadSheet as Sheet } from './read-sheet.js';
import { type Table, locatedRows } from './rows.js';
import { isMissing, plainText, quoted } from './sheet.js';
import { LIKELY_LABEL } from './totals.js';

export interface Matrix<Value> extends Table<{ readonly name: string; readonly values: readonly Value[] }> {
  /** One for each of a row's `values`. */
  readonly headings: readonly string[];
  /** For `refuse`, where a heading is at fault. */
  readonly header: { readonly line: number };
}

interface MatrixLayout {
  /** Headings that the column of row names may have. With none of them, it is the first column. */
  readonly namedBy?: readonly string[];
  /** Which of the other columns to read. */
  readonly keep?: (heading: string) => boolean;
}

/** A name for each row, and `cells` under every other heading. The X that R puts before a number is dropped. */
export function matrixOf<Value>(
  sheet: Sheet,
  cells: Column<Value>,
  { namedBy = [], keep = () => true }: MatrixLayout = {},
): Matrix<Value> {
  const [namesAt = 0] = namedBy.length > 0 ? positionsOf(sheet.headings, namedBy[0], namedBy.slice(1)) : [];
  const kept = sheet.headings
    .map((heading, position) => ({ heading: plainHeading(heading), position, column: cells }))
    .filter(({ heading, position }) => position !== namesAt && !isMissing(heading) && keep(heading));
  const headings = kept.map(({ heading }) => heading);
  refuseRepeatedHeading(sheet, headings);
  const totals = sheet.headings.flatMap((heading, position) => (LIKELY_LABEL.test(heading) ? position : []));
  sheet.markUsed?.([namesAt, ...kept.map(({ position }) => position), ...totals], sheet.headings);

  const problems = new ProblemList(sheet.file);
  const [readName] = cellReaders(sheet, [{ column: text(), position: namesAt }], problems);
  const readers = cellReaders(sheet, kept, problems);
  const rows = sheet.lines.map((line) => ({
    line: line.line,
    name: readName(line) as string,
    values: readers.map((read) => read(line) as Value),
  }));
  problems.throwIfAny();
  const table = locatedRows(sheet, rows, new Map([['name', sheet.headings[namesAt]]]));
  return { ...table, headings, header: { line: sheet.headerLine ?? 1 } };
}

function plainHeading(heading: string): string {
  return plainText(heading.replace(/^X(?=\d+$)/, ''));
}

function refuseRepeatedHeading(sheet: Sheet, headings: readonly string[]): void {
  const repeated = headings.find((heading, index) => headings.indexOf(heading) < index);
  if (repeated === undefined) return;
  throw new InputError({
    ...sheet.placeOf(sheet.headerLine),
    message: `two columns have the heading ${quoted(repeated)}`,
    remedy: 'Keep one of them',
  });
}
