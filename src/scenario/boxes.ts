// The table of boxes.
import type { Network } from '../habitat/network.js';
import type { Problem } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { LIMITS } from '../input/limits.js';
import { type Settings, refuse } from '../input/settings.js';
import { type Columns, type RowOf, type Table, type TableSource, headingsFor, ifPresent } from '../input/table.js';
import { number, optional, refuseDuplicates, tableAt, text } from '../input/table.js';
import { mean, shares } from '../statistics/vectors.js';
import { readNetwork } from './network.js';
import { bandedName, boxKey } from './reading.js';
import type { Box } from './scenario.js';
import type { ScenarioFile } from './schema.js';

const COLUMNS = {
  box: text(),
  area_km2: number({ above: 0 }),
  band: ifPresent(text()),
  cpue_t_per_1000_hooks: ifPresent(number({ min: 0 })),
  width_km: ifPresent(number({ min: 0.01, max: 40_000 })),
  mean_weight_t: ifPresent(number({ above: 0 })),
  move_meanlog: optional(number({ min: 0, max: 12 })),
  move_cv: optional(number({ min: 0, max: 3 })),
  longitude: optional(number({ min: -180, max: 360 })),
  latitude: optional(number({ min: -90, max: 90 })),
  x_km: optional(number()),
  y_km: optional(number()),
  depth_m: optional(number()),
  effort_share: optional(number({ min: 0 })),
};

const PATH = ['area', 'boxes'];
/** Sampling counts a box's fish in 31 bits. */
const MOST_FISH = 2e9;

/** With the user's own columns too. */
export type BoxTable = Table<RowOf<typeof COLUMNS> & Readonly<Record<string, unknown>>>;

export interface AreaFile extends Pick<ScenarioFile, 'area'>, Partial<Pick<ScenarioFile, 'movement' | 'closures'>> {
  readonly population: { readonly catchability: number; readonly recruitment?: { readonly settles_by?: string } };
}

export interface Area {
  /** Without CPUE and mean weight, their `fish` are only in proportion to their numbers. */
  readonly boxes: readonly Box[];
  readonly network: Network;
  /** A row for each of `boxes`, in their order. */
  readonly table: BoxTable;
  /** As the user gave it, before `depth_bands` cut its rows. */
  readonly written: BoxTable;
}

export async function readArea(files: Files, settings: Settings, file: AreaFile, warnings: Problem[]): Promise<Area> {
  const columns = boxColumns(file);
  const written = (await tableAt(
    files,
    settings,
    PATH,
    withoutUnused(settings, file.area, columns, warnings),
    columns,
  )) as BoxTable;
  const count = written.rows.length * (file.area.depth_bands?.length ?? 1);
  if (count === 0) refuse(settings, PATH, 'the table has no rows', 'Give one row for each box');
  if (count > LIMITS.boxes)
    refuse(settings, PATH, `${count} boxes is past the limit of ${LIMITS.boxes}`, 'Use larger boxes');
  const keyed = written.rows.map((row) => ({ ...row, box: boxKey(row.box), band: row.band?.toLowerCase() }));
  refuseDuplicates({ ...written, rows: keyed }, written.rows[0].band === undefined ? ['box'] : ['box', 'band']);

  const cut = cutIntoBands(settings, file, written);
  warnOfUnusedBandKeys(settings, file, warnings);
  const table = file.area.layout === 'cells' ? cut : inChainOrder(cut, warnings);
  const boxes = table.rows.map((row): Box => {
    const { area_km2: areaKm2, cpue_t_per_1000_hooks: cpue = NaN, mean_weight_t: meanWeightTonnes = NaN } = row;
    const fish =
      (areaKm2 * (row.cpue_t_per_1000_hooks ?? 1)) / (file.population.catchability * (row.mean_weight_t ?? 1));
    if (fish > MOST_FISH && cpue * meanWeightTonnes > 0) {
      const message = `this box would hold ${fish.toExponential(1)} fish, past the limit of ${MOST_FISH.toExponential()}`;
      table.refuse(row, 'area_km2', message, 'Check the units of this row, and population.catchability');
    }
    const { longitude, latitude, x_km: xKm, y_km: yKm } = row;
    return {
      name: row.box,
      areaKm2,
      cpue,
      meanWeightTonnes,
      fish,
      longitude,
      latitude,
      xKm,
      yKm,
      ...bandOf(table, row),
    };
  });
  if (!boxes.some(({ fish }) => fish >= 1))
    refuse(settings, PATH, 'no box holds a fish', 'Give a box with CPUE above 0');
  return { boxes, table, written, network: await readNetwork(files, settings, file.area, table, boxes) };
}

