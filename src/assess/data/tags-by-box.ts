// Releases and recaptures by box, and whether they agree with the other tables.
import { InputError } from '../../input/errors.js';
import type { BoxObservations, BoxRecaptures, ByBox, ByYear, Observations } from '../../observations/observations.js';
import { sum, sumOver, zeros } from '../../statistics/vectors.js';
import type { Calendar } from './calendar.js';
import type { RecaptureRecord, TagRecord } from './records.js';
import type { DataSource } from './source.js';
import { ROUNDING, beforeRelease, releaseIndex } from './tags.js';

/** The share of the recaptures with boxes below which it matters how they were chosen. */
const ENOUGH_PLACED = 0.95;

/** Those of the table of boxes or, where that has none, of the table of releases. */
export function releasesByBox(
  source: DataSource,
  calendar: Calendar,
  records: readonly TagRecord[],
  given: ByYear<ByBox>,
): ByYear<ByBox> {
  if (records.every(({ releaseBox }) => releaseBox === undefined)) return given;
  const placed = given.map(({ length }) => zeros(length));
  for (const record of records)
    if (typeof record.releaseBox === 'number') placed[calendar.indexOf(record)][record.releaseBox] += record.tags;
  if (sum(given.map(sum)) === 0) {
    warnOfUnplaced(
      source,
      records,
      ({ releaseBox }) => [releaseBox],
      'are taken to be spread as the others of their year are',
    );
    return placed;
  }
  const differing = records.filter((record) => {
    const [year, box] = [calendar.indexOf(record), record.releaseBox];
    return typeof box === 'number' && placed[year][box] > ROUNDING * given[year][box];
  });
  warnOf(
    source,
    differing,
    'are in boxes that have fewer tags that year in data.boxes, whose figures are used',
    'Check the two tables, or remove the column "tags" from data.boxes',
  );
  return given;
}

/** In the order of their fields, as a study has them. */
export function recapturesByBox(
  source: DataSource,
  calendar: Calendar,
  records: readonly RecaptureRecord[],
  totals: Observations['recaptures'],
  boxes: BoxObservations,
): BoxRecaptures[] {
  const found = records.filter(({ tags }) => tags > 0);
  const counted = calendar.map(() => zeros(totals.length));
  const journeys = new Map<string, BoxRecaptures>();
  const [fromNowhere, unfished]: RecaptureRecord[][] = [[], []];
  for (const record of found) {
    const { releaseYear, releaseBox, year, recaptureBox, tags } = record;
    if (year < releaseYear) throw new InputError(beforeRelease(record));
    const [released, caught] = [releaseIndex(calendar, record), calendar.indexOf(record)];
    counted[released][caught] += tags;
    if (counted[released][caught] > ROUNDING * totals[released][caught]) {
      throw new InputError({
        ...record.place('tags'),
        message: `up to here, ${counted[released][caught]} tags of ${releaseYear} came back in ${year}, but data.recaptures has ${totals[released][caught]}`,
        remedy: 'Check the two tables, or leave data.recaptures out so that this one gives the totals too',
      });
    }
    if (typeof releaseBox !== 'number' || typeof recaptureBox !== 'number') continue;
    if (!(boxes.releases[released][releaseBox] > 0)) fromNowhere.push(record);
    if (!(boxes.catchTonnes[caught][recaptureBox] > 0 || Number(boxes.effort?.[caught][recaptureBox]) > 0))
      unfished.push(record);
    const key = [releaseYear, releaseBox, year, recaptureBox].join();
    journeys.set(key, {
      releaseYear,
      releaseBox,
      recaptureYear: year,
      recaptureBox,
      tags: tags + (journeys.get(key)?.tags ?? 0),
    });
  }
  warnOfUnplaced(
    source,
    found,
    ({ releaseBox, recaptureBox }) => [releaseBox, recaptureBox],
    'count in the totals and say nothing of movement',
  );
  warnOfSample(
    source,
    found,
    sumOver(journeys.values(), ({ tags }) => tags),
    sum(totals.map(sum)),
  );
  warnOf(
    source,
    fromNowhere,
    'come from boxes that have no releases that year',
    'Check these rows, and the releases by box',
  );
  warnOf(
    source,
    unfished,
    'are in boxes that have no fishing that year, so they say nothing of movement, and make the stock look too small if that fishing was left out',
    'Check these rows, and data.boxes',
  );
  return [...journeys.values()].sort(
    (a, b) =>
      a.releaseYear - b.releaseYear ||
      a.releaseBox - b.releaseBox ||
      a.recaptureYear - b.recaptureYear ||
      a.recaptureBox - b.recaptureBox,
  );
}

/** The calibration reads where the tags are from the recaptures that have boxes, so a gap in one part of the grounds biases it. */
function warnOfSample({ warn }: DataSource, records: readonly TagRecord[], placed: number, all: number): void {
  if (records.length === 0 || placed >= ENOUGH_PLACED * all) return;
  warn({
    ...records[0].place(),
    line: undefined,
    field: undefined,
    message: `only ${Math.round((100 * placed) / all)}% of the recaptures have both their boxes, and the correction takes those as a random sample`,
    remedy: 'Do not trust it if the others come mostly from some grounds or vessels',
  });
}

function warnOfUnplaced<Item extends TagRecord>(
  source: DataSource,
  records: readonly Item[],
  placesOf: (record: Item) => unknown[],
  outcome: string,
): void {
  const [lacking, outside] = [undefined, 'outside'].map((fault) =>
    records.filter((record) => record.tags > 0 && placesOf(record).includes(fault)),
  );
  warnOf(source, lacking, `lack a box or position, so they ${outcome}`, 'Fill them in, if they are known');
  warnOf(
    source,
    outside,
    `have a position that is near no box, so they ${outcome}`,
    'Check the signs and the order of longitude and latitude',
  );
}

function warnOf({ warn }: DataSource, records: readonly TagRecord[], what: string, remedy: string): void {
  if (records.length === 0) return;
  const fish = Number(sumOver(records, ({ tags }) => tags).toFixed(1));
  warn({ ...records[0].place(), field: undefined, message: `${fish} fish, from this row on, ${what}`, remedy });
}
