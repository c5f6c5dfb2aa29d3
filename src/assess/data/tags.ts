// Totals of releases and recaptures, and whether they could have happened.
import { InputError, type Problem } from '../../input/errors.js';
import type { ByYear, Observations } from '../../observations/observations.js';
import { zeros } from '../../statistics/vectors.js';
import type { Calendar } from './calendar.js';
import type { RecaptureRecord, TagRecord } from './records.js';

/** Fractional counts may add up to a hair more than their total. */
export const ROUNDING = 1 + 1e-9;

export function releaseIndex(calendar: Calendar, record: RecaptureRecord): number {
  return calendar.indexOf({ year: record.releaseYear, place: () => record.place('release_year') });
}

export function tagsOf(
  calendar: Calendar,
  released: readonly TagRecord[],
  recaptured: readonly RecaptureRecord[],
  isFished: ByYear<boolean>,
): Pick<Observations, 'releases' | 'recaptures'> {
  const releases = zeros(calendar.years.length);
  for (const record of released) releases[calendar.indexOf(record)] += record.tags;
  const found = recaptured.filter(({ tags }) => tags > 0);
  refuseImpossible(calendar, found, releases, isFished);

  const recaptures = calendar.map(() => zeros(calendar.years.length));
  for (const record of found) recaptures[releaseIndex(calendar, record)][calendar.indexOf(record)] += record.tags;
  return { releases, recaptures };
}

export function beforeRelease({ year, releaseYear, place }: RecaptureRecord): Problem {
  return {
    ...place(),
    message: `a recapture in ${year} is before its release in ${releaseYear}`,
    remedy: 'Check the two years; in a triangle, each row is a release year',
  };
}

/** Names the first line at which each thing goes wrong. */
function refuseImpossible(
  { years }: Calendar,
  records: readonly RecaptureRecord[],
  releases: ByYear,
  isFished: ByYear<boolean>,
): void {
  const problems = new Map<string, Problem>();
  const note = (key: string, describe: () => Problem): void => {
    if (!problems.has(key)) problems.set(key, describe());
  };
  const returned = new Map<number, number>();
  for (const record of records) {
    const { releaseYear, year, tags, place } = record;
    if (year < releaseYear) {
      note(`order ${releaseYear} ${year}`, () => beforeRelease(record));
      continue;
    }
    const released = releases[releaseYear - years[0]] ?? 0;
    const total = (returned.get(releaseYear) ?? 0) + tags;
    returned.set(releaseYear, total);
    if (total > released * ROUNDING) {
      note(`tags ${releaseYear}`, () => ({
        ...place(released > 0 ? 'tags' : 'release_year'),
        message: `there are more recaptures than tags: ${total} up to here, of the ${released} released in ${releaseYear}`,
        remedy: `Check this row, and the releases of ${releaseYear}`,
      }));
    }
    if (!isFished[year - years[0]]) {
      note(`catch ${year}`, () => ({
        ...place(),
        message: `tags were recaptured in ${year}, but that year has no catch`,
        remedy: `Give the catch of ${year} in the catch table, or correct this year`,
      }));
    }
  }
  if (problems.size > 0) throw new InputError([...problems.values()]);
}