/** A column's number in every box. `user` is what needs it, as in "a static population". */
export function columnOf({ table }: Pick<Area, 'table'>, name: string, user: string): number[] {
  return table.rows.map((row) =>
    typeof row[name] === 'number'
      ? row[name]
      : table.refuse(row, name, `${user} needs this number`, `Give every box its ${name}`),
  );
}

/** All that are read from the table. */
export function boxColumns(file: AreaFile): Columns & typeof COLUMNS {
  return { ...ownColumns(file), ...COLUMNS };
}

/** The columns that other settings name. A depth band may supply one in place of the table. */
function ownColumns({ area, movement, closures = [], population }: AreaFile): Columns {
  const preferences = [movement, ...(movement?.by_age ?? [])]
    .flatMap((rule) => [rule, Object(rule).between_bands])
    .flatMap((part) => Object.keys(Object(part).prefers ?? {}));
  const conditions = closures.flatMap(({ where = {} }) => Object.entries(where));
  const named = [
    ...[...preferences, population.recruitment?.settles_by ?? []].flat().map((name) => [name, number()] as const),
    ...conditions.map(([name, condition]) => [name, Array.isArray(condition) ? text() : number()] as const),
  ];
  return Object.fromEntries(named.filter(([name]) => !area.depth_bands?.every((band) => name in band)));
}

/** Rows written into a scenario may have no unknown key, but cells may have columns that nothing uses yet. */
function withoutUnused(
  settings: Settings,
  { boxes, layout }: AreaFile['area'],
  columns: Columns,
  warnings: Problem[],
): TableSource {
  if (typeof boxes === 'string' || layout !== 'cells') return boxes;
  const known = Object.keys(columns)
    .flatMap(headingsFor)
    .map((name) => name.toLowerCase());
  const unused = [...new Set(boxes.flatMap(Object.keys))].filter((key) => !known.includes(key.toLowerCase()));
  if (unused.length === 0) return boxes;
  warnings.push({
    ...settings.placeOf(PATH),
    message: `these columns were not used: ${unused.join(', ')}`,
    remedy: 'Check their spelling',
  });
  return boxes.map((row) => Object.fromEntries(Object.entries(row).filter(([key]) => !unused.includes(key))));
}

/** Any key of a band is a column, so a misspelt one would pass unseen. */
function warnOfUnusedBandKeys(settings: Settings, file: AreaFile, warnings: Problem[]): void {
  const { depth_bands: bands = [], ...area } = file.area;
  const known = ['name', 'area_share', ...Object.keys(boxColumns({ ...file, area }))];
  const unused = [...new Set(bands.flatMap(Object.keys))].filter((key) => !known.includes(key));
  if (unused.length === 0) return;
  const message = `these keys were not used: ${unused.join(', ')}`;
  warnings.push({ ...settings.placeOf(['area', 'depth_bands']), message, remedy: 'Check their spelling' });
}

