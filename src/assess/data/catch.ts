// Catch by year, and by fishery.
import { InputError } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { refuse } from '../../input/settings.js';
import { type TableSource, alias, count, hasColumn, ifPresent, number, text } from '../../input/table.js';
import { refuseDuplicates, tableOf } from '../../input/table.js';
import type { FisheryCatch, Observations } from '../../observations/observations.js';
import { sum, zeros } from '../../statistics/vectors.js';
import type { Calendar, Mention } from './calendar.js';
import { yearColumn } from './seasons.js';
import { type DataSource, dataSheet } from './source.js';
import { STRATA, STRATUM_NAMES } from './strata.js';

export interface CatchRecord extends Mention {
  readonly fishery?: string;
  readonly tonnes: number;
  readonly fish?: number;
}

const KG_PER_TONNE = 1000;
const WEIGHTS = {
  tonnes: alias(number({ min: 0 }), 'catch_tonnes', 'tonnes', 'catch_in_tonnes'),
  kg: alias(count(), 'catch_kg', 'greenweight_caught_kg'),
};
/** Totals printed in a report may differ from the sum of their parts by rounding. */
const TOTAL_TOLERANCE = 0.01;

export async function readCatchRecords(source: DataSource, key: string, from: TableSource): Promise<CatchRecord[]> {
  const shared = { year: yearColumn(source.data.season_first_month), ...STRATA };
  const likely = { ...shared, catch_t: WEIGHTS.tonnes, kg: WEIGHTS.kg, catch_numbers: count() };
  const sheet = await dataSheet(source, [key], from, likely);
  const inKg = !hasColumn(sheet, likely, 'catch_t') && hasColumn(sheet, likely, 'kg');
  const table = tableOf(sheet, {
    ...shared,
    fishery: key === 'catch' ? ifPresent(text()) : text(),
    catch_t: inKg ? alias(WEIGHTS.kg, 'kg') : WEIGHTS.tonnes,
    catch_numbers: ifPresent(count()),
  });
  if (table.rows.length === 0 && key === 'catch') {
    refuse(source.settings, ['data', key], 'the table has no rows', 'Give the catch of each year');
  }
  const seasons = table.rows.filter(({ year }) => year.date === undefined);
  refuseDuplicates({ ...table, rows: seasons }, ['year', ...STRATUM_NAMES]);
  return table.rows.map((row) => ({
    year: row.year.year,
    fishery: row.fishery,
    tonnes: inKg ? row.catch_t / KG_PER_TONNE : row.catch_t,
    fish: row.catch_numbers,
    place: () => table.placeOf(row, 'year'),
  }));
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
    if (Math.abs(parts - totals[index]) <= TOTAL_TOLERANCE * totals[index]) return;
    throw new InputError({
      ...records.find((record) => record.year === year)?.place(),
      message: `the catch of ${year} is ${totals[index]} t, but that of its fisheries adds up to ${parts} t`,
      remedy: 'Make the two tables agree',
    });
  });
}
