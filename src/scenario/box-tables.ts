// Amounts by box: from a table of years and boxes, or from a rule for spreading a total.
import type { Place } from '../input/errors.js';
import { type KeyPath, refuse } from '../input/settings.js';
import { type Column, type Columns, DAY, FISH_IDS, STRATA, type TableSource, alias } from '../input/table.js';
import { eachFishOnce, hasColumn, headingsFor, number, optional, refuseDuplicates } from '../input/table.js';
import { refuseRepeatedAmounts, settleCounts, sheetAt, tableAt, tableOf, text } from '../input/table.js';
import { moment } from '../input/table/seasons.js';
import { shares, sum, zeros } from '../statistics/vectors.js';
import { type Reading, bandedName, boxSharer, rowsInYears } from './reading.js';
import type { Releases } from './scenario.js';
import type { SpreadFile } from './schema.js';

export interface YearlyAmounts {
  /** By year and box; zero where the table has no row. */
  readonly amounts: number[][];
  placeOf(yearIndex: number, box: number): Place;
}

/** A CCAMLR season starts in December. */
const SEASON = moment(12);
/** The rows of a year add up over these. */
const HAULS = { vessel: STRATA.vessel, haul: STRATA.haul, ...DAY };

/** With `patternYear`, that year's rows stand for every year. `totals` are the table's, before any sharing among bands. */
export async function readYearlyAmounts(
  reading: Reading,
  path: KeyPath,
  source: TableSource,
  [name, column]: readonly [string, Column<number>],
  patternYear?: number,
): Promise<YearlyAmounts & { readonly totals: readonly { year: number; box: string; amount: number }[] }> {
  const { files, settings, years, boxes } = reading;
  const own: Columns = { [name]: name === 'tags' ? alias(column, ...headingsFor('releases')) : column };
  const columns = { ...own, year: SEASON, box: text(), ...(boxes[0].band && { band: optional(text()) }), ...HAULS };
  const read = await (name === 'tags' ? readReleases : tableAt)(files, settings, path, source, columns);
  const shareOut = boxSharer(boxes);
  const placed = {
    ...read,
    rows: read.rows.map((row) => {
      const parts = shareOut(row.band === undefined ? row.box : bandedName(row.box, row.band), () =>
        read.placeOf(row, 'box'),
      );
      return { ...row, box: parts.map(({ box }) => boxes[box].name).join(), parts };
    }),
  };
  refuseRepeatedAmounts(placed, ['year'], name);
  const table = { ...placed, rows: placed.rows.map((row) => ({ ...row, year: row.year.year })) };

  const rows =
    patternYear === undefined
      ? rowsInYears<(typeof table.rows)[number]>(reading, table)
      : table.rows.filter(({ year }) => year === patternYear);
  if (patternYear !== undefined && rows.length === 0) {
    refuse(
      settings,
      [...path.slice(0, -1), 'pattern_year'],
      `the table has no rows for ${patternYear}`,
      'Name a year that it has',
    );
  }
  const amounts = years.map(() => zeros(boxes.length));
  const totals = new Map<string, { year: number; box: string; amount: number }>();
  for (const row of rows) {
    const targets = patternYear === undefined ? [amounts[row.year - years[0]]] : amounts;
    const amount = (row as unknown as Record<string, number>)[name];
    for (const byBox of targets) for (const { box, share } of row.parts) byBox[box] += amount * share;
    const key = `${row.year} ${row.box}`;
    const box = (row.parts.length > 1 && boxes[row.parts[0].box].band?.section) || row.box;
    totals.set(key, { year: row.year, box, amount: amount + (totals.get(key)?.amount ?? 0) });
  }
  return {
    amounts,
    totals: [...totals.values()],
    placeOf(yearIndex, box) {
      const row = rows.find(
        ({ year, parts }) => parts.some((part) => part.box === box) && year === (patternYear ?? years[yearIndex]),
      );
      return row ? read.placeOf(row, name) : settings.placeOf(path);
    },
  };
}

