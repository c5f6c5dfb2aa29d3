// Columns that several analyses read. A gap leaves a record out, and is counted.
import { type Column, alias, count, headingsFor, integer, number, optional, text } from '../../input/table.js';
import { withGaps } from '../../input/table.js';
import { moment } from '../../input/table/seasons.js';

/** A CCAMLR season starts in December. */
const SEASON = moment(12);

export const season = optional(SEASON);
export const year = withGaps(alias(SEASON, ...headingsFor('year'), ...headingsFor('release_year')));
export const latitude = optional(number({ min: -90, max: 90 }));
export const longitude = optional(number({ min: -180, max: 360 }));
export const haul = optional(text());
export const hooks = count();
export const catchKg = number({ min: 0 });
export const catchFish = optional(count());
export const age = integer({ min: 0, max: 200 });
export const lengthCm = withGaps(number({ above: 0, max: 500 }));

/** Ways to give a recapture's time at liberty. */
export const liberty = {
  years_at_liberty: optional(number({ min: 0, max: 100 })),
  days_at_liberty: optional(number({ min: 0, max: 36_500 })),
  date_release: season,
  date_recapture: season,
};

type Liberty = {
  readonly [Name in keyof typeof liberty]: (typeof liberty)[Name] extends Column<infer Value> ? Value : never;
};

const DAYS_A_YEAR = 365;
const DAY_MS = 86_400_000;

/** As exactly as the row gives it. */
export function yearsAtLiberty(row: Liberty): number | undefined {
  const { date_release: from, date_recapture: to } = row;
  if (row.days_at_liberty !== undefined) return row.days_at_liberty / DAYS_A_YEAR;
  if (from?.date && to?.date) return (Date.parse(to.date) - Date.parse(from.date)) / DAY_MS / DAYS_A_YEAR;
  return row.years_at_liberty ?? (from && to && to.year - from.year);
}

/** From the season of release to that of recapture; without those, the nearest whole number of years. */
export function seasonsAtLiberty(row: Liberty): number | undefined {
  const { date_release: from, date_recapture: to } = row;
  const years = yearsAtLiberty(row);
  return from && to ? to.year - from.year : years && Math.round(years);
}

const SEXES = new Map([
  ['m', 'male'],
  ['male', 'male'],
  ['f', 'female'],
  ['female', 'female'],
  ['1', '1'],
  ['2', '2'],
]);

/** Spellings of one sex, such as `m`, `M` and `Male`, as one name. Any other code, such as U or I, is no known sex. */
export function sexColumn(isPooled = false): Column<string | undefined> {
  return {
    ...optional(text()),
    reader: () => (cell) => (isPooled ? undefined : SEXES.get(String(cell).toLowerCase())),
  };
}
