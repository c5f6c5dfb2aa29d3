import * as Plot from '@observablehq/plot';
import { extent, interpolateYlGnBu, least, max, mean, range, tickStep } from 'd3';
import type { Chart } from '../charts/chart.js';
import { textWidth } from '../charts/heading.js';
import { shortened } from '../charts/labels.js';
import { COLOURS } from '../charts/theme.js';
import { significant } from '../numbers.js';
import type { BoxLayout, PlacedBox } from './layout.js';
import { type Drawing, unrolled } from './unrolled.js';

interface BoxMapOptions {
  readonly title: string;
  readonly subtitle?: string;
  /** What the values are, with their unit. */
  readonly label: string;
  /** The value of the darkest colour, for maps that are to be compared. By default, the largest. */
  readonly most?: number;
  /** By box, for a map of one year. By default, those that are closed in any. */
  readonly closed?: readonly boolean[];
  readonly width?: number;
  readonly mostHeight?: number;
}

/** The class of the group that holds one element for each box, in order. */
export const BOXES_CLASS = 'boxes';

const SIDE_PIXELS = { least: 8, most: 34 };
/** A box's side, over the distance to its neighbour. */
const SIDE = 0.84;
const MOST_CELL_PIXELS = 80;
const LABEL_SIZE = 11;
const LONGEST_LABEL = 14;
/** Labels along the chain are about this far apart. */
const LABEL_PIXELS = 90;
const AXIS_MARGINS = { marginLeft: 52, marginRight: 24, marginBottom: 26 };

/** The boxes, each coloured by its value: white for none, then from yellow to dark blue. */
export function boxMap(layout: BoxLayout, values: readonly number[], options: BoxMapOptions): Chart {
  const { title, subtitle, label, most = max(values), width = 720, mostHeight = 0.6 * width } = options;
  const { boxes, axes, degrees = { x: 1, y: 1 } } = layout;
  const { under, over, pixels, ...frame } = axes
    ? unrolled(layout, axes, width, mostHeight)
    : fromAbove(layout, width, mostHeight);
  const side = Math.max(SIDE_PIXELS.least, SIDE * pixels);
  const at = placesIn(layout);
  const paint = {
    className: BOXES_CLASS,
    fill: values.map((value) => value || 0),
    stroke: COLOURS.muted,
    strokeWidth: Math.min(0.8, pixels / 24),
    title: ({ name }: PlacedBox, box: number) => `Box ${name}: ${significant(values[box], 3)}`,
  };
  const edge = (axis: 'x' | 'y', half: number) => (box: PlacedBox) =>
    (box[axis] + half * (box.size?.[axis] ?? 1)) * degrees[axis];
  const closed = boxes.filter(({ isClosed }, box) => options.closed?.[box] ?? isClosed);
  return {
    title,
    subtitle,
    legend: boxes.some(({ isClosed }) => isClosed)
      ? [{ label: options.closed ? 'Closed' : 'Closed in some years', colour: COLOURS.vermilion, symbol: 'dot' }]
      : [],
    plot: {
      ...frame,
      width,
      color: {
        type: 'linear',
        domain: [0, most || 1],
        clamp: true,
        interpolate: (share: number) => (share === 0 ? 'white' : interpolateYlGnBu(0.06 + 0.94 * share)),
        label,
        legend: true,
      },
      marks: [
        under,
        layout.kind === 'chain'
          ? Plot.dot(boxes, {
              ...at,
              ...paint,
              symbol: 'square',
              r: side / Math.sqrt(Math.PI),
              rotate: ({ heading }: PlacedBox) => (-heading * 180) / Math.PI,
            })
          : Plot.rect(boxes, {
              ...paint,
              x1: edge('x', -0.5),
              x2: edge('x', 0.5),
              y1: edge('y', -0.5),
              y2: edge('y', 0.5),
            }),
        closed.length > 0
          ? Plot.dot(closed, {
              ...at,
              r: Math.max(1.8, Math.min(4, pixels / 5)),
              fill: COLOURS.vermilion,
              stroke: 'white',
              strokeWidth: 0.6,
            })
          : null,
        over,
      ],
    },
  };
}

function placesIn({ degrees = { x: 1, y: 1 } }: BoxLayout): Record<'x' | 'y', (box: PlacedBox) => number> {
  return { x: (box) => box.x * degrees.x, y: (box) => box.y * degrees.y };
}

/** A chain or cells, at one scale on both axes. */
function fromAbove(layout: BoxLayout, width: number, mostHeight: number): Drawing {
  const { boxes, links, junctions, degrees } = layout;
  const { pixels, x, y, ...frame } = fitted(layout, width, mostHeight);
  const side = Math.max(SIDE_PIXELS.least, SIDE * pixels);
  const at = placesIn(layout);
  const link = (pairs: BoxLayout['links'], stroke: string, strokeWidth: number): Plot.Markish =>
    Plot.link(pairs, {
      x1: ([from]) => at.x(boxes[from]),
      y1: ([from]) => at.y(boxes[from]),
      x2: ([, to]) => at.x(boxes[to]),
      y2: ([, to]) => at.y(boxes[to]),
      stroke,
      strokeWidth,
    });
  const text = { ...at, text: 'name', fontSize: LABEL_SIZE };
  const fits = ({ name, size = { x: 1, y: 1 } }: PlacedBox): boolean =>
    textWidth(name, LABEL_SIZE) < size.x * pixels && 2.6 * LABEL_SIZE < size.y * pixels;
  return {
    ...frame,
    pixels,
    x: { domain: x, label: null, ...(degrees ? graticule(width, 'EW') : { axis: null }) },
    y: { domain: y, label: null, ...(degrees ? graticule(frame.height, 'NS') : { axis: null }) },
    under: [
      link(links, COLOURS.muted, Math.min(2, side / 4)),
      link(junctions, COLOURS.vermilion, Math.min(3, side / 3)),
    ],
    over:
      layout.kind === 'chain'
        ? Plot.text(labels(layout, pixels, side), { ...text, fill: COLOURS.muted })
        : Plot.text(boxes.every(fits) ? boxes : [], {
            ...text,
            dy: -9,
            fill: COLOURS.ink,
            stroke: 'white',
            strokeWidth: 2.5,
          }),
  };
}

