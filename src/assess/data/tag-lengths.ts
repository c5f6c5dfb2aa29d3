// Releases, scanned fish and recaptures by length.
import { type LengthBins, binsFromZero } from '../../biology/length-bins.js';
import { InputError, type Place } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { refuse } from '../../input/settings.js';
import { DAY, STRATA, alias, count, listed, number, refuseRepeatedAmounts } from '../../input/table.js';
import type { Observations, TagLengths } from '../../observations/observations.js';
import { sum, zeros } from '../../statistics/vectors.js';
import type { Data } from '../schema.js';
import type { Calendar } from './calendar.js';
import { binCount, binOf, requiredBins } from './classes.js';
import type { RecaptureRecord } from './records.js';
import type { DataSource } from './source.js';
import { readRecaptureRecords, readReleaseRecords } from './tag-records.js';
import { beforeRelease, releaseIndex } from './tags.js';
import { readYearly } from './yearly.js';

type Totals = Pick<Observations, 'releases' | 'recaptures'>;

interface Measured {
  readonly tags: number;
  readonly lengthCm?: number;
  place(field: 'length_cm'): Place;
}

const KEY = 'tag_lengths';
const SCANNED = { ...STRATA, ...DAY, length_cm: number({ min: 0 }), fish: alias(count(), 'scanned') };

export async function readTagLengths(
  source: DataSource,
  calendar: Calendar,
  tables: NonNullable<Data['tag_lengths']>,
  totals: Totals,
): Promise<TagLengths> {
  const bins = requiredBins(source, [KEY]);
  if (tables.recaptures === tables.releases) {
    const remedy = 'Give the recaptures a table of their own, with the lengths at recapture';
    refuse(source.settings, ['data', KEY, 'recaptures'], 'this is the table of lengths at release', remedy);
  }
  const noFish = (): number[] => zeros(binCount(bins));
  const inBins = <Row extends Measured>(rows: readonly Row[]): [Row, number][] => binned(source, bins, rows);

  const released = await readReleaseRecords(source, [KEY, 'releases'], tables.releases);
  const fisheries = [...new Set(released.map(({ fishery }) => fishery))];
  if (fisheries.filter((name) => name !== undefined).length > LIMITS.fisheries) {
    const message = `the table is past the limit of ${LIMITS.fisheries} fisheries`;
    refuse(source.settings, ['data', KEY, 'releases'], message, 'Combine those that fish alike');
  }
  const fromZero = binsFromZero(bins);
  const short = binCount(fromZero) - binCount(bins);
  const releases = fisheries.map((fishery) => ({
    ...(fishery !== undefined && { fishery }),
    counts: calendar.map(noFish),
    below: calendar.map(() => zeros(short)),
  }));
  const releasesFor = raising(source, 'releases', released, (record) => {
    return { group: record.year, total: totals.releases[calendar.indexOf(record)] };
  });
  for (const [record, bin] of binned(source, fromZero, released)) {
    const { counts, below } = releases[fisheries.indexOf(record.fishery)];
    const [table, column] = bin < short ? [below, bin] : [counts, bin - short];
    table[calendar.indexOf(record)][column] += releasesFor(record);
  }

  const scans = await readYearly(source, calendar, [KEY, 'scanned'], tables.scanned, SCANNED);
  refuseRepeatedAmounts(scans, ['year'], 'fish');
  const scanned = calendar.map(noFish);
  const measured = scans.rows.map((row) => ({
    yearIndex: row.yearIndex,
    tags: row.fish,
    lengthCm: row.length_cm,
    place: () => scans.placeOf(row, 'length_cm'),
  }));
  for (const [{ yearIndex, tags }, bin] of inBins(measured)) scanned[yearIndex][bin] += tags;

  const recaptured = await readRecaptureRecords(source, [KEY, 'recaptures'], tables.recaptures);
  const recaptures = calendar.map((release) =>
    calendar.map((recapture) =>
      tables.unlisted_pairs === 'no_recaptures' && hadNone(totals, release, recapture) ? noFish() : undefined,
    ),
  );
  const recapturesFor = raising(source, 'recaptures', recaptured, (record) => {
    const total = totals.recaptures[releaseIndex(calendar, record)][calendar.indexOf(record)];
    return { group: `${record.releaseYear} ${record.year}`, total };
  });
  const unscanned: RecaptureRecord[] = [];
  for (const [record, bin] of inBins(recaptured)) {
    const counts = (recaptures[releaseIndex(calendar, record)][calendar.indexOf(record)] ??= noFish());
    counts[bin] += recapturesFor(record);
    refuseImpossible(calendar, record, sum(counts), totals);
    if (record.tags > 0 && record.year > record.releaseYear && scanned[calendar.indexOf(record)][bin] === 0)
      unscanned.push(record);
  }
  if (unscanned.length > 0) {
    source.warn({
      ...unscanned[0].place('length_cm'),
      message: `recaptures of ${listed([...new Set(unscanned.map(({ year }) => year))])} are in length bins where no fish was scanned, so the likelihood cannot use them`,
      remedy: 'Give the fish scanned, which include the recaptures',
    });
  }
  return { releases, scanned, recaptures };
}

