// Indices, abundance at length and age-length samples.
import { eachFish } from '../../input/each-fish.js';
import { LIMITS } from '../../input/limits.js';
import type { KeyPath } from '../../input/settings.js';
import { FISH_IDS, count, eachFishOnce, ifPresent, integer, number, optional } from '../../input/table.js';
import { settleCounts, withGaps } from '../../input/table.js';
import { moment } from '../../input/table/seasons.js';
import type { AbundanceAtLength, AgeLengthSample, Index } from '../../observations/observations.js';
import { tabulate } from '../../statistics/vectors.js';
import type { Data } from '../schema.js';
import type { Calendar } from './calendar.js';
import { binCount, requiredBins, sexColumn } from './classes.js';
import { warnOfSkipped } from './skipped.js';
import type { DataSource } from './source.js';
import { groupByYear, readYearly, yearlyOf, yearlySheet } from './yearly.js';

type Entry<Key extends 'indices' | 'abundances_at_length' | 'age_length_samples'> = NonNullable<Data[Key]>[number];
type Unnamed<Series> = Omit<Series, 'name' | 'source'>;

const ZERO = ['a value of 0, which has no logarithm', 'Give a small positive value if it was really observed'] as const;
const NO_CV = ['a value with a CV of 0', 'Give a CV above 0'] as const;

export async function readIndex(
  source: DataSource,
  calendar: Calendar,
  path: KeyPath,
  entry: Entry<'indices'>,
): Promise<Unnamed<Index>> {
  const columns = { value: withGaps(number({ min: 0 })), cv: optional(number({ min: 0 })) };
  const table = await readYearly(source, calendar, [...path, 'table'], entry.table, columns, []);
  const rows = table.rows.toSorted((a, b) => a.year - b.year);
  const lacking = rows.find(({ value, cv = entry.cv }) => value !== undefined && cv === undefined);
  if (lacking && rows.some(({ cv }) => cv !== undefined)) {
    table.refuse(lacking, 'cv', 'the value is missing', 'Give it here, or one "cv" for such rows beside "table"');
  }
  warnOfSkipped(
    table,
    rows.filter(({ value }) => value === 0),
    'value',
    ZERO,
  );
  const exact = rows.filter(({ value = 0, cv }) => value > 0 && cv === 0);
  warnOfSkipped(table, exact, 'cv', [`${NO_CV[0]}, if the model is the integrated one`, NO_CV[1]]);
  return {
    measure: entry.measure,
    years: rows.map(({ year }) => year),
    values: rows.map(({ value }) => value ?? NaN),
    cvs: rows.map(({ cv }) => cv ?? entry.cv ?? NaN),
  };
}

export async function readAbundanceAtLength(
  source: DataSource,
  calendar: Calendar,
  path: KeyPath,
  entry: Entry<'abundances_at_length'>,
): Promise<Unnamed<AbundanceAtLength>> {
  const bins = requiredBins(source, path);
  const edges = tabulate(binCount(bins), (bin) => bins.edgesCm[bin]);
  const columns = { length_cm: number({ min: 0 }), fish: count(), cv: number({ min: 0 }) };
  const table = await readYearly(source, calendar, [...path, 'table'], entry.table, columns, ['length_cm']);
  const remedy = 'Give each year one row for each length bin, with the lower edge as its length';
  const stray = table.rows.find(({ length_cm }) => !edges.includes(length_cm));
  if (stray) table.refuse(stray, 'length_cm', `no bin begins at ${stray.length_cm} cm`, remedy);
  warnOfSkipped(
    table,
    table.rows.filter(({ fish }) => fish === 0),
    'fish',
    ZERO,
  );
  warnOfSkipped(
    table,
    table.rows.filter(({ fish, cv }) => fish > 0 && cv === 0),
    'cv',
    NO_CV,
  );

  const { years, groups } = groupByYear(table.rows);
  const byBin = groups.map((group) =>
    edges.map(
      (edge) =>
        group.find(({ length_cm }) => length_cm === edge) ??
        table.refuse(group[0], 'length_cm', `${group[0].year} has no row for ${edge} cm`, remedy),
    ),
  );
  return {
    years,
    numbers: byBin.map((rows) => rows.map(({ fish }) => fish)),
    cvs: byBin.map((rows) => rows.map(({ cv }) => cv)),
  };
}

export async function readAgeLengthSample(
  source: DataSource,
  calendar: Calendar,
  path: KeyPath,
  entry: Entry<'age_length_samples'>,
): Promise<Unnamed<AgeLengthSample>> {
  const columns = {
    sex: ifPresent(sexColumn(source)),
    age: integer({ min: 0, max: LIMITS.ages }),
    length_cm: number({ min: 0 }),
    fish: ifPresent(integer({ min: 0 })),
    ...FISH_IDS.sample,
  };
  const written = await yearlySheet(source, [...path, 'table'], entry.table, columns);
  const sheet = settleCounts(written, { year: moment(source.data.season_first_month), ...columns }, 'fish');
  const table = eachFishOnce(yearlyOf(source, calendar, sheet, columns), 'sample', { facts: [] });
  for (const year of entry.years ?? []) {
    calendar.indexOf({ year, place: () => source.settings.placeOf(['data', ...path, 'years']) });
  }
  const { years, groups } = groupByYear(eachFish(table.rows, { file: table.file }), entry.years);
  return {
    years,
    fish: groups.map((rows) => rows.map(({ sex = 0, age, length_cm }) => ({ sex, age, lengthCm: length_cm }))),
  };
}
