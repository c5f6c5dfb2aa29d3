// When something happened: a year, a split season such as 2008/09, or a date.
import { type Column, date, integer } from './columns.js';
import { BadCell } from './sheet.js';

export class Moment {
  constructor(
    /** The season, named for the year in which it ends. */
    readonly year: number,
    /** As 2021-03-14, where the table gives one. */
    readonly date?: string,
  ) {}

  /** What a search for duplicate rows compares and shows. */
  toJSON(): string | number {
    return this.date ?? this.year;
  }
}

const SPLIT_SEASON = /^(\d{4}) ?[-/–] ?(\d\d|\d{4})$/;
const YEAR = /^\d{1,4}(\.0+)?$/;

/** The year that `2009`, `2008/09` or `2008-2009` names. */
export function seasonNamed(written: string): number | undefined {
  if (YEAR.test(written)) return Number(written);
  const [, start, end] = SPLIT_SEASON.exec(written) ?? [];
  const next = Number(start) + 1;
  return end !== undefined && String(next).endsWith(end) ? next : undefined;
}

/** A column of years, seasons or dates. A CCAMLR season starts in month 12, so December 2008 is in 2009. */
export function moment(firstMonth: number): Column<Moment> {
  const dates = date();
  return {
    ...dates,
    wanted: 'a year, a season or a date',
    reader(context) {
      const readDate = dates.reader(context);
      const readYear = integer({ min: 0, max: 9999 }).reader(context);
      const days = new Map<number, Moment>();
      return (cell) => {
        const season = seasonNamed(String(cell));
        if (season !== undefined) return new Moment(season);
        if (/^\d[, .]\d{3}$/.test(String(cell))) {
          const year = readYear(cell);
          return year instanceof BadCell ? year : new Moment(year);
        }
        const day = readDate(cell);
        if (day instanceof BadCell) return new BadCell(day.message, `${day.remedy}, and seasons as 2021 or 2020/21`);
        const key = 10_000 * day.year + 100 * day.month + day.day;
        const known =
          days.get(key) ??
          new Moment(
            firstMonth > 1 && day.month >= firstMonth ? day.year + 1 : day.year,
            [day.year, day.month, day.day].map((part) => String(part).padStart(2, '0')).join('-'),
          );
        days.set(key, known);
        return known;
      };
    },
  };
}
