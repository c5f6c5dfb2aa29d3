// How the boxes lie: as a chain, with or without depth bands, or as cells.
import { type Centres, kmBetween, neighboursOf } from '../habitat/centres.js';
import { type Link, type Network, bandedChainOf, bandsInOrder, chainOf, neighboursFrom } from '../habitat/network.js';
import type { Files } from '../input/files.js';
import { type Settings, refuse } from '../input/settings.js';
import { number, optional, tableAt, text } from '../input/table.js';
import { mean } from '../statistics/vectors.js';
import type { BoxTable } from './boxes.js';
import { boxFinder, boxKey } from './reading.js';
import type { Box } from './scenario.js';
import type { ScenarioFile } from './schema.js';

type AreaSection = ScenarioFile['area'];

export const LINK_COLUMNS = { from: text(), to: text(), distance_km: optional(number({ above: 0 })) };

export async function readNetwork(
  files: Files,
  settings: Settings,
  area: AreaSection,
  table: BoxTable,
  boxes: readonly Box[],
): Promise<Network> {
  const widthsKm = table.rows.map(({ width_km = NaN }) => width_km);
  if (area.layout === 'cells') return readCells(files, settings, area, table, boxes, widthsKm);
  if (area.links !== undefined) {
    refuse(
      settings,
      ['area', 'links'],
      'in a chain, each box borders the next',
      'Add layout: cells, or list further links under junctions',
    );
  }
  if (!boxes[0].band) {
    const centres = Number.isNaN(widthsKm[0]) ? centresOf(table) : undefined;
    return { ...chainOf(widthsKm, readJunctions(settings, area, boxes)), ...(centres && { centres }) };
  }

  const sections = [...new Set(table.rows.map(({ box }) => boxKey(box)))];
  const sectionOf = table.rows.map(({ box }) => sections.indexOf(boxKey(box)));
  const junctions = readJunctions(
    settings,
    area,
    sections.map((name) => ({ name })),
  );
  const sectionWidths = sections.map((_, section) => mean(widthsKm.filter((_, box) => sectionOf[box] === section)));
  const keys = table.rows.map(({ band = '' }) => boxKey(band));
  const bySection = sections.map((_, section) => keys.filter((_, box) => sectionOf[box] === section));
  const bands = bandsInOrder(bySection);
  return bandedChainOf({
    contour: chainOf(sectionWidths, junctions),
    names: bands.map((key) => table.rows[keys.indexOf(key)].band ?? key),
    sectionOf,
    bandOf: keys.map((key) => bands.indexOf(key)),
  });
}

async function readCells(
  files: Files,
  settings: Settings,
  area: AreaSection,
  table: BoxTable,
  boxes: readonly Box[],
  widthsKm: readonly number[],
): Promise<Network> {
  const centres = centresOf(table);
  const junctions = readJunctions(settings, area, boxes);
  if (area.links === undefined) {
    if (!centres) {
      const remedy = 'Give every cell x_km and y_km, or longitude and latitude; or give area.links';
      refuse(settings, ['area', 'layout'], 'cells need positions or a table of links', remedy);
    }
    const touching = neighboursOf(centres).flatMap((others, box) => others.map((other): Link => [box, other]));
    return {
      layout: 'cells',
      widthsKm,
      centres,
      neighbours: neighboursFrom(boxes.length, [...touching, ...junctions]),
    };
  }

  const links = await tableAt(files, settings, ['area', 'links'], area.links, LINK_COLUMNS);
  const findBox = boxFinder(boxes);
  const given = new Map<string, number>();
  const pairs = links.rows.map((row): Link => {
    const [from, to] = (['from', 'to'] as const).map((end) => findBox(row[end], () => links.placeOf(row, end)));
    if (from === to) links.refuse(row, 'to', `this joins box ${row.to} to itself`, 'Name two different boxes');
    const earlier = given.get(`${from} ${to}`);
    if (row.distance_km === undefined) return [from, to];
    if (earlier !== undefined && earlier !== row.distance_km) {
      links.refuse(
        row,
        'distance_km',
        `an earlier row gives this link ${earlier} km`,
        'A link goes both ways: give it one length',
      );
    }
    given.set(`${from} ${to}`, row.distance_km).set(`${to} ${from}`, row.distance_km);
    return [from, to];
  });
  const neighbours = neighboursFrom(boxes.length, [...pairs, ...junctions]);
  const across = boxes.map(({ areaKm2 }, box) => widthsKm[box] || Math.sqrt(areaKm2));
  const lengthOf = (from: number, to: number): number =>
    given.get(`${from} ${to}`) ?? (centres ? kmBetween(centres, from, to) : (across[from] + across[to]) / 2);
  return {
    layout: 'cells',
    widthsKm,
    neighbours,
    linksKm: neighbours.map((others, box) => others.map((other) => lengthOf(box, other))),
  };
}

/** Nothing where no box has a position. Some but not all is a mistake. */
function centresOf(table: BoxTable): Centres | undefined {
  for (const [unit, ...names] of [
    ['km', 'x_km', 'y_km'],
    ['degrees', 'longitude', 'latitude'],
  ] as const) {
    if (table.rows.every((row) => names.every((name) => row[name] === undefined))) continue;
    const [x, y] = names.map((name) =>
      table.rows.map((row) => row[name] ?? table.refuse(row, name, 'this box has no position', 'Give every box one')),
    );
    return { unit, x, y };
  }
  return undefined;
}

function readJunctions(settings: Settings, { junctions }: AreaSection, boxes: readonly Pick<Box, 'name'>[]): Link[] {
  const findBox = boxFinder(boxes);
  return junctions.map((names, index) => {
    const path = ['area', 'junctions', index];
    const [a, b] = names.map((name) => findBox(name, () => settings.placeOf(path)));
    if (a === b) refuse(settings, path, `this joins box ${names[0]} to itself`, 'Name two different boxes');
    return [a, b];
  });
}
