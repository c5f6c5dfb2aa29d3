// Indices, abundance at length and age-length samples.
import { LIMITS } from '../../input/limits.js';
import type { KeyPath } from '../../input/settings.js';
import { alias, count, integer, ifPresent, number, optional, withGaps } from '../../input/table.js';
import type { AbundanceAtLength, AgeLengthSample, Index } from '../../observations/observations.js';
import { tabulate } from '../../statistics/vectors.js';
import type { Data } from '../schema.js';
import type { Calendar } from './calendar.js';
import { binCount, requiredBins, sexColumn } from './classes.js';
import type { DataSource } from './source.js';
import { groupByYear, readYearly } from './yearly.js';

type Entry<Key extends 'indices' | 'abundances_at_length' | 'age_length_samples'> = NonNullable<Data[Key]>[number];
type Unnamed<Series> = Omit<Series, 'name' | 'source'>;

export async function readIndex(
  source: DataSource,
  calendar: Calendar,
  path: KeyPath,
  entry: Entry<'indices'>,
): Promise<Unnamed<Index>> {
  const columns = { value: withGaps(alias(number({ min: 0 }), 'index', 'cpue')), cv: optional(number({ min: 0 })) };
  const table = await readYearly(source, calendar, [...path, 'table'], entry.table, columns, []);
  const rows = table.rows.toSorted((a, b) => a.year - b.year);
  const lacking = rows.find(({ value, cv = entry.cv }) => value !== undefined && cv === undefined);
  if (lacking && rows.some(({ cv }) => cv !== undefined)) {
    table.refuse(lacking, 'cv', 'the value is missing', 'Give it here, or one "cv" for such rows beside "table"');
  }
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
  const columns = { length_cm: number({ min: 0 }), fish: alias(count(), 'numbers'), cv: number({ min: 0 }) };
  const table = await readYearly(source, calendar, [...path, 'table'], entry.table, columns, ['length_cm']);
  const remedy = 'Give each year one row for each length bin, with the lower edge as its length';
  const stray = table.rows.find(({ length_cm }) => !edges.includes(length_cm));
  if (stray) table.refuse(stray, 'length_cm', `no bin begins at ${stray.length_cm} cm`, remedy);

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
    length_cm: alias(number({ min: 0 }), 'length_total_cm'),
  };
  const table = await readYearly(source, calendar, [...path, 'table'], entry.table, columns);
  for (const year of entry.years ?? []) {
    calendar.indexOf({ year, place: () => source.settings.placeOf(['data', ...path, 'years']) });
  }
  const { years, groups } = groupByYear(table.rows, entry.years);
  return {
    years,
    fish: groups.map((rows) => rows.map(({ sex = 0, age, length_cm }) => ({ sex, age, lengthCm: length_cm }))),
  };
}
