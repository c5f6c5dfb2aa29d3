// Releases and recaptures, as counts or as one row a fish.
import { InputError, type Place } from '../../input/errors.js';
import type { KeyPath } from '../../input/settings.js';
import { type Columns, DAY, FISH_IDS, type RowOf, STRATA, type Sheet, type Table } from '../../input/table.js';
import { type TableSource, alias, count, eachFishOnce, hasColumn, headingsFor, ifPresent } from '../../input/table.js';
import { refuseRepeatedAmounts, settleCounts, tableOf, withGaps } from '../../input/table.js';
import { type Moment, moment } from '../../input/table/seasons.js';
import { type Whereabouts, placeColumns, placeFinder } from './places.js';
import type { RecaptureRecord, TagRecord } from './records.js';
import { type DataSource, dataSheet } from './source.js';
import { isTriangle, triangleRecords, withOneHeader } from './triangle.js';

/** Past this many rows, a table in which no two rows have the same years is not taken for a list of fish. */
const MOST_LONE_FISH = { release: 1, recapture: 5 };

const PLACES = Object.keys({ ...placeColumns('release'), ...placeColumns('recapture') });

/** Rows of one year, fishery, length and, with `isPlaced`, box are added up, and keep the place of the first. */
export async function readReleaseRecords(
  source: DataSource,
  path: KeyPath,
  from: TableSource,
  isPlaced = false,
): Promise<TagRecord[]> {
  const times = [...headingsFor('release_year'), 'season', 'season_ccamlr', 'date', ...headingsFor('year')];
  const columns = {
    release_year: alias(moment(source.data.season_first_month), ...times),
    tags: alias(ifPresent(count()), ...headingsFor('releases')),
    ...FISH_IDS.release,
    ...STRATA,
    ...DAY,
    ...(isPlaced && placeColumns('release', true)),
  };
  const findPlace = isPlaced && placeFinder(source.boxes);
  const table = tagTable(withOneHeader(await dataSheet(source, path, from, columns)), columns, 'release');
  const records: (TagRecord & { tags: number })[] = [];
  const byLength = new Map<number | undefined, Map<string | number, (typeof records)[number]>>();
  for (const row of table.rows) {
    const { line, release_year, fishery, length_cm: lengthCm, tags = 1 } = row;
    const releaseBox = findPlace ? findPlace(row, 'release', (field) => table.placeOf(row, field)) : undefined;
    const { year } = release_year;
    const alike = byLength.get(lengthCm) ?? new Map();
    const key = fishery === undefined && releaseBox === undefined ? year : `${year} ${releaseBox} ${fishery}`;
    if (!alike.has(key)) {
      records.push({
        year,
        tags: 0,
        fishery,
        lengthCm,
        releaseBox,
        place: placing(table.placeOf, line, 'release_year'),
      });
      byLength.set(lengthCm, alike.set(key, records.at(-1)));
    }
    alike.get(key).tags += tags;
  }
  return records;
}

