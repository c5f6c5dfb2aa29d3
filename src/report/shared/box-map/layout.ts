import { group, median, pairs } from 'd3';
import { type Network, bandsInOrder } from '../../../habitat/network.js';
import { closedBoxes } from '../../../scenario/closures.js';
import type { Closure } from '../../../scenario/scenario.js';
import { type Position, cellSize, inDegrees, inKm } from './positions.js';
import { type Point, schematic, schematicOfCells } from './schematic.js';

type Pair = readonly [number, number];

/** Where to draw a scenario's boxes. Plain data. Neighbours are typically 1 apart, and y is upwards. */
export interface BoxLayout {
  readonly kind: 'chain' | 'cells' | 'bands';
  readonly boxes: readonly PlacedBox[];
  /** The pairs of boxes that are drawn joined, the lower first. */
  readonly links: readonly Pair[];
  /** Those that leave the order of a chain. */
  readonly junctions: readonly Pair[];
  /** Whether the places say only how the boxes join. */
  readonly isSchematic: boolean;
  /** On a true map, x and y times these are the longitude and latitude. */
  readonly degrees?: Point;
  /** With depth bands the contour is unrolled: x counts these sections, and −y these bands. */
  readonly axes?: { readonly sections: readonly string[]; readonly bands: readonly string[] };
}

export interface PlacedBox extends Readonly<Point> {
  readonly name: string;
  /** The direction of the chain here, in radians anticlockwise from the x axis. */
  readonly heading: number;
  /** Of a cell or a band, which is drawn as a rectangle. */
  readonly size?: Point;
  /** In any year. */
  readonly isClosed?: boolean;
}

interface NamedBox extends Position {
  readonly name: string;
  readonly band?: { readonly name: string; readonly section: string };
  readonly isClosed?: boolean;
}

/** A scenario is one of these. */
interface Area {
  readonly boxes: readonly NamedBox[];
  readonly network: Pick<Network, 'neighbours' | 'layout' | 'centres'>;
  readonly closures?: readonly Closure[];
}

/** Cells shrink to this share of their size where links must show between them. */
const LINKED_CELL = 0.7;

export function boxLayout(area: Area): BoxLayout {
  const { boxes, network, closures = [] } = area;
  const links = network.neighbours.flatMap((linked, from) =>
    linked.filter((to) => to > from).map((to): Pair => [from, to]),
  );
  const layout = (boxes[0].band ? bandLayout : network.layout === 'cells' ? cellLayout : chainLayout)(area, links);
  const closed = closedBoxes(closures, boxes.length);
  return {
    ...layout,
    boxes: layout.boxes.map((each, box) => ({ ...each, isClosed: boxes[box].isClosed ?? closed[box] })),
  };
}

/** What a reader must be told to understand the drawing. */
export function layoutNote({ kind, isSchematic, links, junctions }: BoxLayout): string {
  return [
    kind === 'bands' && 'The contour is unrolled from left to right, and depth runs down.',
    kind !== 'bands' &&
      isSchematic &&
      `The ${kind === 'cells' ? 'cells' : 'boxes'} have no coordinates, so this is a schematic of how they join.`,
    kind === 'cells' && links.length > 0 && 'The lines are the links that were given.',
    junctions.length > 0 && 'An orange link is a junction.',
  ]
    .filter(Boolean)
    .join(' ');
}

function chainLayout({ boxes, network }: Area, links: readonly Pair[]): BoxLayout {
  const placed = inDegrees(boxes) ?? inKm(boxes);
  const points = placed?.points ?? schematic(network.neighbours);
  const lengths = pairs(points, (from, to) => Math.hypot(to.x - from.x, to.y - from.y));
  const unit = median(lengths.filter((length) => length > 0)) ?? 1;
  return {
    kind: 'chain',
    boxes: points.map(({ x, y }, box) => {
      const [before, after] = alongTheChain(box, network.neighbours[box]).map((other) => points[other]);
      const heading = Math.atan2(after.y - before.y, after.x - before.x);
      return { name: boxes[box].name, x: x / unit, y: y / unit, heading };
    }),
    links,
    junctions: links.filter(([from, to]) => to > from + 1),
    isSchematic: !placed,
    degrees: placed?.shrinkage ? { x: unit / placed.shrinkage, y: unit } : undefined,
  };
}

/** Only links that the user gave are drawn. Cells with one position, such as its depth bands, share it as strips. */
function cellLayout({ boxes, network }: Area, all: readonly Pair[]): BoxLayout {
  const placed = inKm(boxes) ?? inDegrees(boxes);
  const points = placed?.points ?? schematicOfCells(network.neighbours);
  const links = network.centres ? [] : all;
  const whole = cellSize(points);
  const unit = Math.max(whole.x, whole.y);
  const [width, height] = [whole.x, whole.y].map((side) => (side / unit) * (links.length > 0 ? LINKED_CELL : 1));
  const keyOf = (box: number): string => `${points[box].x} ${points[box].y}`;
  const sharing = group(points.keys(), keyOf);
  return {
    kind: 'cells',
    boxes: points.map(({ x, y }, box) => {
      const stack = sharing.get(keyOf(box)) ?? [box];
      const strip = height / stack.length;
      const up = height / 2 - strip * (stack.indexOf(box) + 0.5);
      return { name: boxes[box].name, x: x / unit, y: y / unit + up, heading: 0, size: { x: width, y: strip } };
    }),
    links,
    junctions: [],
    isSchematic: !placed,
    degrees: placed?.shrinkage ? { x: unit / placed.shrinkage, y: unit } : undefined,
  };
}

function bandLayout({ boxes }: Area, links: readonly Pair[]): BoxLayout {
  const cut = boxes.map(({ name, band = { name, section: name } }) => ({
    band: band.name.toLowerCase(),
    section: band.section.toLowerCase(),
    written: band,
  }));
  const bySection = group(cut, ({ section }) => section);
  const sections = [...bySection.keys()];
  const bands = bandsInOrder([...bySection.values()].map((own) => own.map(({ band }) => band)));
  const placed = cut.map(({ band, section }, box) => ({
    name: boxes[box].name,
    x: sections.indexOf(section),
    y: -bands.indexOf(band),
    heading: 0,
    size: { x: 1, y: 1 },
  }));
  const jumps = links.filter(([from, to]) => placed[to].x > placed[from].x + 1);
  return {
    kind: 'bands',
    boxes: placed,
    links: [],
    junctions: [...group(jumps, ([from, to]) => `${placed[from].x} ${placed[to].x}`).values()].map(([first]) => first),
    isSchematic: true,
    axes: {
      sections: [...bySection.values()].map(([{ written }]) => written.section),
      bands: bands.map((key) => cut.find(({ band }) => band === key)?.written.name ?? key),
    },
  };
}

/** The two boxes between which this one lies. Where a loop leaves the chain, they are those of the loop. */
function alongTheChain(box: number, linked: readonly number[]): [number, number] {
  if (linked.length < 2) return [box, linked[0] ?? box];
  const isEndOfLoop = linked[0] < box - 1;
  return linked.length === 3 ? (isEndOfLoop ? [linked[0], linked[1]] : [linked[1], linked[2]]) : [linked[0], linked[1]];
}