interface Frame {
  /** For each unit of the layout. */
  readonly pixels: number;
  readonly x: number[];
  readonly y: number[];
  readonly height: number;
  readonly marginTop: number;
  readonly marginRight: number;
  readonly marginBottom: number;
  readonly marginLeft: number;
}

/** The largest drawing that fits, with room around it for labels, at one scale on both axes. */
function fitted({ kind, boxes, degrees }: BoxLayout, width: number, mostHeight: number): Frame {
  const [[left = 0, right = 0], [bottom = 0, top = 0]] = [extent(boxes, (b) => b.x), extent(boxes, (b) => b.y)];
  const { marginLeft = 0, marginRight = 0, marginBottom = 0 } = degrees ? AXIS_MARGINS : {};
  const labelWidth = max(boxes, ({ name }) => textWidth(shortened(name, LONGEST_LABEL), LABEL_SIZE)) ?? 0;
  const [roomAcross, roomUp] = kind === 'chain' ? [2 * labelWidth + 20, 2 * LABEL_SIZE + 20] : [12, 12];
  const pixels = Math.min(
    kind === 'chain' ? SIDE_PIXELS.most / SIDE : MOST_CELL_PIXELS,
    (width - marginLeft - marginRight - roomAcross) / (right - left + 1),
    (mostHeight - marginBottom - roomUp) / (top - bottom + 1),
  );
  const innerHeight = Math.ceil((top - bottom + 1) * pixels + roomUp);
  const about = (centre: number, length: number, scale = 1): number[] =>
    [-0.5, 0.5].map((half) => scale * (centre + (half * length) / pixels));
  return {
    pixels,
    x: about((left + right) / 2, width - marginLeft - marginRight, degrees?.x),
    y: about((bottom + top) / 2, innerHeight, degrees?.y),
    height: innerHeight + marginBottom,
    marginTop: 0,
    marginRight,
    marginBottom,
    marginLeft,
  };
}

function graticule(pixels: number, [positive, negative]: string): Plot.ScaleOptions {
  const tickFormat = (degrees: number): string => {
    const wrapped = Number((degrees - 360 * Math.round(degrees / 360)).toFixed(4));
    return `${Math.abs(wrapped)}°${wrapped % 180 === 0 ? '' : wrapped > 0 ? positive : negative}`;
  };
  return { grid: true, ticks: Math.max(2, pixels / 110), tickSize: 0, tickFormat };
}

/** The names of the chain's ends, of junctions and of evenly spaced boxes, each where it covers nothing else. */
function labels({ boxes, junctions }: BoxLayout, pixels: number, side: number): PlacedBox[] {
  const every = Math.max(1, tickStep(0, LABEL_PIXELS / pixels, 1));
  const wanted = [
    0,
    boxes.length - 1,
    ...junctions.flat(),
    ...range(every - 1, boxes.length, boxes.length <= 20 ? 1 : every),
  ];
  const placed: (PlacedBox & { halfWidth: number })[] = [];
  for (const box of new Set(wanted)) {
    const name = shortened(boxes[box].name, LONGEST_LABEL);
    const halfWidth = textWidth(name, LABEL_SIZE) / 2 / pixels;
    const [halfHeight, halfSide] = [LABEL_SIZE / 2 / pixels, side / 2 / pixels];
    const isClear = ({ x, y }: PlacedBox): boolean =>
      boxes.every((b) => Math.abs(b.x - x) > halfWidth + halfSide || Math.abs(b.y - y) > halfHeight + halfSide) &&
      placed.every((b) => Math.abs(b.x - x) > 1.3 * (halfWidth + b.halfWidth) || Math.abs(b.y - y) > 2.4 * halfHeight);
    const sides = [1, -1].map((sign) => {
      const [across, up] = [-sign * Math.sin(boxes[box].heading), sign * Math.cos(boxes[box].heading)];
      const reach = halfSide + 4 / pixels + Math.abs(across) * halfWidth + Math.abs(up) * halfHeight;
      return {
        ...boxes[box],
        name,
        halfWidth,
        x: boxes[box].x + 1.1 * reach * across,
        y: boxes[box].y + 1.1 * reach * up,
      };
    });
    // The outer side of a bend is the farther from the boxes round about. On a straight, the upper side wins.
    const near = boxes.slice(Math.max(0, box - 3), box + 4);
    const [centreX = 0, centreY = 0] = [mean(near, (b) => b.x), mean(near, (b) => b.y)];
    const outer = least(sides.filter(isClear), ({ x, y }) => -Math.hypot(x - centreX, y - centreY) - y / 8);
    if (outer) placed.push(outer);
  }
  return placed;
}
