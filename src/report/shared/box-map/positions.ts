// Boxes' coordinates as points on a flat map.
import { mean, median, min } from 'd3';
import { gridOf, unwrapped } from '../../../habitat/centres.js';
import type { Box } from '../../../scenario/scenario.js';
import type { Point } from './schematic.js';

export type Position = Pick<Box, 'longitude' | 'latitude' | 'xKm' | 'yKm'>;

interface Placed {
  readonly points: readonly Point[];
  /** The length of a degree of longitude, in degrees of latitude. */
  readonly shrinkage?: number;
}

/** Equirectangular, true at the mean latitude. Longitudes run on past 180°, so that the Ross Sea is in one piece. */
export function inDegrees(boxes: readonly Position[]): Placed | undefined {
  const places = complete(boxes.map(({ longitude, latitude }) => [longitude, latitude]));
  if (!places) return undefined;
  const shrinkage = Math.max(0.05, Math.cos(((mean(places, ({ y }) => y) ?? 0) * Math.PI) / 180));
  const longitudes = unwrapped(places.map(({ x }) => x));
  return { points: places.map(({ y }, box) => ({ x: longitudes[box] * shrinkage, y })), shrinkage };
}

export function inKm(boxes: readonly Position[]): Placed | undefined {
  const points = complete(boxes.map(({ xKm, yKm }) => [xKm, yKm]));
  return points && { points };
}

/** The steps of the grid that the points lie on; or, off one, a square that few neighbours would overlap. */
export function cellSize(points: readonly Point[]): Point {
  const gaps = points.map(
    (from) => min(points, (to) => Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y)) || NaN) ?? NaN,
  );
  const nearest = median(gaps) ?? 1;
  const [x, y] = gridOf({ unit: 'km', x: points.map((p) => p.x), y: points.map((p) => p.y) })?.steps ?? [0, 0];
  // Any whole numbers lie on a grid with a step of 1, so most cells must have a neighbour on it.
  if (x > 0 && nearest < 1.1 * Math.max(x, y)) return { x, y };
  const side = Math.max(min(gaps) ?? 1, 0.7 * nearest);
  return { x: side, y: side };
}

/** Nothing unless every box has both coordinates, and they are not all one place. */
function complete(coordinates: readonly (number | undefined)[][]): Point[] | undefined {
  const points = coordinates.flatMap(([x, y]) => (x === undefined || y === undefined ? [] : { x, y }));
  const places = new Set(points.map(({ x, y }) => `${x} ${y}`));
  return points.length === coordinates.length && places.size > 1 ? points : undefined;
}
