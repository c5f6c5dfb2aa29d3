// Catch by year, and by fishery.
import { InputError } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { refuse } from '../../input/settings.js';
import { DAY, STRATA, type TableSource, count, hasColumn, ifPresent, listed, number } from '../../input/table.js';
import { optional, refuseRepeatedAmounts, tableOf, text } from '../../input/table.js';
import { moment } from '../../input/table/seasons.js';
import type { FisheryCatch, Observations } from '../../observations/observations.js';
import { groupBy } from '../../statistics/groups.js';
import { sum, sumOver, zeros } from '../../statistics/vectors.js';
import type { Calendar, Mention } from './calendar.js';
import { type DataSource, dataSheet } from './source.js';

export interface CatchRecord extends Mention {
  readonly fishery?: string;
  /** NaN where the catch is in numbers alone. */
  readonly tonnes: number;
  readonly fish?: number;
}

/** Totals printed in a report may differ from the sum of their parts by rounding. */
const TOTAL_TOLERANCE = 0.01;

export async function readCatchRecords(source: DataSource, key: string, from: TableSource): Promise<CatchRecord[]> {
  const tonnes = number({ min: 0 });
  const columns = {
    year: moment(source.data.season_first_month),
    ...STRATA,
    ...DAY,
    fishery: key === 'catch' ? ifPresent(text()) : text(),
    catch_t: tonnes,
    catch_numbers: optional(count()),
  };
  const sheet = await dataSheet(source, [key], from, columns);
  const hasNumbers = hasColumn(sheet, columns, 'catch_numbers');
  const table = tableOf(sheet, { ...columns, catch_t: hasNumbers ? optional(tonnes) : tonnes });
  if (table.rows.length === 0 && key === 'catch') {
    refuse(source.settings, ['data', key], 'the table has no rows', 'Give the catch of each year');
  }
  const isWeighed = hasColumn(sheet, columns, 'catch_t');
  refuseRepeatedAmounts(table, ['year'], isWeighed ? 'catch_t' : 'catch_numbers');
  const records = table.rows.map((row) => {
    if (row.catch_t === undefined && row.catch_numbers === undefined)
      table.refuse(row, isWeighed ? 'catch_t' : 'catch_numbers', 'the value is missing', 'Give a number');
    return {
      year: row.year.year,
      fishery: row.fishery,
      tonnes: row.catch_t ?? (row.catch_numbers === 0 ? 0 : NaN),
      fish: row.catch_numbers ?? (hasNumbers && row.catch_t === 0 ? 0 : undefined),
      place: () => table.placeOf(row, 'year'),
    };
  });
  const unweighed = records.filter((record) => Number.isNaN(record.tonnes));
  if (isWeighed && unweighed.length > 0) {
    source.warn({
      ...unweighed[0].place(),
      message: `a row of ${yearsOf(unweighed)} has no weight, so the catch is known there only in numbers`,
      remedy: 'Give every row its weight, for an estimate of biomass',
    });
  }
  return hasNumbers && key === 'catch' ? withAllNumbers(source, records) : records;
}

function yearsOf(records: readonly Mention[]): string {
  return listed([...new Set(records.map(({ year }) => year))]);
}

/** Rows with no number of fish take the mean weight of their year. Where a year has none, no numbers are used. */
function withAllNumbers({ warn }: DataSource, records: CatchRecord[]): CatchRecord[] {
  const lacking = records.filter(({ fish }) => fish === undefined);
  if (lacking.length === 0) return records;
  const counted = records.filter(({ fish = 0, tonnes }) => fish > 0 && tonnes > 0);
  const fishPerTonne = new Map(
    [...groupBy(counted, ({ year }) => year)].map(([year, rows]) => [
      year,
      sumOver(rows, ({ fish = 0 }) => fish) / sumOver(rows, ({ tonnes }) => tonnes),
    ]),
  );
  const unknown = lacking.filter(({ year }) => !fishPerTonne.has(year));
  const place = { ...(unknown[0] ?? lacking[0]).place(), field: 'catch_numbers' };
  const remedy = 'Give every row its number of fish';
  if (unknown.length === 0) {
    const message = `${lacking.length} row(s) of ${yearsOf(lacking)} have no number of fish, and take their year's mean weight`;
    warn({ ...place, message, remedy });
    return records.map((row) => ({ ...row, fish: row.fish ?? row.tonnes * (fishPerTonne.get(row.year) ?? NaN) }));
  }
  const message = `the catch of ${yearsOf(unknown)} has no number of fish`;
  if (records.some(({ tonnes }) => Number.isNaN(tonnes)))
    throw new InputError({ ...place, message: `${message}, and other rows have no weight`, remedy });
  warn({ ...place, message: `${message}, so the numbers of no year are used`, remedy });
  return records.map((row) => ({ ...row, fish: undefined }));
}

/** Whether anything was caught in each year, by weight or by number. */
export function yearsFished({
  catchTonnes,
  catchNumbers,
}: Pick<Observations, 'catchTonnes' | 'catchNumbers'>): boolean[] {
  return catchTonnes.map((tonnes, index) => (Number.isNaN(tonnes) ? (catchNumbers?.[index] ?? 0) : tonnes) > 0);
}

/** The fisheries are those of `byFishery`, or else those that `records` name. */
export function catchOf(
  calendar: Calendar,
  records: readonly CatchRecord[],
  byFishery: readonly CatchRecord[] | undefined,
): Pick<Observations, 'catchTonnes' | 'catchNumbers' | 'fisheries'> {
  const catchTonnes = zeros(calendar.years.length);
  const catchNumbers = zeros(calendar.years.length);
  for (const record of records) {
    catchTonnes[calendar.indexOf(record)] += record.tonnes;
    catchNumbers[calendar.indexOf(record)] += record.fish ?? 0;
  }
  const fisheries = fisheriesOf(calendar, byFishery ?? records);
  if (byFishery?.length) refuseUnequalTotals(calendar, catchTonnes, fisheries, [...records, ...byFishery]);
  return {
    catchTonnes,
    ...(records[0].fish !== undefined && { catchNumbers }),
    ...((byFishery !== undefined || fisheries.length > 0) && { fisheries }),
  };
}

function fisheriesOf(calendar: Calendar, records: readonly CatchRecord[]): FisheryCatch[] {
  const byName = new Map<string, number[]>();
  for (const record of records) {
    if (record.fishery === undefined) continue;
    const tonnes = byName.get(record.fishery) ?? zeros(calendar.years.length);
    tonnes[calendar.indexOf(record)] += record.tonnes;
    if (byName.set(record.fishery, tonnes).size <= LIMITS.fisheries) continue;
    throw new InputError({
      ...record.place(),
      field: 'fishery',
      message: `this is past the limit of ${LIMITS.fisheries} fisheries`,
      remedy: 'Combine those that fish alike',
    });
  }
  return [...byName].map(([name, catchTonnes]) => ({ name, catchTonnes }));
}

function refuseUnequalTotals(
  { years }: Calendar,
  totals: readonly number[],
  fisheries: readonly FisheryCatch[],
  records: readonly CatchRecord[],
): void {
  years.forEach((year, index) => {
    const parts = sum(fisheries.map(({ catchTonnes }) => catchTonnes[index]));
    if (!(Math.abs(parts - totals[index]) > TOTAL_TOLERANCE * totals[index])) return;
    throw new InputError({
      ...records.find((record) => record.year === year)?.place(),
      message: `the catch of ${year} is ${totals[index]} t, but that of its fisheries adds up to ${parts} t`,
      remedy: 'Make the two tables agree',
    });
  });
}