function cutIntoBands(settings: Settings, { area }: AreaFile, table: BoxTable): BoxTable {
  const { depth_bands: bands, layout } = area;
  const hasColumn = table.rows[0].band !== undefined;
  if (layout === 'cells' && (bands || hasColumn)) {
    const remedy = 'Give each band of a cell a row and a name of its own, with its depth_m';
    refuse(settings, bands ? ['area', 'depth_bands'] : PATH, 'only a chain can have depth bands', remedy);
  }
  if (!bands) return table;
  if (hasColumn) refuse(settings, ['area', 'depth_bands'], 'the table has a column "band" too', 'Keep one of the two');
  const repeated = bands.findIndex(
    ({ name }, index) => bands.findIndex((each) => boxKey(each.name) === boxKey(name)) < index,
  );
  if (repeated >= 0)
    refuse(settings, ['area', 'depth_bands', repeated], 'two bands have this name', 'Give each its own');
  const lacking = bands.findIndex((band) => !('effort_share' in band));
  if (lacking >= 0 && bands.some((band) => 'effort_share' in band))
    refuse(settings, ['area', 'depth_bands', lacking], 'this band has no effort_share', 'Give one to all or to none');
  const areaShares = shares(bands.map(({ area_share }) => area_share));
  const rows = table.rows.flatMap((row) =>
    bands.map(({ name, ...columns }, index) => ({
      ...row,
      ...columns,
      band: name,
      area_km2: row.area_km2 * areaShares[index],
    })),
  );
  return { ...table, rows };
}

function bandOf(table: BoxTable, row: BoxTable['rows'][number]): Partial<Box> {
  if (row.band === undefined) return {};
  const section = table.rows.filter(({ box }) => boxKey(box) === boxKey(row.box));
  const isGiven = section.every(({ effort_share }) => effort_share !== undefined);
  if (row.effort_share === undefined && section.some(({ effort_share }) => effort_share !== undefined))
    table.refuse(row, 'effort_share', 'other bands of this box have one', 'Give one to all of them or to none');
  if (isGiven && section.every(({ effort_share }) => effort_share === 0))
    table.refuse(row, 'effort_share', 'this is 0 in every band of the box', 'Give some band a share');
  const share = shares(section.map(({ effort_share = 0, area_km2 }) => (isGiven ? effort_share : area_km2)))[
    section.indexOf(row)
  ];
  return { name: bandedName(row.box, row.band), band: { name: row.band, section: row.box, share } };
}

/**
 * Numbered boxes are chained in the order of their numbers, and named ones in the order of their rows. A box's depth
 * bands come together, by their mean depth where that is given.
 */
function inChainOrder(table: BoxTable, warnings: Problem[]): BoxTable {
  const isNumbered = table.rows.every(({ box }) => /^\d+$/.test(boxKey(box)));
  const named = isNumbered ? table.rows.map((row) => ({ ...row, box: boxKey(row.box) })) : table.rows;
  const [sections, bands] = [named.map(({ box }) => boxKey(box)), named.map(({ band = '' }) => boxKey(band))];
  const depths = new Map(
    [...new Set(bands)].map((band) => {
      const own = named.filter((_, row) => bands[row] === band);
      return [band, mean(own.map(({ depth_m = NaN }) => depth_m))];
    }),
  );
  const place = (row: number): number => (isNumbered ? Number(sections[row]) : sections.indexOf(sections[row]));
  const deeper = (a: number, b: number): number =>
    Number(depths.get(bands[a])) - Number(depths.get(bands[b])) || bands.indexOf(bands[a]) - bands.indexOf(bands[b]);
  const rows = [...named.keys()].sort((a, b) => place(a) - place(b) || deeper(a, b)).map((row) => named[row]);
  const gap = rows.findIndex(
    (row, index) => isNumbered && index > 0 && Number(row.box) > Number(rows[index - 1].box) + 1,
  );
  if (gap > 0) {
    warnings.push({
      ...table.placeOf(rows[gap], 'box'),
      message: `the numbers skip, so box ${rows[gap - 1].box} is taken to border box ${rows[gap].box}`,
      remedy: 'Add any row that is missing',
    });
  }
  return { ...table, rows };
}
