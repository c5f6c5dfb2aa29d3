import { mean, median, pairs } from 'd3';
import type { Network } from '../../../habitat/network.js';
import type { Box } from '../../../scenario/scenario.js';
import { type Point, schematic } from './schematic.js';

/** Where to draw a scenario's boxes. Plain data. Neighbours in the chain are typically 1 apart, and y is upwards. */
export interface BoxLayout {
  readonly boxes: readonly PlacedBox[];
  /** Pairs of boxes, the lower first. Those that are not consecutive are junctions. */
  readonly links: readonly (readonly [number, number])[];
  /** On a true map, x and y times these are the longitude and latitude. */
  readonly degrees?: Point;
}

export interface PlacedBox extends Readonly<Point> {
  readonly name: string;
  /** The direction of the chain here, in radians anticlockwise from the x axis. */
  readonly heading: number;
}

/** A scenario is one of these. */
interface Area {
  readonly boxes: readonly Pick<Box, 'name' | 'longitude' | 'latitude'>[];
  readonly network: Pick<Network, 'neighbours'>;
}

/** By longitude and latitude where every box has them, and otherwise as a schematic. */
export function boxLayout({ boxes, network }: Area): BoxLayout {
  const geographic = projected(boxes);
  const points = geographic?.points ?? schematic(network.neighbours);
  const lengths = pairs(points, (from, to) => Math.hypot(to.x - from.x, to.y - from.y));
  const unit = median(lengths.filter((length) => length > 0)) ?? 1;
  return {
    boxes: points.map(({ x, y }, box) => {
      const [before, after] = alongTheChain(box, network.neighbours[box]).map((other) => points[other]);
      const heading = Math.atan2(after.y - before.y, after.x - before.x);
      return { name: boxes[box].name, x: x / unit, y: y / unit, heading };
    }),
    links: network.neighbours.flatMap((linked, from) =>
      linked.filter((to) => to > from).map((to) => [from, to] as const),
    ),
    degrees: geographic && { x: unit / geographic.shrinkage, y: unit },
  };
}

/** The two boxes between which this one lies. Where a loop leaves the chain, they are those of the loop. */
function alongTheChain(box: number, linked: readonly number[]): [number, number] {
  if (linked.length < 2) return [box, linked[0] ?? box];
  const isEndOfLoop = linked[0] < box - 1;
  return linked.length === 3 ? (isEndOfLoop ? [linked[0], linked[1]] : [linked[1], linked[2]]) : [linked[0], linked[1]];
}

/** Equirectangular, true at the mean latitude. Longitudes run on past 180°, so that the Ross Sea is in one piece. */
function projected(boxes: Area['boxes']): { points: Point[]; shrinkage: number } | undefined {
  const places = boxes.flatMap(({ longitude: x, latitude: y }) => (x === undefined || y === undefined ? [] : { x, y }));
  if (places.length < boxes.length || new Set(places.map(({ x, y }) => `${x} ${y}`)).size < 2) return undefined;
  const shrinkage = Math.max(0.05, Math.cos(((mean(places, ({ y }) => y) ?? 0) * Math.PI) / 180));
  let longitude = places[0].x;
  const points = places.map(({ x, y }) => {
    longitude = x - 360 * Math.round((x - longitude) / 360);
    return { x: longitude * shrinkage, y };
  });
  return { points, shrinkage };
}
