// A tab's cells as its user sees them: formulas, errors, merged cells and hidden rows.
import { InputError, type Problem } from '../errors.js';
import { isBlank } from './header.js';
import { refusePastLimit } from './limits.js';
import { type ReadSheet, listed } from './read-sheet.js';
import { BadCell, type Cell, type Line, type Sheet, quoted } from './sheet.js';
import type { MarkedCell, Marks } from './workbook-marks.js';

const NOT_AVAILABLE = '#N/A';
/** Numbers under these headings say what a row is about, so a merged one holds for each of its rows. */
const NAMING = /year|season|box/i;

export function linesSeen(rows: readonly (readonly unknown[])[], marks: Marks): Line[] {
  const grid = rows.map((row) => row.map(plainCell));
  for (const cell of marks.cells) (grid[cell.row - 1] ??= [])[cell.column - 1] = textOf(cell);
  const width = grid.reduce((widest, cells) => Math.max(widest, cells.length), 0);
  return grid.flatMap((cells, index) => {
    for (let at = 0; at < width; at++) cells[at] ??= '';
    const line = { line: index + 1, cells };
    return isBlank(line) ? [] : line;
  });
}

function plainCell(value: unknown): Cell {
  if (!(value instanceof Date)) return typeof value === 'number' ? value : String(value ?? '').trim();
  // A calculated midnight can be stored as an instant before it.
  const toSecond = new Date(1000 * Math.round(value.getTime() / 1000));
  return toSecond.toJSON()?.slice(0, 'yyyy-mm-dd'.length) ?? 'an impossible date';
}

function isUnreadable({ kind, shown }: MarkedCell): boolean {
  return kind !== 'padded' && shown !== NOT_AVAILABLE;
}

function textOf(cell: MarkedCell): string {
  if (isUnreadable(cell)) return `(${cell.kind} in ${cell.name})`;
  return cell.kind === 'error' ? 'NA' : cell.shown;
}

function faultOf({ kind, name, shown }: MarkedCell): BadCell {
  return kind === 'error'
    ? new BadCell(`${quoted(shown)} in cell ${name} is a formula's error`, 'Correct the formula, or type the value')
    : new BadCell(
        `cell ${name} has a formula with no stored value`,
        'Open the workbook in a spreadsheet program, recalculate it and save it, or type the value',
      );
}

/** The sheet with its merged cells filled in, and with the cells that must be refused if their column is read. */
export function withMarks(sheet: Sheet, marks: Marks): ReadSheet {
  const { file, headerLine = 0, headings } = sheet;
  const faulty = marks.cells.filter(isUnreadable);
  const heading = faulty.find(({ row }) => row === headerLine);
  if (heading) throw new InputError({ file, line: headerLine, ...faultOf(heading) });
  const unreadable = new Map<Cell, BadCell>(faulty.map((cell) => [textOf(cell), faultOf(cell)]));

  const lines = sheet.lines.map((line) => ({ ...line, cells: [...line.cells] }));
  const byRow = new Map(lines.map(({ line, cells }) => [line, cells]));
  const lastRow = lines.at(-1)?.line ?? 0;
  let visited = 0;
  for (const { name, first, last } of marks.merged) {
    const value = byRow.get(first.row)?.[first.column - 1] ?? '';
    if (value === '') continue;
    const isText = typeof value === 'string' && !/^[-+]?[\d.,' ]+$/.test(value);
    const isName = isText || NAMING.test(headings[first.column - 1]);
    const covered = `(merged in ${name})`;
    unreadable.set(
      covered,
      new BadCell(
        `the cells ${name} are merged, so ${quoted(value)} could be each one's value or their total`,
        'Unmerge them, and give each its own value',
      ),
    );
    for (let row = first.row; row <= Math.min(last.row, lastRow); row++) {
      const cells = byRow.get(row) ?? [];
      refusePastLimit(file, 'cells', (visited += 1 + Math.max(0, Math.min(last.column, cells.length) - first.column)));
      for (let column = first.column; column <= Math.min(last.column, cells.length); column++)
        if (cells[column - 1] === '')
          cells[column - 1] = isName && column === first.column ? value : isText ? '' : covered;
    }
  }

  const readWarnings: Problem[] = [];
  const hidden = marks.hiddenRows.filter((row) => byRow.has(row));
  if (hidden.length > 0) {
    const message = `${hidden.length} row(s) are hidden or filtered out, and are read like the rest: ${listed(hidden)}`;
    readWarnings.push({ file, line: hidden[0], message, remedy: 'Delete them if they should not count' });
  }
  const gaps = marks.cells.filter(({ shown, row }) => shown === NOT_AVAILABLE && byRow.has(row));
  if (gaps.length > 0) {
    const message = `${gaps.length} cell(s) hold ${NOT_AVAILABLE}, and are read as empty: ${listed(gaps.map(({ name }) => name))}`;
    readWarnings.push({ file, line: gaps[0].row, message, remedy: 'Check that no look-up has failed' });
  }
  return { ...sheet, lines, unreadable, readWarnings };
}
