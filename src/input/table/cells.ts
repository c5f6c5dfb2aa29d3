import type { Column } from './columns.js';
import { decimalMarksIn } from './numerals.js';
import type { ProblemList } from './problems.js';
import { BadCell, type Line, type Sheet, quoted } from './sheet.js';

/** A column that has been found in a sheet. */
export interface Placed<Value> {
  readonly column: Column<Value>;
  readonly position: number;
}

/** For each column, a function from a line to its value. A bad cell goes on the list of problems. */
export function cellReaders<Value>(
  sheet: Sheet,
  placed: readonly Placed<Value>[],
  problems: ProblemList,
): ((line: Line) => Value | undefined)[] {
  const numeric = placed.filter(({ column }) => column.numeric).map(({ position }) => position);
  let marks: ReadonlySet<string> | undefined;
  const decimalMarks = (): ReadonlySet<string> => (marks ??= decimalMarksIn(sheet, numeric));
  const [first] = sheet.lines;
  const beginsWithUnits =
    !sheet.inline &&
    sheet.lines.length > 1 &&
    numeric.length > 1 &&
    numeric.every((position) => !/^[-+.]?\d/.test(String(first.cells[position])));

  return placed.map(({ column, position }) => {
    const read = column.reader({ sheet, position, decimalMarks });
    return ({ line, cells }) => {
      const cell = cells[position] ?? '';
      const missing = column.isMissing(cell);
      if (missing && column.mayHaveGaps) return undefined;
      const value = missing
        ? new BadCell(`the value is missing${cell === '' ? '' : ` (${quoted(cell)})`}`, `Give ${column.wanted}`)
        : read(cell);
      if (!(value instanceof BadCell)) return value;
      problems.add(() => ({
        ...sheet.placeOf(line, sheet.headings[position]),
        message: value.message,
        remedy:
          beginsWithUnits && line === first.line
            ? 'If this row holds units, remove it: the header is one row'
            : value.remedy,
      }));
      return undefined;
    };
  });
}
