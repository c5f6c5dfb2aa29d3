import type { Column } from './columns.js';
import { decimalMarksIn } from './numerals.js';
import type { ProblemList } from './problems.js';
import type { ReadSheet as Sheet } from './read-sheet.js';
import { BadCell, type Cell, type Line, quoted } from './sheet.js';
import { cellAt } from './text-lines.js';

/** A column that has been found in a sheet. */
export interface Placed<Value> {
  readonly column: Column<Value>;
  readonly position: number;
}

const DITTO = /^["“”„″〃]$/;
const MOST_REMEMBERED = 20_000;

/** For each column, a function from a line to its value. A bad cell goes on the list of problems. */
export function cellReaders<Value>(
  sheet: Sheet,
  placed: readonly Placed<Value>[],
  problems: ProblemList,
): ((line: Line) => Value | undefined)[] {
  const numeric = placed.filter(({ column }) => column.numeric).map(({ position }) => position);
  let marks: ReadonlySet<string> | undefined;
  const decimalMarks = (): ReadonlySet<string> => (marks ??= decimalMarksIn(sheet, numeric));
  const unitsLine = lineOfUnits(sheet);
  const complain = (line: number, position: number, { message, remedy }: BadCell): void =>
    problems.add(() => ({
      ...sheet.placeOf(line, sheet.headings[position]),
      message,
      remedy: line === unitsLine ? 'If this row holds units, remove it: the header is one row' : remedy,
    }));

  return placed.map(({ column, position }) => {
    const reader = column.reader({ sheet, position, decimalMarks });
    const read = column.numeric ? reader : remembering(reader);
    let hasDitto = false;
    return (line) => {
      const cell = cellAt(line, position);
      if (!column.numeric && !hasDitto && typeof cell === 'string' && cell.length === 1 && DITTO.test(cell)) {
        hasDitto = true;
        sheet.warn?.({
          ...sheet.placeOf(line.line, sheet.headings[position]),
          message: `${cell} is read as a name of its own, not as a ditto mark`,
          remedy: 'Write each name in full',
        });
      }
      const value = column.isMissing(cell) ? missing(column, cell) : (sheet.unreadable?.get(cell) ?? read(cell));
      if (!(value instanceof BadCell)) return value;
      complain(line.line, position, value);
      return undefined;
    };
  });
}

/** The first row, where it has no number and the next has several. */
function lineOfUnits({ lines: [first, second], inline }: Sheet): number | undefined {
  const numbersIn = ({ cells }: Line): number => cells.filter((cell) => /^[-+.]?\d/.test(String(cell))).length;
  return !inline && second && numbersIn(first) === 0 && numbersIn(second) > 1 ? first.line : undefined;
}

function missing({ mayHaveGaps, wanted }: Column<unknown>, cell: Cell): BadCell | undefined {
  if (mayHaveGaps) return undefined;
  return new BadCell(`the value is missing${cell === '' ? '' : ` (${quoted(cell)})`}`, `Give ${wanted}`);
}

/** Names and dates repeat down a long table. Reading each once saves both time and memory. */
function remembering<Value>(read: (cell: Cell) => Value): (cell: Cell) => Value {
  const known = new Map<Cell, Value>();
  let repeats = 0;
  return (cell) => {
    // Numbers that name single fish never repeat.
    if (known.size === MOST_REMEMBERED && repeats === 0) return read(cell);
    let value = known.get(cell);
    if (value !== undefined) repeats++;
    if (value === undefined) {
      value = read(cell);
      if (known.size < MOST_REMEMBERED) known.set(cell, value);
    }
    return value;
  };
}
