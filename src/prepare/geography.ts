import { EARTH_RADIUS_KM, greatCircleKm as kmApart } from '../habitat/centres.js';
import { tabulate } from '../statistics/vectors.js';

export interface Position {
  readonly latitude: number;
  readonly longitude: number;
}

/** It holds its south and west edges, but not the others. It may cross 180°. */
export interface Rectangle {
  readonly south: number;
  readonly north: number;
  readonly west: number;
  readonly east: number;
}

const RADIANS = Math.PI / 180;
/** A position this close to an edge is on it, whichever way its longitude was written. */
const ROUNDING_DEGREES = 1e-9;

export function greatCircleKm(from: Position, to: Position): number {
  return kmApart(from.longitude, from.latitude, to.longitude, to.latitude);
}

function degreesEast(from: number, to: number): number {
  const degrees = to - from + ROUNDING_DEGREES;
  return degrees - 360 * Math.floor(degrees / 360) - ROUNDING_DEGREES;
}

export function widthInDegrees({ west, east }: Rectangle): number {
  return degreesEast(west, east);
}

function spans(rectangle: Rectangle, longitude: number): boolean {
  return degreesEast(rectangle.west, longitude) < widthInDegrees(rectangle) - ROUNDING_DEGREES;
}

function contains(rectangle: Rectangle, { latitude, longitude }: Position): boolean {
  return latitude >= rectangle.south && latitude < rectangle.north && spans(rectangle, longitude);
}

/** Finds the item whose rectangle holds a position, among those that reach its degree of longitude. */
export function rectangleFinder<Item extends { readonly rectangle?: Rectangle }>(
  items: readonly Item[],
): (position: Position) => Item | undefined {
  const degreeOf = (longitude: number): number => (Math.floor(longitude) + 720) % 360;
  const near = tabulate(360, (): { item: Item; rectangle: Rectangle }[] => []);
  for (const item of items) {
    const { rectangle } = item;
    if (!rectangle) continue;
    const last = rectangle.west + widthInDegrees(rectangle);
    for (let degree = Math.floor(rectangle.west - ROUNDING_DEGREES); degree <= last; degree++)
      near[degreeOf(degree)].push({ item, rectangle });
  }
  return (position) => near[degreeOf(position.longitude)].find(({ rectangle }) => contains(rectangle, position))?.item;
}

export function overlap(a: Rectangle, b: Rectangle): boolean {
  return a.south < b.north && b.south < a.north && (spans(a, b.west) || spans(b, a.west));
}

export function centreOf(rectangle: Rectangle): Position {
  return {
    latitude: (rectangle.south + rectangle.north) / 2,
    longitude: degreesEast(-180, rectangle.west + widthInDegrees(rectangle) / 2) - 180,
  };
}

/** Of the whole rectangle, on a sphere. */
export function areaKm2(rectangle: Rectangle): number {
  const rise = Math.sin(rectangle.north * RADIANS) - Math.sin(rectangle.south * RADIANS);
  return EARTH_RADIUS_KM ** 2 * widthInDegrees(rectangle) * RADIANS * rise;
}

/** The cell that holds a position, in a grid of so many degrees whose lines include 180° and the equator. */
export function gridCellAt({ latitude, longitude }: Position, [across, up]: readonly [number, number]): Rectangle {
  const line = (degrees: number, step: number): number => step * Math.floor((degrees + ROUNDING_DEGREES) / step);
  const tidy = (degrees: number): number => Number(degrees.toFixed(8));
  const [west, south] = [line(degreesEast(-180, longitude), across) - 180, line(Math.min(latitude, 90 - up / 2), up)];
  return {
    south: tidy(Math.max(-90, south)),
    north: tidy(Math.min(90, south + up)),
    west: tidy(west),
    east: tidy(west + across),
  };
}
