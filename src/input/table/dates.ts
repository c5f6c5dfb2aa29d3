// Dates as they are written around the world. A time of day is ignored.
import { BadCell, type Cell, type CellContext, quoted } from './sheet.js';
import { cellAt } from './text-lines.js';

export interface CalendarDate {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly day: number;
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const TIME = /[T ]\d{1,2}:\d\d.*$/;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/;
const DAY_THEN_NAME = /^(?<day>\d\d?)[-/. ]*(?<name>[a-z]{3,9})[-/., ]*(?<year>\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^(?<name>[a-z]{3,9})[-. ]+(?<day>\d\d?)[-, ]+(?<year>\d{4})$/i;
const SERIAL_NUMBER = /^\d{5}(\.\d+)?$/;
/** As in R, 69 is 1969 and 68 is 2068. */
const FIRST_SHORT_YEAR = 1969;
const REMEDY = 'Write dates as year-month-day, such as 2021-03-14';

/** Reads a column's dates. Whether 01/02/2021 has its day or its month first follows from the rest of the column. */
export function dateReader({ sheet, position }: CellContext): (cell: Cell) => CalendarDate | BadCell {
  let orders: ReadonlySet<Order> | undefined;
  return (cell) => {
    const written = withoutTime(cell);
    if (SERIAL_NUMBER.test(written)) return new BadCell(`${quoted(cell)} is a spreadsheet's serial number`, REMEDY);
    const [, first, separator, second, year] = YEAR_LAST.exec(written) ?? [];
    if (year === undefined) return checked(readUnambiguous(written), cell);
    orders ??= new Set(sheet.lines.flatMap((line) => orderShownBy(cellAt(line, position))));
    if (orders.size > 1) return new BadCell('the column has both day-first and month-first dates', REMEDY);
    if (orders.size === 0 && separator !== '.' && Number(first) !== Number(second)) {
      return new BadCell(`${quoted(cell)} is ambiguous: either the day or the month could be first`, REMEDY);
    }
    const [month, day] = orders.has('month first') ? [first, second] : [second, first];
    return checked({ year: Number(year), month: Number(month), day: Number(day) }, cell);
  };
}

type Order = 'day first' | 'month first';

function orderShownBy(cell: Cell): Order[] {
  const [, first, , second] = YEAR_LAST.exec(withoutTime(cell)) ?? [];
  if (Number(first) > MONTHS.length) return ['day first'];
  return Number(second) > MONTHS.length ? ['month first'] : [];
}

function withoutTime(cell: Cell): string {
  return String(cell).slice(0, 100).replace(TIME, '');
}

function readUnambiguous(written: string): CalendarDate | undefined {
  const numbers = YEAR_FIRST.exec(written)?.slice(1).filter(Boolean).map(Number);
  if (numbers) return { year: numbers[0], month: numbers[1], day: numbers[2] };
  const parts = (DAY_THEN_NAME.exec(written) ?? NAME_THEN_DAY.exec(written))?.groups;
  if (!parts) return undefined;
  const year = Number(parts.year);
  return {
    year: parts.year.length > 2 ? year : year + (1900 + year >= FIRST_SHORT_YEAR ? 1900 : 2000),
    month: MONTHS.findIndex((month) => month.startsWith(parts.name.toLowerCase())) + 1,
    day: Number(parts.day),
  };
}

function checked(date: CalendarDate | undefined, cell: Cell): CalendarDate | BadCell {
  if (date && new Date(Date.UTC(date.year, date.month - 1, date.day)).getUTCMonth() === date.month - 1) return date;
  return new BadCell(`${quoted(cell)} is not a date${date ? ' in the calendar' : ' with a four-digit year'}`, REMEDY);
}
