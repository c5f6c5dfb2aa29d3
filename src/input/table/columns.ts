// The kinds of column.
import { type CalendarDate, dateReader } from './dates.js';
import { numberReader } from './numerals.js';
import { BadCell, type Cell, type CellContext, isMissing, plainText, quoted } from './sheet.js';

export interface Column<Value> {
  /** What a cell should hold, such as "a whole number". */
  readonly wanted: string;
  readonly aliases: readonly string[];
  readonly mayBeAbsent: boolean;
  readonly mayHaveGaps: boolean;
  readonly numeric: boolean;
  isMissing(cell: Cell): boolean;
  reader(context: CellContext): (cell: Cell) => Value | BadCell;
}

export type Columns = Readonly<Record<string, Column<unknown>>>;

interface Bounds {
  readonly min?: number;
  readonly max?: number;
  /** An exclusive minimum. */
  readonly above?: number;
}

const NO_VALUE = /^(|na|n\/a|#n\/a|nan|null|[-–—.])$/i;
/** Such text has only one spelling. */
const PLAIN_ASCII = /^\w[ -~]*$/;
const LONGEST_TEXT = 1000;
const REQUIRED = { aliases: [], mayBeAbsent: false, mayHaveGaps: false, numeric: false };

function hasNoValue(cell: Cell): boolean {
  return typeof cell === 'string' && cell.length <= 'null'.length && NO_VALUE.test(cell);
}

export function number(bounds: Bounds = {}): Column<number> {
  return numeric(bounds, 'measure');
}

export function integer(bounds: Omit<Bounds, 'above'> = {}): Column<number> {
  return numeric(bounds, 'integer');
}

/** Fish or tags: not negative, and usually whole, so that `1,202` is read as thousands. Fractions are allowed. */
export function count({ max }: Pick<Bounds, 'max'> = {}): Column<number> {
  return numeric({ min: 0, max }, 'count');
}

function numeric(bounds: Bounds, kind: 'measure' | 'count' | 'integer'): Column<number> {
  const { min = -Infinity, max = Infinity, above = -Infinity } = bounds;
  return {
    ...REQUIRED,
    wanted: kind === 'integer' ? 'a whole number' : 'a number',
    numeric: true,
    isMissing: hasNoValue,
    reader(context) {
      const read = numberReader(context, kind !== 'measure');
      return (cell) => {
        const value = read(cell);
        if (value instanceof BadCell) return value;
        if (kind === 'integer' && !Number.isSafeInteger(value)) {
          return new BadCell(`${quoted(cell)} is not a whole number`, 'Give a whole number');
        }
        if (value < min) return new BadCell(`${value} is too small`, `Give at least ${min}`);
        if (value <= above) return new BadCell(`${value} is too small`, `Give more than ${above}`);
        return value > max ? new BadCell(`${value} is too large`, `Give at most ${max}`) : value;
      };
    },
  };
}

export function text(): Column<string> {
  return {
    ...REQUIRED,
    wanted: 'a name',
    isMissing,
    reader: () => (cell) => {
      const written = String(cell);
      if (written.length > LONGEST_TEXT) {
        return new BadCell(`the text is past the limit of ${LONGEST_TEXT} characters`, 'Shorten it');
      }
      return PLAIN_ASCII.test(written) ? written : plainText(written);
    },
  };
}

export function date(): Column<CalendarDate> {
  return { ...REQUIRED, wanted: 'a date', isMissing: hasNoValue, reader: dateReader };
}

/** The column may be absent, and a cell may be empty or NA. */
export function optional<Value>(column: Column<Value>): Column<Value | undefined> {
  return { ...column, mayBeAbsent: true, mayHaveGaps: true };
}

/** A cell may be empty or NA, but the column must be there. */
export function withGaps<Value>(column: Column<Value>): Column<Value | undefined> {
  return { ...column, mayHaveGaps: true };
}

/** The column may be absent, but if it is there it has no gaps. */
export function ifPresent<Value>(column: Column<Value>): Column<Value | undefined> {
  return { ...column, mayBeAbsent: true };
}

/** A column written in other units, of which `per` make one of its own. Small units come in whole numbers. */
export function converted(column: Column<unknown>, per: number): Column<unknown> {
  return {
    ...column,
    reader(context) {
      const read = (per > 1 ? count() : column).reader(context);
      return (cell) => {
        const value = read(cell);
        return typeof value !== 'number' ? value : per > 1 ? value / per : value * (1 / per);
      };
    },
  };
}

/** Headings that mean this column in one kind of table. They come after its name, and before those of the vocabulary. */
export function alias<Value>(column: Column<Value>, ...aliases: string[]): Column<Value> {
  return { ...column, aliases: [...column.aliases, ...aliases] };
}
