// Numbers as they are written around the world.
import { BadCell, type Cell, type CellContext, type Sheet, quoted } from './sheet.js';
import { cellAt } from './text-lines.js';

type Mark = '.' | ',';

const LONGEST_NUMERAL = 400;
const [MINUS, POINT, ZERO, NINE] = [...'-.09'].map((character) => character.charCodeAt(0));
/** A double holds this many digits, and each of these powers of ten, exactly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS }, (_, power) => Number(`1e${power}`));
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** Both 1.234 and 1,234 could be either about one or about a thousand. */
const TWO_WAYS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([ ,.'’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;

/** Reads a column's numbers. One that could be read two ways follows the rest of its column, or else of its table. */
export function numberReader(context: CellContext, usuallyWhole: boolean): (cell: Cell) => number | BadCell {
  const { sheet, position } = context;
  let pointIsDecimal: boolean | undefined;
  let marks: ReadonlySet<string> | undefined;
  const isDecimal = (mark: Mark): boolean | undefined => {
    marks ??= decimalMarksIn(sheet, [position]);
    if (marks.size === 0) marks = context.decimalMarks();
    if (marks.size === 0) return isDecimalByCustom(mark, sheet, usuallyWhole);
    return marks.size === 1 ? marks.has(mark) : undefined;
  };
  const readTwoWays = (numeral: string): number | BadCell => {
    const [small, large] = [Number(numeral.replace(',', '.')), Number(numeral.replace(/[.,]/, ''))];
    const decimal = isDecimal(numeral.includes(',') ? ',' : '.');
    if (decimal !== undefined) return decimal ? small : large;
    return new BadCell(
      `${quoted(numeral)} is ambiguous: its mark could be a decimal mark or a thousands separator`,
      `Write ${large} or ${small.toFixed(4)}`,
    );
  };
  return (cell) => {
    if (typeof cell === 'number') return Number.isFinite(cell) ? cell : notANumber(cell);
    const ordinary = ordinaryValue(cell);
    const mayBeThousands = cell.charCodeAt(cell.length - '.000'.length) === POINT;
    if (!Number.isNaN(ordinary) && (!mayBeThousands || (pointIsDecimal ??= isDecimal('.')))) return ordinary;
    const numeral = tidy(cell);
    if (TWO_WAYS.test(numeral)) return readTwoWays(numeral);
    const value = PLAIN.test(numeral) ? Number(numeral) : readLocal(numeral)?.value;
    return value !== undefined && Number.isFinite(value) ? value : notANumber(cell);
  };
}

/**
 * A short number such as -12.5, as nearly every cell holds, or NaN for anything else. Several times faster than a
 * pattern and `Number`, and equal to them: it rounds once, in dividing two exact values.
 */
function ordinaryValue(cell: string): number {
  const start = cell.charCodeAt(0) === MINUS ? 1 : 0;
  const last = cell.length - 1;
  if (last < start || cell.length > EXACT_DIGITS) return NaN;
  let digits = 0;
  let decimals = 0;
  for (let at = start; at <= last; at++) {
    const code = cell.charCodeAt(at);
    if (code >= ZERO && code <= NINE) digits = 10 * digits + (code - ZERO);
    else if (code === POINT && decimals === 0 && at < last) decimals = last - at;
    else return NaN;
  }
  return (start > 0 ? -digits : digits) / POWERS_OF_TEN[decimals];
}

/** The decimal marks that the columns at `positions` show beyond doubt. */
export function decimalMarksIn({ lines }: Sheet, positions: readonly number[]): Set<Mark> {
  const marks = new Set<Mark>();
  let hasPoint = false;
  for (const line of lines) {
    for (const position of positions) {
      const cell = cellAt(line, position);
      if (typeof cell !== 'string' || (hasPoint && !Number.isNaN(ordinaryValue(cell)))) continue;
      if (TWO_WAYS.test(cell) || !/[.,]/.test(cell)) continue;
      const numeral = tidy(cell);
      if (TWO_WAYS.test(numeral)) continue;
      const mark = PLAIN.test(numeral) ? '.' : readLocal(numeral)?.mark;
      if (mark) marks.add(mark);
      hasPoint ||= mark === '.';
    }
  }
  return marks;
}

/** With no other number to go by: semicolons go with decimal commas, and the rest with decimal points. */
function isDecimalByCustom(mark: Mark, { delimiter }: Sheet, usuallyWhole: boolean): boolean | undefined {
  const customary = delimiter === ';' ? ',' : '.';
  if (mark !== customary) return usuallyWhole ? false : undefined;
  return usuallyWhole && delimiter !== ',' ? undefined : true;
}

/** With ordinary digits, spaces and minus signs. */
function tidy(cell: string): string {
  if (cell.length > LONGEST_NUMERAL) return '';
  if (!/[^ -~]/.test(cell)) return cell;
  // Only widths and spaces are folded: a footnote's superscript must not become a digit.
  return cell.replace(/[\s\uff01-\uff5e]/g, (character) => character.normalize('NFKC')).replace(/^[−–]/, '-');
}

/** A number with a decimal comma or thousands separators, and the decimal mark that it implies. */
function readLocal(numeral: string): { value: number; mark?: Mark } | undefined {
  const withPoint = numeral.replace(',', '.');
  if (PLAIN.test(withPoint)) return { value: Number(withPoint), mark: ',' };
  const [, separator, mark] = GROUPED.exec(numeral) ?? [];
  if (separator === undefined) return undefined;
  const implied = separator === ',' ? '.' : separator === '.' ? ',' : undefined;
  return { value: Number(numeral.replaceAll(separator, '').replace(',', '.')), mark: (mark as Mark) ?? implied };
}

function notANumber(cell: Cell): BadCell {
  const written = String(cell);
  if (written.startsWith('#')) return new BadCell(`${quoted(cell)} is a spreadsheet's error`, 'Correct its formula');
  if (written.endsWith('%')) return new BadCell(`${quoted(cell)} is a percentage`, 'Give a proportion: 0.1 for 10%');
  return new BadCell(`${quoted(cell)} is not a finite number`, 'Give the number alone, with no units or notes');
}
