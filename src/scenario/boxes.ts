import { type Network, chainOf } from '../habitat/network.js';
import type { Problem } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { LIMITS } from '../input/limits.js';
import { type Settings, refuse } from '../input/settings.js';
import { type RowOf, type Table, number, optional, refuseDuplicates, tableAt, text } from '../input/table.js';
import { boxFinder, boxKey } from './reading.js';
import type { Box } from './scenario.js';
import type { ScenarioFile } from './schema.js';

const COLUMNS = {
  box: text(),
  cpue_t_per_1000_hooks: number({ min: 0 }),
  area_km2: number({ above: 0 }),
  width_km: number({ min: 0.01, max: 40_000 }),
  mean_weight_t: number({ above: 0 }),
  move_meanlog: optional(number({ min: 0, max: 12 })),
  move_cv: optional(number({ min: 0, max: 3 })),
  longitude: optional(number({ min: -180, max: 360 })),
  latitude: optional(number({ min: -90, max: 90 })),
};

/** Sampling counts a box's fish in 31 bits. */
const MOST_FISH = 2e9;

type BoxTable = Table<RowOf<typeof COLUMNS>>;

type AreaFile = Pick<ScenarioFile, 'area'> & { readonly population: { readonly catchability: number } };

export interface Area {
  readonly boxes: readonly Box[];
  readonly network: Network;
  /** With its rows in the order of `boxes`. */
  readonly table: BoxTable;
}

export async function readArea(files: Files, settings: Settings, file: AreaFile, warnings: Problem[]): Promise<Area> {
  const path = ['area', 'boxes'];
  const unordered = await tableAt(files, settings, path, file.area.boxes, COLUMNS);
  if (unordered.rows.length === 0) refuse(settings, path, 'the table has no rows', 'Give one row for each box');
  if (unordered.rows.length > LIMITS.boxes) {
    refuse(settings, path, `${unordered.rows.length} boxes is past the limit of ${LIMITS.boxes}`, 'Use larger boxes');
  }
  refuseDuplicates({ ...unordered, rows: unordered.rows.map((row) => ({ ...row, box: boxKey(row.box) })) }, ['box']);
  const table = inChainOrder(unordered, warnings);

  const boxes = table.rows.map((row): Box => {
    const fish = (row.area_km2 * row.cpue_t_per_1000_hooks) / (file.population.catchability * row.mean_weight_t);
    if (fish > MOST_FISH) {
      const message = `this box would hold ${fish.toExponential(1)} fish, past the limit of ${MOST_FISH.toExponential()}`;
      table.refuse(row, 'area_km2', message, 'Check the units of this row, and population.catchability');
    }
    const { box: name, area_km2: areaKm2, cpue_t_per_1000_hooks: cpue, longitude, latitude } = row;
    return { name, areaKm2, cpue, meanWeightTonnes: row.mean_weight_t, fish, longitude, latitude };
  });
  if (!boxes.some(({ fish }) => fish >= 1))
    refuse(settings, path, 'no box holds a fish', 'Give a box with CPUE above 0');

  const widthsKm = table.rows.map((row) => row.width_km);
  return { boxes, table, network: chainOf(widthsKm, readJunctions(settings, file, boxes)) };
}

/** Numbered boxes are chained in the order of their numbers, and named ones in the order of their rows. */
function inChainOrder(table: BoxTable, warnings: Problem[]): BoxTable {
  if (!table.rows.every(({ box }) => /^\d+$/.test(boxKey(box)))) return table;
  const rows = table.rows
    .map((row) => ({ ...row, box: boxKey(row.box) }))
    .sort((a, b) => Number(a.box) - Number(b.box));
  const gap = rows.findIndex((row, index) => index > 0 && Number(row.box) !== Number(rows[index - 1].box) + 1);
  if (gap > 0) {
    warnings.push({
      ...table.placeOf(rows[gap], 'box'),
      message: `the numbers skip, so box ${rows[gap - 1].box} is taken to border box ${rows[gap].box}`,
      remedy: 'Add any row that is missing',
    });
  }
  return { ...table, rows };
}

function readJunctions(settings: Settings, file: AreaFile, boxes: readonly Box[]): [number, number][] {
  const findBox = boxFinder(boxes);
  return file.area.junctions.map((names, index) => {
    const path = ['area', 'junctions', index];
    const [a, b] = names.map((name) => findBox(name, () => settings.placeOf(path)));
    if (a === b) refuse(settings, path, `this joins box ${names[0]} to itself`, 'Name two different boxes');
    return [a, b];
  });
}
