// CSV, TSV and their relatives.
import { InputError, type Problem } from '../errors.js';
import type { Columns } from './columns.js';
import { LINES_SEARCHED, bestHeader, sheetOfLines } from './header.js';
import { refusePastLimit } from './limits.js';
import { ProblemList } from './problems.js';
import type { ReadSheet } from './read-sheet.js';
import type { Line, Sheet } from './sheet.js';
import { RowScanner, TextLine, cellAt, textOf, widthOf } from './text-lines.js';

/** In order of preference, since a comma may also be a decimal mark. */
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_CHARACTERS = 2 ** 17;
const MOST_WARNINGS = 10;

export function delimitedSheet(saved: string, file: string, likely: Columns): ReadSheet {
  const text = saved.replaceAll('\0', '');
  const delimiter = chooseDelimiter(text.slice(0, SAMPLE_CHARACTERS), file, likely);
  const { lines, badQuoteLine, tall } = split(text, delimiter, file);
  if (badQuoteLine !== undefined) {
    throw new InputError({
      file,
      line: badQuoteLine,
      message: 'a quotation mark here is not closed at the end of its cell',
      remedy: 'Close it, and write a quotation mark inside a quoted cell twice',
    });
  }
  const sheet = nameRowNames({ ...sheetOfLines(lines, file, likely), delimiter });
  refusePastLimit(file, 'rows', sheet.lines.length);
  refusePastLimit(
    file,
    'cells',
    sheet.lines.reduce((cells, line) => cells + widthOf(line), 0),
  );
  refuseLongLines(sheet);
  return { ...sheet, readWarnings: swallowedRows(sheet, tall, delimiter) };
}

/**
 * The one that reveals most of the `likely` columns, and then the one that divides most lines. Spaces are the last
 * resort, since they also divide a title into words that may be the names of columns.
 */
function chooseDelimiter(sample: string, file: string, likely: Columns): string {
  const tryOut = (delimiter: string): { delimiter: string; matches: number; width: number; divided: number } => {
    const { lines } = split(sample, delimiter, file, 2 * LINES_SEARCHED);
    const { index, matches } = bestHeader(lines, likely);
    const divided = lines.slice(index).filter((line) => widthOf(line) > 1).length;
    return { delimiter, matches, width: lines[index]?.cells.length ?? 0, divided };
  };
  const trials = DELIMITERS.map(tryOut);
  const dividing = trials.filter(({ width, divided }) => width > 1 && divided > 1);
  const [best] = (dividing.length > 0 ? dividing : trials).sort(
    (a, b) => b.matches - a.matches || b.divided - a.divided,
  );
  if (best.width > 1 || best.matches > 0) return best.delimiter;
  return tryOut(' ').width > 1 ? ' ' : best.delimiter;
}

/** The lines that are not blank, and among them the `tall` ones, in which a quoted cell runs over several. */
function split(
  text: string,
  delimiter: string,
  file: string,
  mostLines = Infinity,
): { lines: Line[]; tall: Line[]; badQuoteLine?: number } {
  const [lines, tall]: Line[][] = [[], []];
  const scanner = new RowScanner(text, delimiter);
  let badQuoteLine: number | undefined;
  for (
    let start = text.startsWith('\ufeff') ? 1 : 0, line = 1;
    start < text.length && lines.length < mostLines;
    start = scanner.next, line++
  ) {
    if (scanner.scan(start).hasBadQuote) badQuoteLine ??= line;
    if (mostLines === Infinity) {
      refusePastLimit(file, 'rows', line - LINES_SEARCHED);
      refusePastLimit(file, 'columns', scanner.width);
      if (badQuoteLine !== undefined) break;
    }
    const breaks = scanner.breaks();
    if (!scanner.isBlank()) lines.push(new TextLine(line, scanner.width, scanner, start));
    if (breaks > 0) tall.push(new TextLine(line, scanner.width, scanner, start));
    line += breaks;
  }
  return { lines, tall, badQuoteLine };
}

/** Two stray quotation marks make one cell of all between them. A note of several lines seldom looks like rows. */
function swallowedRows({ file, headings, headerLine = 0 }: Sheet, tall: readonly Line[], delimiter: string): Problem[] {
  const isRow = (written: string): boolean => written.split(delimiter).length >= headings.length;
  const suspects = tall.filter(
    (line) =>
      line.line > headerLine &&
      textOf(line)
        .split(/\r\n?|\n/)
        .filter(isRow).length > 1,
  );
  return suspects.slice(0, MOST_WARNINGS).map((line) => ({
    file,
    line: line.line,
    message: `a quotation mark here makes one cell of the text down to line ${line.line + textOf(line).split(/\r\n?|\n/).length - 1}, so no row within it is read`,
    remedy: 'If those lines are rows, remove the quotation marks',
  }));
}

/** R's `write.table` begins each row with its quoted number, and gives that column no heading. */
function nameRowNames(sheet: Sheet): Sheet {
  const { headings, lines } = sheet;
  const hasRowName = (line: Line): boolean =>
    widthOf(line) === headings.length + 1 && /^\d+$/.test(String(cellAt(line, 0)));
  const isFromR = lines.length > 0 && lines.every(hasRowName) && textOf(lines[0]).startsWith('"');
  return isFromR ? { ...sheet, headings: ['', ...headings] } : sheet;
}

/** A cell too many shifts those after it. Only a delimiter at the end of every line is harmless. */
function refuseLongLines({ file, headings, lines, delimiter }: Sheet): void {
  const named = headings.findLastIndex((heading) => heading !== '') + 1;
  const endsEmpty = (line: Line): boolean => {
    for (let position = named; position < widthOf(line); position++) if (cellAt(line, position) !== '') return false;
    return widthOf(line) > headings.length;
  };
  if (lines.every(endsEmpty)) return;
  const problems = new ProblemList(file);
  for (const row of lines) {
    if (widthOf(row) <= headings.length) continue;
    problems.add(() => ({
      file,
      line: row.line,
      message: `this row has ${widthOf(row)} cells, but the header has ${headings.length}`,
      remedy:
        delimiter === ','
          ? 'Name every column, and put quotes around a value with a comma in it (a decimal comma or thousands separator)'
          : 'Name every column, and put quotes around a value with the separator in it',
    }));
  }
  problems.throwIfAny();
}