/** With `listsAllFish`, this is also the table of releases, and a row with no recapture is a fish still at liberty. */
export async function readRecaptureRecords(
  source: DataSource,
  path: KeyPath,
  from: TableSource,
  { listsAllFish = false, isPlaced = false } = {},
): Promise<RecaptureRecord[]> {
  const time = moment(source.data.season_first_month);
  const recaptured = alias(time, ...headingsFor('recapture_year'), ...headingsFor('year'));
  const columns = {
    release_year: time,
    recapture_year: listsAllFish ? withGaps(recaptured) : recaptured,
    tags: alias(ifPresent(count()), ...headingsFor('recaptures')),
    ...FISH_IDS.recapture,
    ...STRATA,
    ...DAY,
    ...(isPlaced && { ...placeColumns('release'), ...placeColumns('recapture') }),
  };
  const findPlace = isPlaced && placeFinder(source.boxes);
  const sheet = withOneHeader(await dataSheet(source, path, from, columns));
  if (isPlaced && sheet.lines.length > 0) refuseUnplaced(sheet, columns);
  if (isTriangle(sheet)) return triangleRecords(sheet, headingsFor('release_year'));

  const table = tagTable(sheet, columns, 'recapture');
  return table.rows.flatMap((row) => {
    const { release_year: release, recapture_year: recapture, tags = 1 } = row;
    if (recapture === undefined) return [];
    if (release.date && recapture.date && recapture.date < release.date) {
      const message = `the recapture on ${recapture.date} is before the release on ${release.date}`;
      table.refuse(row, 'recapture_year', message, 'Check the two dates');
    }
    const place = placing(table.placeOf, row.line, 'recapture_year');
    const boxOf = (event: 'release' | 'recapture'): Whereabouts =>
      findPlace ? findPlace(row, event, (field) => table.placeOf(row, field)) : undefined;
    return [
      {
        releaseYear: release.year,
        year: recapture.year,
        tags,
        lengthCm: row.length_cm,
        releaseBox: boxOf('release'),
        recaptureBox: boxOf('recapture'),
        place,
      },
    ];
  });
}

function refuseUnplaced(sheet: Sheet, columns: Columns): void {
  const event = (['release', 'recapture'] as const).find(
    (each) => !Object.keys(placeColumns(each)).some((name) => hasColumn(sheet, columns, name)),
  );
  if (event === undefined) return;
  throw new InputError({
    ...sheet.placeOf(sheet.headerLine, `${event}_box`),
    message: 'there is no such column, and estimating the movement needs to know where each fish was',
    remedy: `Add it, or latitude_${event} and longitude_${event}; or name a table that has them under data.recaptures_by_box`,
  });
}

/** Keeps no hold on the rows of the table. */
function placing(placeOf: Table<unknown>['placeOf'], line: number, usual: string): (field?: string) => Place {
  return (field = usual) => placeOf({ line }, field);
}

interface TagRow {
  readonly release_year: Moment;
  readonly recapture_year?: Moment;
}

/** Counts with none given twice, or single fish with none entered twice. */
function tagTable<Wanted extends Columns>(
  written: Sheet,
  columns: Wanted,
  event: keyof typeof MOST_LONE_FISH,
): Table<RowOf<Wanted>> {
  const sheet = settleCounts(written, columns, 'tags');
  const table = tableOf(sheet, columns);
  const ids = Object.keys(FISH_IDS[event]).filter((name) => hasColumn(sheet, columns, name));
  if (hasColumn(sheet, columns, 'tags')) {
    const rows = table.rows.filter((row) => ids.every((name) => row[name] === undefined));
    refuseRepeatedAmounts(
      { ...table, rows },
      ['release_year', 'recapture_year', ...PLACES.filter((name) => name in columns)],
      'tags',
    );
  } else if (ids.length === 0 || event === 'release') {
    refuseLoneFish(sheet, table.rows as readonly unknown[] as TagRow[], MOST_LONE_FISH[event]);
  }
  return eachFishOnce(table, event, { facts: ['release_year', 'recapture_year', 'tags'], compare: seasonOf });
}

function seasonOf(value: unknown): unknown {
  return (value as Partial<Moment> | undefined)?.year ?? value;
}

/** One fish in every year is more likely a table that has lost its counts. */
function refuseLoneFish(sheet: Sheet, rows: readonly TagRow[], most: number): void {
  if (rows.length <= most || rows[0].release_year.date) return;
  const times = new Set<string>();
  if (rows.some((row) => times.size === times.add(`${row.release_year.year} ${row.recapture_year?.year}`).size)) return;
  throw new InputError({
    ...sheet.placeOf(sheet.headerLine, 'tags'),
    message: 'there is no such column, and the table looks like counts rather than one row a fish',
    remedy: 'Name it with --column tags=HEADING; for single fish, add a column "tags" filled with 1',
  });
}