/** Where a table lists single fish beside the tags on each, every row is one release. */
const readReleases: typeof tableAt = async (files, settings, path, source, wanted) => {
  const columns = { ...wanted, ...FISH_IDS.release };
  const written = await sheetAt(files, settings, path, source, columns);
  const sheet = hasColumn(written, columns, 'tags') ? settleCounts(written, columns, 'tags') : written;
  const table = tableOf(sheet, sheet === written ? columns : { ...columns, tags: optional(columns.tags) });
  const rows = table.rows.map((row) => ({ ...row, tags: row.tags ?? 1 }));
  return eachFishOnce({ ...table, rows }, 'release', { facts: ['year', 'box', 'tags'] }) as never;
};

/** A table of one number a year; zero where it has no row. */
export async function readByYear(
  reading: Reading,
  path: KeyPath,
  source: TableSource,
  [name, column]: readonly [string, Column<number>],
): Promise<number[]> {
  const addsUp = name === 'catch_t';
  const columns = { [name]: column, year: SEASON, ...(addsUp && HAULS) };
  const read = await tableAt(reading.files, reading.settings, path, source, columns);
  const rows = read.rows.map(({ line, year, ...rest }) => ({
    line,
    year: year.year,
    value: (rest as unknown as Record<string, number>)[name],
  }));
  const table = { ...read, rows };
  if (addsUp) refuseRepeatedAmounts(read, ['year'], name);
  else refuseDuplicates(table, ['year']);
  const values = zeros(reading.years.length);
  for (const row of rowsInYears<(typeof rows)[number]>(reading, table))
    values[row.year - reading.years[0]] += row.value;
  return values;
}

export type Spread = Pick<Releases, 'fixedShares' | 'catchWeight' | 'open'>;

export async function readSpread(
  reading: Reading,
  path: KeyPath,
  rule: SpreadFile,
  otherwise: 'even' | 'catch',
): Promise<Spread> {
  const { settings, boxes } = reading;
  const shareOut = boxSharer(boxes);
  const chosen = rule.boxes?.flatMap((name, index) =>
    shareOut(name, () => settings.placeOf([...path, 'boxes', index])).map(({ box }) => box),
  );
  const open = boxes.map((_, box) => Number(!chosen || chosen.includes(box)));
  const among = (weights: readonly number[]): number[] => {
    const openWeights = weights.map((weight, box) => weight * open[box]);
    if (sum(openWeights) === 0)
      refuse(settings, path, 'this spread gives no box a share', 'Include a box with fish or weight');
    return shares(openWeights);
  };

  if (rule.weights !== undefined) {
    if (rule.spread !== undefined)
      refuse(settings, [...path, 'spread'], 'there are weights too', 'Keep one of the two');
    return { fixedShares: among(await readWeights(reading, [...path, 'weights'], rule.weights)), catchWeight: 0, open };
  }
  const spread = rule.spread ?? otherwise;
  const mixture: Partial<Record<string, number>> = typeof spread === 'string' ? { [spread]: 1 } : spread;
  const [catchWeight, ...weights] = shares(['catch', 'even', 'area', 'density'].map((name) => mixture[name] ?? 0));
  if (catchWeight + sum(weights) === 0) refuse(settings, [...path, 'spread'], 'every weight is 0', 'Give one above 0');
  const patterns = [open, boxes.map(({ areaKm2 }) => areaKm2), boxes.map(({ fish }) => fish)];
  const parts = weights.map((weight, index) =>
    weight > 0 ? among(patterns[index]).map((share) => weight * share) : [],
  );
  return { fixedShares: boxes.map((_, box) => sum(parts.map((part) => part[box] ?? 0))), catchWeight, open };
}

async function readWeights({ files, settings, boxes }: Reading, path: KeyPath, source: TableSource): Promise<number[]> {
  const table = await tableAt(files, settings, path, source, { box: text(), weight: number({ min: 0 }) });
  const shareOut = boxSharer(boxes);
  const rows = table.rows.flatMap((row) =>
    shareOut(row.box, () => table.placeOf(row, 'box')).map(({ box, share }) => ({
      ...row,
      box: boxes[box].name,
      index: box,
      share,
    })),
  );
  refuseDuplicates({ ...table, rows }, ['box']);
  const weights = zeros(boxes.length);
  for (const { index, weight, share } of rows) weights[index] = weight * share;
  return weights;
}
