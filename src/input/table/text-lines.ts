// The rows of a text file. Each keeps only its place in the text, since two million rows of cells would fill the memory.
import type { Cell, Line } from './sheet.js';

const [QUOTE, NEWLINE, RETURN, SPACE, TAB, ZERO, NINE] = [...'"\n\r \t09'].map((character) => character.charCodeAt(0));
/** The engine stores a whole number of this many digits in place, with no object of its own. */
const SMALL_DIGITS = 9;

/** Finds the cells of one row at a time. */
export class RowScanner {
  /** Of the row last scanned: its number of cells, where the next row starts, and whether a quote was left open. */
  width = 0;
  next = 0;
  hasBadQuote = false;
  private start = -1;
  private hasQuotes = false;
  /** Where each cell starts and ends, with any quotes. */
  private readonly edges: number[] = [];
  private cells?: Cell[];
  private readonly delimiter: number;

  constructor(
    readonly text: string,
    delimiter: string,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  scan(start: number): this {
    if (start === this.start) return this;
    const { text, delimiter, edges } = this;
    let [at, width] = [start, 0];
    this.hasBadQuote = this.hasQuotes = false;
    for (; ; at++) {
      const from = at;
      if (text.charCodeAt(at) === QUOTE) at = this.pastQuoted(at);
      let code = 0;
      while (at < text.length && (code = text.charCodeAt(at)) !== delimiter && code !== NEWLINE && code !== RETURN)
        at++;
      if (at > from || delimiter !== SPACE) {
        edges[2 * width] = from;
        edges[2 * width++ + 1] = at;
      }
      if (at >= text.length || code !== delimiter) break;
    }
    this.next = at + (text.startsWith('\r\n', at) ? 2 : 1);
    this.start = start;
    this.width = width;
    this.cells = undefined;
    return this;
  }

  cellAt(position: number): Cell {
    if (position >= this.width) return '';
    const cell = bareCell(this.text.slice(this.edges[2 * position], this.edges[2 * position + 1]));
    return smallWholeNumber(cell) ?? cell;
  }

  allCells(): readonly Cell[] {
    return (this.cells ??= Array.from({ length: this.width }, (_, position) => this.cellAt(position)));
  }

  isBlank(): boolean {
    for (let position = 0; position < this.width; position++) if (this.cellAt(position) !== '') return false;
    return true;
  }

  /** The row as it was written. */
  written(): string {
    return this.text.slice(this.start, this.width > 0 ? this.edges[2 * this.width - 1] : this.start);
  }

  /** How many line breaks its quoted cells hold. */
  breaks(): number {
    return (this.hasQuotes && this.written().match(/\r\n?|\n/g)?.length) || 0;
  }

  /** Past the quote that closes the one at `open`. A lone one is a ditto mark, and the next lone one does not close it. */
  private pastQuoted(open: number): number {
    const { text } = this;
    let close = text.indexOf('"', open + 1);
    while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    const isClosed = close >= 0 && this.endsCell(close + 1);
    if (this.endsCell(open + 1) && (!isClosed || this.isLaterDitto(open, close))) return open;
    this.hasQuotes = true;
    this.hasBadQuote ||= !isClosed;
    return isClosed ? close + 1 : open;
  }

  private isLaterDitto(open: number, close: number): boolean {
    const { text, delimiter } = this;
    const startsRow = (at: number): boolean => /[\r\n]/.test(text[at - 1]);
    const isLone = text.charCodeAt(close - 1) === delimiter || (startsRow(close) && startsRow(open));
    return isLone && /[\r\n]/.test(text.slice(open, close));
  }

  private endsCell(from: number): boolean {
    for (let at = from; at < this.text.length; at++) {
      const code = this.text.charCodeAt(at);
      if (code === this.delimiter || code === NEWLINE || code === RETURN) return true;
      if (code !== SPACE && code !== TAB) return false;
    }
    return true;
  }
}

function bareCell(written: string): string {
  const cell = written.trim();
  if (cell.length < 2 || cell.charCodeAt(0) !== QUOTE || !cell.endsWith('"')) return cell;
  const inner = cell.slice(1, -1).trim();
  return /["\r]/.test(inner) ? inner.replaceAll('""', '"').replace(/\r\n?/g, '\n') : inner;
}

/**
 * The value of a cell that `String` would give back letter for letter, such as 2021 but not 007. Keeping the number
 * in place of the text spares a long table millions of objects.
 */
function smallWholeNumber(cell: string): number | undefined {
  if (cell.length === 0 || cell.length > SMALL_DIGITS || (cell.length > 1 && cell.charCodeAt(0) === ZERO))
    return undefined;
  let value = 0;
  for (let at = 0; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code < ZERO || code > NINE) return undefined;
    value = 10 * value + (code - ZERO);
  }
  return value;
}

export class TextLine implements Line {
  constructor(
    readonly line: number,
    readonly width: number,
    private readonly scanner: RowScanner,
    private readonly start: number,
  ) {}

  get cells(): readonly Cell[] {
    return this.scanned().allCells();
  }

  scanned(): RowScanner {
    return this.scanner.scan(this.start);
  }
}

/** As `cells[position]`, without making the other cells. */
export function cellAt(line: Line, position: number): Cell {
  return line instanceof TextLine ? line.scanned().cellAt(position) : (line.cells[position] ?? '');
}

export function widthOf(line: Line): number {
  return line instanceof TextLine ? line.width : line.cells.length;
}

/** All of a line's cells as one text, for a quick search. */
export function textOf(line: Line): string {
  return line instanceof TextLine ? line.scanned().written() : line.cells.join('\t');
}
