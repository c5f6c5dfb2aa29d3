// Releases and recaptures, as counts or as one row a fish.
import { InputError, type Place } from '../../input/errors.js';
import { nearest } from '../../input/nearest.js';
import type { KeyPath } from '../../input/settings.js';
import { type Column, type Columns, type Sheet, type Table, type TableSource } from '../../input/table.js';
import {
  alias,
  count,
  hasColumn,
  ifPresent,
  optional,
  refuseDuplicates,
  tableOf,
  text,
  withGaps,
} from '../../input/table.js';
import type { RecaptureRecord, TagRecord } from './records.js';
import { type Moment, TIME_HEADINGS, moment } from './seasons.js';
import { type DataSource, dataSheet } from './source.js';
import { STRATA, STRATUM_NAMES } from './strata.js';
import { isTriangle, triangleRecords, withOneHeader } from './triangle.js';

const TAG_ID = optional(alias(text(), 'tag', 'tag_number', 'tag_no', 'tag_code', 'tag_code_1', 'fish_id', 'id'));
const COUNT = ['n', 'count', 'number', 'numbers', 'n_tags', 'number_of_tags', 'n_fish', 'number_of_fish', 'freq'];
const RELEASED = ['releases', 'released', 'tagged', 'tags_released', 'number_of_releases', 'number_released'];
const RECAPTURED = ['recaptures', 'recaptured', 'tags_recaptured', 'number_of_recaptures', 'number_recaptured'];
const LIKE_A_COUNT = /^(n|no|num|number|total)[^a-z]*(of[^a-z]*)?(tag|fish|rel|recap)|(tags|count)$/i;
/** Past this many rows, a table in which no two rows have the same years is not taken for a list of fish. */
const MOST_LONE_FISH = { releases: 1, recaptures: 5 };

function timeColumn({ data }: DataSource, event: string, past: string): Column<Moment> {
  const spellings = (unit: string): string[] =>
    [event, past].flatMap((word) => [`${word}_${unit}`, `${unit}_${word}`, `${unit}_of_${word}`]);
  const headings = TIME_HEADINGS.flatMap(spellings);
  return alias(moment(data.season_first_month), ...headings);
}

export async function readReleaseRecords(source: DataSource, path: KeyPath, from: TableSource): Promise<TagRecord[]> {
  const columns = {
    release_year: alias(timeColumn(source, 'release', 'released'), 'season', 'season_ccamlr', 'date', 'year'),
    tags: alias(ifPresent(count()), ...RELEASED, ...COUNT),
    tag_id: TAG_ID,
    ...STRATA,
  };
  const sheet = withOneHeader(await dataSheet(source, path, from, columns));
  const counted = hasColumn(sheet, columns, 'tags');
  const table = tableOf(sheet, columns);
  refuseRepeats(table, counted);
  if (!counted) refuseMissingCounts(sheet, table, columns, MOST_LONE_FISH.releases);
  return table.rows.map((row) => ({
    year: row.release_year.year,
    tags: row.tags ?? 1,
    fishery: row.fishery,
    lengthCm: row.length_cm,
    place: (field = 'release_year') => table.placeOf(row, field),
  }));
}

/** With `listsAllFish`, this is also the table of releases, and a row with no recapture is a fish still at liberty. */
export async function readRecaptureRecords(
  source: DataSource,
  path: KeyPath,
  from: TableSource,
  listsAllFish = false,
): Promise<RecaptureRecord[]> {
  const recaptured = alias(timeColumn(source, 'recapture', 'recaptured'), ...TIME_HEADINGS);
  const columns = {
    release_year: timeColumn(source, 'release', 'released'),
    recapture_year: listsAllFish ? withGaps(recaptured) : recaptured,
    tags: alias(ifPresent(count()), ...RECAPTURED, ...COUNT),
    tag_id: TAG_ID,
    ...STRATA,
  };
  const sheet = withOneHeader(await dataSheet(source, path, from, columns));
  if (isTriangle(sheet)) return triangleRecords(sheet, columns.release_year.aliases);

  const counted = hasColumn(sheet, columns, 'tags');
  const table = tableOf(sheet, columns);
  refuseRepeats(table, counted);
  if (!counted)
    refuseMissingCounts(
      sheet,
      table,
      columns,
      hasColumn(sheet, columns, 'tag_id') ? Infinity : MOST_LONE_FISH.recaptures,
    );
  return table.rows.flatMap((row) => {
    const { release_year: release, recapture_year: recapture, tags = 1 } = row;
    if (recapture === undefined) return [];
    if (release.date && recapture.date && recapture.date < release.date) {
      const message = `the recapture on ${recapture.date} is before the release on ${release.date}`;
      table.refuse(row, 'recapture_year', message, 'Check the two dates');
    }
    const place = (field = 'recapture_year'): Place => table.placeOf(row, field);
    return [{ releaseYear: release.year, year: recapture.year, tags, lengthCm: row.length_cm, place }];
  });
}

interface TagRow extends Partial<Record<keyof typeof STRATA, unknown>> {
  readonly release_year: Moment;
  readonly recapture_year?: Moment;
  readonly tag_id?: string;
}

/** The same count twice, or the same fish twice. Rows with dates and no tag numbers may well be alike. */
function refuseRepeats(table: Table<TagRow>, counted: boolean): void {
  const rows = table.rows.filter(
    (row) => row.tag_id !== undefined || (counted && !row.release_year.date && !row.recapture_year?.date),
  );
  refuseDuplicates({ ...table, rows }, ['tag_id', 'release_year', 'recapture_year', ...STRATUM_NAMES]);
}

/** Counts under a heading that we do not know must not pass as one fish a row. */
function refuseMissingCounts(sheet: Sheet, { rows }: Table<TagRow>, columns: Columns, mostLoneFish: number): void {
  const isKnown = (heading: string): boolean =>
    Object.keys(columns).some((name) => hasColumn({ ...sheet, headings: [heading] }, columns, name));
  const unknown = sheet.headings.filter((heading) => heading !== '' && !isKnown(heading));
  const times = new Set(rows.map((row) => `${row.release_year.year} ${row.recapture_year?.year}`));
  const looksCounted = rows.length > mostLoneFish && times.size === rows.length && !rows[0].release_year.date;
  const suspect = unknown.find((heading) => LIKE_A_COUNT.test(heading) || /^tag.$/i.test(heading));
  if (!looksCounted && suspect === undefined) return;
  const guess = suspect ?? nearest('tags', unknown);
  throw new InputError({
    ...sheet.placeOf(sheet.headerLine, 'tags'),
    message: 'there is no such column, and the table looks like counts rather than one row a fish',
    remedy: `${guess ? `Rename ${JSON.stringify(guess)} to` : 'Add a column'} "tags"; for single fish, fill it with 1`,
  });
}
