// Boxes that have positions and no order.
import { tabulate } from '../statistics/vectors.js';

/** Each box's centre: in km east and north, or in degrees of longitude and latitude. */
export interface Centres {
  readonly unit: 'km' | 'degrees';
  readonly x: readonly number[];
  readonly y: readonly number[];
}

export const EARTH_RADIUS_KM = 6371;
const RADIANS = Math.PI / 180;
/** A centre lies on a grid if it is within this share of a step of one of its lines. */
const GRID_TOLERANCE = 0.05;
/** Off a grid, no box borders one that is more than this many times as far as the nearest neighbour of either. */
const FURTHEST_NEIGHBOUR = 2;

export function greatCircleKm(
  fromLongitude: number,
  fromLatitude: number,
  toLongitude: number,
  toLatitude: number,
): number {
  const half = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const haversine =
    half(toLatitude - fromLatitude) +
    Math.cos(fromLatitude * RADIANS) * Math.cos(toLatitude * RADIANS) * half(toLongitude - fromLongitude);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, haversine)));
}

export function kmBetween({ unit, x, y }: Centres, from: number, to: number): number {
  return unit === 'km' ? Math.hypot(x[to] - x[from], y[to] - y[from]) : greatCircleKm(x[from], y[from], x[to], y[to]);
}

/** Longitudes that run on across the date line, cut at the widest gap between them. */
export function unwrapped(longitudes: readonly number[]): number[] {
  const eastOf = (from: number, to: number): number => (((to - from) % 360) + 360) % 360;
  const sorted = longitudes.map((longitude) => eastOf(0, longitude)).sort((a, b) => a - b);
  const gaps = sorted.map((longitude, index) => eastOf(sorted.at(index - 1) ?? 0, longitude));
  const west = sorted[gaps.indexOf(Math.max(...gaps))];
  return longitudes.map((longitude) => west + eastOf(west, longitude + 1e-9) - 1e-9);
}

/** Each box's column and row, and the steps between them, where the centres lie on a regular grid. */
export function gridOf({
  unit,
  x,
  y,
}: Centres): { columns: number[]; rows: number[]; steps: [number, number] } | undefined {
  const [across, up] = [unit === 'km' ? x : unwrapped(x), y].map(linesOf);
  return (
    across && up && { columns: across.lines, rows: up.lines, steps: [across.step || up.step, up.step || across.step] }
  );
}

/** On a grid, the boxes that share a side. Off one, those that are near and have no third box between them. */
export function neighboursOf(centres: Centres): number[][] {
  const count = centres.x.length;
  const others = (box: number, borders: (other: number) => boolean): number[] =>
    tabulate(count, (other) => other).filter((other) => other !== box && borders(other));
  const grid = gridOf(centres);
  if (grid) {
    const { columns, rows } = grid;
    const sharing = tabulate(count, (box) =>
      others(box, (other) => Math.abs(columns[other] - columns[box]) + Math.abs(rows[other] - rows[box]) <= 1),
    );
    // Any whole numbers lie on a grid with a step of 1, so most boxes must have a neighbour on it.
    if (2 * sharing.filter(({ length }) => length > 0).length > count) return sharing;
  }
  const km = tabulate(count, (from) => tabulate(count, (to) => kmBetween(centres, from, to)));
  const nearest = km.map((row, box) => Math.min(...row.with(box, Infinity)));
  return km.map((row, box) =>
    others(
      box,
      (other) =>
        row[other] <= FURTHEST_NEIGHBOUR * Math.max(nearest[box], nearest[other]) &&
        !row.some((toThird, third) => Math.max(toThird, km[other][third]) < row[other]),
    ),
  );
}

/** The step is 0 where all the values are one. */
function linesOf(values: readonly number[]): { lines: number[]; step: number } | undefined {
  const sorted = values.toSorted((a, b) => a - b);
  const span = sorted[sorted.length - 1] - sorted[0];
  const gaps = sorted
    .slice(1)
    .map((value, index) => value - sorted[index])
    .filter((gap) => gap > 1e-4 * span);
  if (gaps.length === 0) return { lines: values.map(() => 0), step: 0 };
  const step = span / Math.round(span / Math.min(...gaps));
  const places = values.map((value) => (value - sorted[0]) / step);
  const isRegular = places.every((place) => Math.abs(place - Math.round(place)) <= GRID_TOLERANCE);
  return isRegular ? { lines: places.map(Math.round), step } : undefined;
}
