// CSV, TSV and their relatives.
import Papa from 'papaparse';
import { InputError } from '../errors.js';
import type { Columns } from './columns.js';
import { LINES_SEARCHED, bestHeader, isBlank, sheetOfLines } from './header.js';
import { refusePastLimit } from './limits.js';
import { smallWholeNumber } from './numerals.js';
import { ProblemList } from './problems.js';
import type { Line, Sheet } from './sheet.js';

/** In order of preference, since a comma may also be a decimal mark. */
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_CHARACTERS = 2 ** 17;

export function delimitedSheet(saved: string, file: string, likely: Columns): Sheet {
  const text = (saved.includes('\r') ? saved.replace(/\r\n?/g, '\n') : saved).replaceAll('\0', '');
  const delimiter = chooseDelimiter(text.slice(0, SAMPLE_CHARACTERS), likely);
  refuseHugeText(text, delimiter, file);
  const { lines, badQuoteLine } = split(text, delimiter);
  if (badQuoteLine !== undefined) {
    throw new InputError({
      file,
      line: badQuoteLine,
      message: 'a quotation mark here is not closed at the end of its cell',
      remedy: 'Close it, and write a quotation mark inside a quoted cell twice',
    });
  }
  for (const { cells } of lines) refusePastLimit(file, 'columns', cells.length);
  const sheet = nameRowNames({ ...sheetOfLines(lines, file, likely), delimiter }, text);
  refuseLongLines(sheet);
  return sheet;
}

/**
 * The one that reveals most of the `likely` columns, and then the one that divides most lines. Spaces are the last
 * resort, since they also divide a title into words that may be the names of columns.
 */
function chooseDelimiter(sample: string, likely: Columns): string {
  const tryOut = (delimiter: string): { delimiter: string; matches: number; width: number; divided: number } => {
    const { lines } = split(sample, delimiter, 2 * LINES_SEARCHED);
    const { index, matches } = bestHeader(lines, likely);
    const divided = lines.slice(index).filter(({ cells }) => cells.length > 1).length;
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

function refuseHugeText(text: string, delimiter: string, file: string): void {
  let rows = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) refusePastLimit(file, 'rows', ++rows);
  let cells = rows;
  for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + 1)) {
    refusePastLimit(file, 'cells', ++cells);
  }
}

/** The lines that are not blank. A quoted cell may run over several. */
function split(text: string, delimiter: string, mostLines = 0): { lines: Line[]; badQuoteLine?: number } {
  const lines: Line[] = [];
  let line = 1;
  let lineEnd = text.indexOf('\n');
  let badQuoteLine: number | undefined;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    preview: mostLines,
    step({ data, errors, meta }) {
      if (errors.length > 0) badQuoteLine ??= line;
      const cells = data.map((cell) => smallWholeNumber(cell) ?? bareCell(cell));
      const record = { line, cells: delimiter === ' ' ? cells.filter((cell) => cell !== '') : cells };
      if (!isBlank(record)) lines.push(record);
      for (; lineEnd >= 0 && lineEnd < meta.cursor; lineEnd = text.indexOf('\n', lineEnd + 1)) line++;
    },
  });
  return { lines, badQuoteLine };
}

/** After a space, as in `1, "a"`, the parser takes quotation marks to be part of the cell. */
function bareCell(cell: string): string {
  const trimmed = cell.trim();
  const isQuoted = cell[0] === ' ' && trimmed.length > 1 && trimmed[0] === '"' && trimmed.endsWith('"');
  return isQuoted ? trimmed.slice(1, -1).replaceAll('""', '"').trim() : trimmed;
}

/** R's `write.table` begins each row with its quoted number, and gives that column no heading. */
function nameRowNames(sheet: Sheet, text: string): Sheet {
  const { headings, lines, delimiter } = sheet;
  const hasRowName = ({ cells }: Line): boolean =>
    cells.length === headings.length + 1 && /^\d+$/.test(String(cells[0]));
  const isFromR = lines.length > 0 && lines.every(hasRowName) && text.includes(`"\n"${lines[0].cells[0]}"${delimiter}`);
  return isFromR ? { ...sheet, headings: ['', ...headings] } : sheet;
}

/** A cell too many shifts those after it. Only a delimiter at the end of every line is harmless. */
function refuseLongLines({ file, headings, lines, delimiter }: Sheet): void {
  const named = headings.findLastIndex((heading) => heading !== '') + 1;
  if (lines.every(({ cells }) => cells.length > headings.length && cells.slice(named).join('') === '')) return;
  const problems = new ProblemList(file);
  for (const { line, cells } of lines) {
    if (cells.length <= headings.length) continue;
    problems.add(() => ({
      file,
      line,
      message: `this row has ${cells.length} cells, but the header has ${headings.length}`,
      remedy:
        delimiter === ','
          ? 'Name every column, and put quotes around a value with a comma in it (a decimal comma or thousands separator)'
          : 'Name every column, and put quotes around a value with the separator in it',
    }));
  }
  problems.throwIfAny();
}