/**
 * How many fish a measured record stands for. The fish of a group that have no length, whether or not the table lists
 * them, are taken to be like those that have one. Left out, they would bias the share of tags that come back.
 */
function raising<Row extends Measured>(
  source: DataSource,
  table: 'releases' | 'recaptures',
  rows: readonly Row[],
  groupOf: (row: Row) => { group: number | string; total: number },
): (row: Row) => number {
  const groups = new Map<number | string, { measured: number; total: number }>();
  for (const row of rows) {
    const { group, total } = groupOf(row);
    const measured = (groups.get(group)?.measured ?? 0) + (row.lengthCm === undefined ? 0 : row.tags);
    groups.set(group, { measured, total });
  }
  const short = new Map([...groups].filter(([, { measured, total }]) => exceeds(total, measured)));
  if (short.size > 0) {
    const unmeasured = sum([...short.values()].map(({ measured, total }) => total - measured));
    const when = table === 'releases' ? 'year' : 'years of release and recapture';
    source.warn({
      ...source.settings.placeOf(['data', KEY, table]),
      message: `${Number(unmeasured.toPrecision(6))} of the ${table} have no length here, so any measured ones of the same ${when} are scaled up to stand for them`,
      remedy: 'Check that they were a fair sample',
    });
  }
  return (row) => {
    const { measured = 0, total = 0 } = short.get(groupOf(row).group) ?? {};
    return measured > 0 ? (row.tags * total) / measured : row.tags;
  };
}

/** By more than rounding. */
function exceeds(fish: number, limit: number): boolean {
  return fish > limit + Math.max(1e-6, 1e-6 * limit);
}

/** Tags were at liberty and none came back. Where some came back unmeasured, their lengths are unknown, not zero. */
function hadNone({ releases, recaptures }: Totals, release: number, recapture: number): boolean {
  return recapture > release && releases[release] > 0 && recaptures[release][recapture] === 0;
}

function refuseImpossible(calendar: Calendar, record: RecaptureRecord, measured: number, totals: Totals): void {
  if (record.tags > 0 && record.year < record.releaseYear) throw new InputError(beforeRelease(record));
  const total = totals.recaptures[releaseIndex(calendar, record)][calendar.indexOf(record)];
  if (!exceeds(measured, total)) return;
  throw new InputError({
    ...record.place('tags'),
    message: `${measured} recaptures of ${record.releaseYear}'s tags in ${record.year} have a length, out of ${total} in all`,
    remedy: 'Make this table agree with the recaptures table',
  });
}

/** The rows that fall in a bin, each with its bin. Fish measured outside the bins are counted in a warning. */
function binned<Row extends Measured>(source: DataSource, bins: LengthBins, rows: readonly Row[]): [Row, number][] {
  const inside: [Row, number][] = [];
  const outside: Row[] = [];
  for (const row of rows) {
    const bin = row.lengthCm === undefined ? undefined : binOf(bins, row.lengthCm);
    if (bin !== undefined) inside.push([row, bin]);
    else if (row.tags > 0) outside.push(row);
  }
  const problemOf = (fish: readonly Row[], what: string): Place & { message: string } => ({
    ...fish[0].place('length_cm'),
    message: `${Number(sum(fish.map(({ tags }) => tags)).toPrecision(6))} fish, from this line on, have ${what}`,
  });
  if (inside.length === 0 && outside.length > 0) {
    const remedy = 'Give lengths in a column "length_cm"';
    throw new InputError({ ...problemOf(outside, 'no length or one outside the bins'), remedy });
  }
  const measured = outside.filter(({ lengthCm }) => lengthCm !== undefined);
  if (measured.length > 0) {
    const remedy = 'They are left out of the counts by length; widen the bins to use them';
    source.warn({ ...problemOf(measured, 'a length outside the bins'), remedy });
  }
  return inside;
}
