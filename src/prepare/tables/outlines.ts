// The boxes that records are sorted into: those that the user lists, or the cells of a grid; and their depth bands.
import { InputError } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { type RowOf, type Table, number, optional, refuseDuplicates, text } from '../../input/table.js';
import { boxKey } from '../../scenario/reading.js';
import { type Position, type Rectangle, areaKm2, gridCellAt, overlap, widthInDegrees } from '../geography.js';
import { latitude, longitude } from './columns.js';
import type { Session } from './session.js';

const size = number({ above: 0 });
const OUTLINES = {
  box: text(),
  area_km2: size,
  width_km: optional(size),
  south: latitude,
  north: latitude,
  west: longitude,
  east: longitude,
};

export interface Outline {
  readonly box: string;
  readonly area_km2: number;
  readonly width_km?: number;
  readonly rectangle?: Rectangle;
}

/** It holds its shallow edge; the deepest holds both. */
export interface Band {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

/** A chain's boxes need widths, and cells need edges. */
export async function readOutlines(session: Session, file: string, areCells: boolean): Promise<Outline[]> {
  const table = await session.read(file, { ...OUTLINES, width_km: areCells ? optional(size) : size });
  const unplaced = table.rows.find(({ south }) => south === undefined);
  if (areCells && unplaced)
    table.refuse(unplaced, 'south', 'a cell needs a position', 'Give south, north, west and east');
  return outlinesOf(table);
}

/** The cells that hold any of the positions, from the south-west. Each is named for that corner, as in 54.5S_38W. */
export function gridOutlines(positions: readonly Position[], degrees: readonly [number, number]): Outline[] {
  const cells = new Map<string, Rectangle>();
  const named = (value: number, [positive, negative]: string): string =>
    Math.abs(value) + (value < 0 ? negative : positive);
  for (const position of positions) {
    const cell = gridCellAt(position, degrees);
    cells.set(`${named(cell.south, 'NS')}_${named(cell.west, 'EW')}`, cell);
  }
  refuseTooMany(cells.size, '--cell-degrees', 'Use larger cells');
  return [...cells]
    .sort(([, a], [, b]) => a.south - b.south || a.west - b.west)
    .map(([box, rectangle]) => ({
      box,
      area_km2: areaKm2(rectangle),
      width_km: Math.sqrt(areaKm2(rectangle)),
      rectangle,
    }));
}

export function refuseTooMany(boxes: number, field: string, remedy: string): void {
  if (boxes > LIMITS.boxes)
    throw new InputError({ field, message: `this makes ${boxes} boxes, past the limit of ${LIMITS.boxes}`, remedy });
}

export function bandsBetween(edges: readonly number[]): Band[] {
  return edges.slice(1).map((to, index) => ({ name: `${edges[index]}-${to}`, from: edges[index], to }));
}

/** Depths may be written as negative heights. */
export function bandAt(bands: readonly Band[], depth: number): Band | undefined {
  return bands.findLast(({ from, to }) => Math.abs(depth) >= from && Math.abs(depth) <= to);
}

function outlinesOf(table: Table<RowOf<typeof OUTLINES>>): Outline[] {
  const { rows, refuse } = table;
  if (rows.length > LIMITS.boxes)
    refuse(rows[LIMITS.boxes], 'box', `this is past the limit of ${LIMITS.boxes} boxes`, 'Use larger boxes');
  refuseDuplicates({ ...table, rows: rows.map((row) => ({ ...row, box: boxKey(row.box) })) }, ['box']);
  const outlines: Outline[] = [];
  for (const row of rows) {
    const { south, north, west, east } = row;
    if (south === undefined || north === undefined || west === undefined || east === undefined) {
      if ((south ?? north ?? west ?? east) !== undefined)
        refuse(row, undefined, 'an edge is missing', 'Give south, north, west and east, or none of them');
      outlines.push(row);
      continue;
    }
    const rectangle = { south, north, west, east };
    if (south >= north)
      refuse(row, 'north', 'this is not north of the south edge', 'Write southern latitudes as negative');
    const width = widthInDegrees(rectangle);
    if (!(width > 0 && width <= 180))
      refuse(row, 'east', 'this is not east of the west edge', 'Write western longitudes as negative');
    const other = outlines.find((earlier) => earlier.rectangle && overlap(earlier.rectangle, rectangle));
    if (other)
      refuse(row, 'box', `this overlaps box ${other.box}`, 'Move an edge, so that a position is in one box at most');
    outlines.push({ ...row, rectangle });
  }
  return outlines;
}
