// Places for boxes that have no coordinates: loops come out round, and a long chain winds back and forth.
import { extent, max, maxIndex, mean } from 'd3';
import type { Network } from '../../../habitat/network.js';
import { tabulate } from '../../../statistics/vectors.js';

/** With y upwards. Linked boxes are about 1 apart. */
export interface Point {
  x: number;
  y: number;
}

/** Relaxing takes boxes² steps a round, and stops at whichever of these comes first. */
const MOST_ROUNDS = 400;
const MOST_STEPS = 2e7;
/** A winding drawing aims for this width over height. */
const ASPECT = 2;
const LONGEST_STRAIGHT = 30;
const GAP_BETWEEN_ROWS = 2.5;
/** Links are longer at junctions, to be seen. */
const LINK_AT_JUNCTION = 1.5;

export function schematic(neighbours: Network['neighbours']): Point[] {
  const points = loopsOnALine(neighbours);
  const isPlainChain = neighbours.every((linked, box) => linked.every((other) => Math.abs(other - box) === 1));
  if (isPlainChain) return wound(points);
  const routes = tabulate(points.length, (box) => routesFrom(box, neighbours, LINK_AT_JUNCTION));
  return wound(levelled(relaxed(points, routes)));
}

/** Cells have no order, so they start where their routes to four far-flung cells put them. Islands lie apart. */
export function schematicOfCells(neighbours: Network['neighbours']): Point[] {
  const joined = tabulate(neighbours.length, (box) => routesFrom(box, neighbours, 1));
  const apart = 1.5 + (max(joined, (row) => max(row.filter(Number.isFinite))) ?? 0);
  const routes = joined.map((row) => row.map((route) => Math.min(route, apart)));
  const furthestFrom = (...boxes: number[]): number =>
    maxIndex(routes, (row) => Math.min(...boxes.map((box) => row[box])));
  const west = furthestFrom(0);
  const east = furthestFrom(west);
  const south = furthestFrom(west, east);
  const north = furthestFrom(west, east, south);
  // The small spiral parts cells that would start in one place.
  const start = routes.map((row, box) => ({
    x: (row[west] - row[east]) / 2 + 0.1 * Math.cos(box),
    y: (row[south] - row[north]) / 2 + 0.1 * Math.sin(box),
  }));
  return start.length > 1 ? levelled(relaxed(start, routes)) : start;
}

/** A start that has no tangles: each stretch that junctions span is a circle, standing on a straight line. */
function loopsOnALine(neighbours: Network['neighbours']): Point[] {
  const points: Point[] = [];
  for (let left = 0; points.length < neighbours.length;) {
    const first = points.length;
    let last = first;
    for (let box = first; box <= last; box++) last = Math.max(last, ...neighbours[box].filter((to) => to > box + 1));
    const count = last - first + 1;
    const radius = count === 1 ? 0 : count / (2 * Math.PI);
    for (let step = 0; step < count; step++) {
      const angle = (2 * Math.PI * (step + 0.5)) / count;
      points.push({ x: left + radius * (1 - Math.sin(angle)), y: radius * (1 - Math.cos(angle)) });
    }
    left += 2 * radius + 1;
  }
  return points;
}

/**
 * Brings the distance between each two boxes towards the length of the shortest route between them, by stress
 * majorisation with weights of 1 / route² (Gansner, Koren and North 2004).
 */
function relaxed(points: readonly Point[], routes: readonly Float64Array[]): Point[] {
  const [xs, ys] = [Float64Array.from(points, ({ x }) => x), Float64Array.from(points, ({ y }) => y)];
  const rounds = Math.min(MOST_ROUNDS, MOST_STEPS / points.length ** 2);
  for (let round = 0; round < rounds; round++) routes.forEach((route, box) => relaxOne(xs, ys, box, route));
  return points.map((_, box) => ({ x: xs[box], y: ys[box] }));
}

function relaxOne(xs: Float64Array, ys: Float64Array, box: number, routes: Float64Array): void {
  let x = 0;
  let y = 0;
  let weights = 0;
  for (let other = 0; other < routes.length; other++) {
    if (other === box) continue;
    const across = xs[box] - xs[other];
    const up = ys[box] - ys[other];
    const stretch = routes[other] / (Math.sqrt(across * across + up * up) || 1);
    const weight = 1 / (routes[other] * routes[other]);
    x += weight * (xs[other] + stretch * across);
    y += weight * (ys[other] + stretch * up);
    weights += weight;
  }
  xs[box] = x / weights;
  ys[box] = y / weights;
}

function routesFrom(start: number, neighbours: Network['neighbours'], atJunction: number): Float64Array {
  const routes = new Float64Array(neighbours.length).fill(Infinity);
  routes[start] = 0;
  const queue = [start];
  for (const box of queue) {
    for (const next of neighbours[box]) {
      const isAtJunction = Math.abs(next - box) > 1 || neighbours[box].length > 2 || neighbours[next].length > 2;
      const route = routes[box] + (isAtJunction ? atJunction : 1);
      if (route >= routes[next]) continue;
      routes[next] = route;
      queue.push(next);
    }
  }
  return routes;
}

/** Turned so that its longest axis is level. */
function levelled(points: readonly Point[]): Point[] {
  const average = (value: (point: Point) => number): number => mean(points, value) ?? 0;
  const [centreX, centreY] = [average(({ x }) => x), average(({ y }) => y)];
  const angle =
    Math.atan2(
      average(({ x, y }) => 2 * (x - centreX) * (y - centreY)),
      average(({ x, y }) => (x - centreX) ** 2 - (y - centreY) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}

/** A long, thin drawing is bent into rows that run back and forth, joined by half circles. */
function wound(points: Point[]): Point[] {
  const [[left = 0, right = 0], [bottom = 0, top = 0]] = [extent(points, (p) => p.x), extent(points, (p) => p.y)];
  const pitch = top - bottom + GAP_BETWEEN_ROWS;
  const rows = Math.round(Math.sqrt((right - left) / (ASPECT * pitch)));
  if (right - left < LONGEST_STRAIGHT || rows < 2) return points;
  const radius = pitch / 2;
  const straight = (right - left - (rows - 1) * Math.PI * radius) / rows;
  const period = straight + Math.PI * radius;
  return points.map(({ x, y }) => {
    const row = Math.floor((x - left) / period);
    const along = x - left - row * period;
    const isBack = row % 2 === 1;
    const fromCentre = radius + (y - (top + bottom) / 2) * (isBack ? -1 : 1);
    const turned = Math.max(0, along - straight) / radius;
    const across = Math.min(along, straight) + fromCentre * Math.sin(turned);
    return { x: isBack ? straight - across : across, y: fromCentre * Math.cos(turned) - row * pitch };
  });
}
