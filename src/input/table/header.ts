// Finds the table among a file's lines.
import { InputError } from '../errors.js';
import type { Columns } from './columns.js';
import { matchCounter } from './headings.js';
import type { Line, Sheet } from './sheet.js';
import { cellAt, widthOf } from './text-lines.js';

/** The header must be among this many lines that are not blank. */
export const LINES_SEARCHED = 100;

/** The index of the line that names most of the `likely` columns, and how many it names. */
export function bestHeader(lines: readonly Line[], likely: Columns): { index: number; matches: number } {
  const top = lines.slice(0, LINES_SEARCHED);
  const filled = top.map(({ cells }) => cells.filter((cell) => cell !== '').length);
  const widest = Math.max(...filled);
  // A lone cell above a wider table is a title, whatever it says.
  const isTitle = (index: number): boolean => filled[index] === 1 && filled.slice(index + 1).some((size) => size > 2);
  const countMatches = matchCounter(likely);
  const [best] = top
    .map(({ cells }, index) => ({ index, matches: isTitle(index) ? 0 : countMatches(cells.map(String)) }))
    .sort((a, b) => b.matches - a.matches || filled[b.index] - filled[a.index]);
  if (best?.matches > 0) return best;
  // With no name to go by, it is the first full line. The corner of a matrix may be empty.
  const isFull = (size: number, index: number): boolean =>
    size === widest || (size === widest - 1 && (size > 1 || top[index].cells[0] === ''));
  return { index: filled.findIndex(isFull), matches: 0 };
}

/** The table under its header, without the title above it or comments within it. */
export function sheetOfLines(all: readonly Line[], file: string, likely: Columns): Sheet {
  if (all.length === 0) {
    throw new InputError({ file, line: 1, message: 'the table is empty', remedy: 'Give a header and rows below it' });
  }
  const { index } = bestHeader(all, likely);
  const header = all[index];
  const isComment = (line: Line): boolean =>
    widthOf(line) < widthOf(header) && (widthOf(line) === 1 ? /^(#|```)/ : /^#+ /).test(String(cellAt(line, 0)));
  const lines = all.filter((line, at) => at > index && !isComment(line));
  return {
    file,
    headerLine: header.line,
    headings: header.cells.map(String),
    lines,
    placeOf: placesIn(file),
  };
}

/** Apart from the sheet, so as to keep no hold on its lines. */
function placesIn(file: string): Sheet['placeOf'] {
  return (line, field) => ({ file, line, field });
}

export function isBlank({ cells }: Line): boolean {
  return cells.every((cell) => cell === '');
}
