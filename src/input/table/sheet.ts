import type { Place } from '../errors.js';

/** Trimmed text, or a number where the source stores one or the text is just its digits. An empty cell is ''. */
export type Cell = string | number;

export interface Line {
  /** Counted from 1, as an editor or spreadsheet shows it. */
  readonly line: number;
  /** Empty cells at the end may be absent. */
  readonly cells: readonly Cell[];
}

/** A table whose cells have not been interpreted. */
export interface Sheet {
  readonly file: string;
  readonly headerLine?: number;
  readonly headings: readonly string[];
  /** Those with data: no title, blank rows or totals. */
  readonly lines: readonly Line[];
  /** What separates the cells of a text file. */
  readonly delimiter?: string;
  /** Whether the rows are written in a YAML file, where an unknown column is a mistake. */
  readonly inline?: boolean;
  /** The cells of a workbook that must be refused if their column is read, such as a formula's error. */
  readonly unreadable?: ReadonlyMap<Cell, BadCell>;
  placeOf(line: number | undefined, heading?: string): Place;
}

/** Why a cell cannot be read. */
export class BadCell {
  constructor(
    readonly message: string,
    readonly remedy: string,
  ) {}
}

const MOST_CHARACTERS_SHOWN = 40;

/** A cell as a message quotes it. */
export function quoted(cell: Cell): string {
  const text = String(cell).slice(0, MOST_CHARACTERS_SHOWN);
  return `"${text.replace(/\p{Cc}/gu, ' ')}${text === String(cell) ? '' : '...'}"`;
}

export function isMissing(cell: Cell): boolean {
  return cell === '' || cell === 'NA';
}

/** One spelling for text that looks the same, without the apostrophe that keeps a spreadsheet from running it. */
export function plainText(written: string): string {
  return written
    .replace(/^'(?='*\s*[=+\-@])/, '')
    .replaceAll('\u00a0', ' ')
    .normalize();
}

/** Where a column stands. How to read one cell can depend on how the others are written. */
export interface CellContext {
  readonly sheet: Sheet;
  readonly position: number;
  /** The decimal marks that the numeric columns show beyond doubt. */
  decimalMarks(): ReadonlySet<string>;
}
