// From the `data` section to Observations. src/report/simulate/observation-files.ts goes the other way.
import { type KeyPath, refuse } from '../../input/settings.js';
import { listed } from '../../input/table.js';
import type { BoxObservations, Observations } from '../../observations/observations.js';
import { readBoxes } from './boxes.js';
import { Calendar } from './calendar.js';
import { type CatchRecord, catchOf, readCatchRecords, yearsFished } from './catch.js';
import { requiredBins } from './classes.js';
import { readComposition } from './compositions.js';
import type { RecaptureRecord, TagRecord } from './records.js';
import { readAbundanceAtLength, readAgeLengthSample, readIndex } from './series.js';
import type { DataSource } from './source.js';
import { readTagLengths } from './tag-lengths.js';
import { readRecaptureRecords, readReleaseRecords } from './tag-records.js';
import { tagsOf } from './tags.js';
import { recapturesByBox, releasesByBox } from './tags-by-box.js';

export async function readObservations(source: DataSource): Promise<Observations> {
  const { data } = source;
  const { calendar, totals, ...records } = await readTotals(source);
  const readSeries = seriesReader(source, calendar);
  const details = {
    boxes: await readByBox(source, calendar, totals, records),
    lengthBins: data.length_bins && requiredBins(source, []),
    tagLengths: data.tag_lengths && (await readTagLengths(source, calendar, data.tag_lengths, totals)),
    compositions: await readSeries('compositions', data.compositions, readComposition),
    indices: await readSeries('indices', data.indices, readIndex),
    abundancesAtLength: await readSeries('abundances_at_length', data.abundances_at_length, readAbundanceAtLength),
    ageLengthSamples: await readSeries('age_length_samples', data.age_length_samples, readAgeLengthSample),
  };
  return { ...totals, ...Object.fromEntries(Object.entries(details).filter(([, value]) => value !== undefined)) };
}

/** The catch and the tags, which between them fix the years. */
async function readTotals(source: DataSource): Promise<TagRecords & { calendar: Calendar; totals: Observations }> {
  const { years, catch_by_fishery, releases, recaptures_by_box: byBox, recaptures = byBox } = source.data;
  if ((releases === undefined) !== (recaptures === undefined)) {
    const [given, lacking] = releases ? ['releases', 'recaptures'] : ['recaptures', 'releases'];
    refuse(source.settings, ['data', lacking], 'this is missing', `Give it beside ${given}, as [] if there were none`);
  }
  const caught = await readCatchRecords(source, 'catch', source.data.catch);
  const byFishery = catch_by_fishery ? await readCatchRecords(source, 'catch_by_fishery', catch_by_fishery) : undefined;
  const listsAllFish = recaptures !== undefined && recaptures === releases;
  const released = await readReleaseRecords(source, ['releases'], releases ?? [], source.needsPlaces);
  const isPlaced = byBox === undefined ? source.needsPlaces : byBox === recaptures;
  const path = [source.data.recaptures === undefined && isPlaced ? 'recaptures_by_box' : 'recaptures'];
  const recaptured = await readRecaptureRecords(source, path, recaptures ?? [], { listsAllFish, isPlaced });
  const placed = isPlaced
    ? recaptured
    : byBox &&
      (await readRecaptureRecords(source, ['recaptures_by_box'], byBox, {
        listsAllFish: byBox === releases,
        isPlaced: true,
      }));

  const calendar = years ? new Calendar(years) : Calendar.spanning([...caught, ...released]);
  const catches = catchOf(calendar, caught, byFishery);
  const tags = tagsOf(calendar, released, recaptured, yearsFished(catches));
  warnOfGaps(source, calendar, caught);
  return { calendar, totals: { years: calendar.years, ...catches, ...tags }, released, placed: placed || undefined };
}

interface TagRecords {
  readonly released: readonly TagRecord[];
  /** The recaptures that were read with their places. */
  readonly placed?: readonly RecaptureRecord[];
}

async function readByBox(
  source: DataSource,
  calendar: Calendar,
  totals: Observations,
  { released, placed }: TagRecords,
): Promise<BoxObservations | undefined> {
  const { settings, data } = source;
  if (placed && data.boxes === undefined) {
    refuse(
      settings,
      ['data', 'boxes'],
      'this is missing, and recaptures by box need it',
      'Give a table of year, box, tags, catch_t and thousand_hooks',
    );
  }
  if (data.boxes === undefined) return undefined;
  const given = await readBoxes(source, calendar, data.boxes);
  if (!placed) return given;
  const boxes = { ...given, releases: releasesByBox(source, calendar, released, given.releases) };
  return { ...boxes, recaptures: recapturesByBox(source, calendar, placed, totals.recaptures, boxes) };
}

/** Years after the first in the catch table that have no row there. */
function warnOfGaps({ warn }: DataSource, { years }: Calendar, caught: readonly CatchRecord[]): void {
  const given = new Set(caught.map(({ year }) => year));
  const first = Math.min(...given);
  const gaps = years.filter((year) => year > first && !given.has(year));
  if (gaps.length === 0) return;
  const neighbour = caught.find(({ year }) => year === gaps[0] - 1);
  warn({
    ...neighbour?.place(),
    message: `there is no catch for ${listed(gaps)}, so it counts as zero`,
    remedy: 'Add a row for each year, with 0 if nobody fished',
  });
}

type ReadOne<Entry, Body> = (source: DataSource, calendar: Calendar, path: KeyPath, entry: Entry) => Promise<Body>;

/** Reads lists of series. Names are unique over all the lists, since each names a term of the objective. */
function seriesReader(source: DataSource, calendar: Calendar) {
  const names = new Set<string>();
  return async <Entry extends { name: string; source?: string }, Body>(
    key: string,
    entries: readonly Entry[] | undefined,
    readOne: ReadOne<Entry, Body>,
  ): Promise<(Body & { name: string; source: string })[] | undefined> => {
    if (entries === undefined) return undefined;
    const all = [];
    for (const [index, entry] of entries.entries()) {
      const { name } = entry;
      if (names.has(name)) {
        refuse(source.settings, ['data', key, index, 'name'], `two series are called "${name}"`, 'Rename one of them');
      }
      names.add(name);
      all.push({ name, source: entry.source ?? name, ...(await readOne(source, calendar, [key, index], entry)) });
    }
    return all;
  };
}
