// The title and legend of a chart, as SVG. Node cannot measure text, so widths are estimated.
import type { Scale } from '@observablehq/plot';
import { significant } from '../numbers.js';
import type { Chart, LegendKey } from './chart.js';
import { COLOURS } from './theme.js';

export interface Shape {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly text?: string;
}

/** Shapes to stack, with y measured from the top of the row. */
interface Row {
  readonly height: number;
  readonly shapes: readonly Shape[];
}

export const FONT_SIZE = 12;
const TITLE_SIZE = 15;
const INSET = 8;
const LEGEND_HEIGHT = 20;
const SYMBOL_WIDTH = 18;
const RAMP = { steps: 48, stepWidth: 3 };

/** A little more than the width of ordinary text in the theme's font. */
export function textWidth(text: string, size = FONT_SIZE): number {
  const narrow = text.match(/[ .,:;'()fijlrtI-]/g)?.length ?? 0;
  const wide = text.match(/[A-HJ-Zmw%]/g)?.length ?? 0;
  return size * (0.58 * text.length - 0.26 * narrow + 0.18 * wide);
}

export function headingRows({ title, subtitle, legend = [], plot }: Chart, width: number, colour?: Scale): Row[] {
  const scale = plot.color?.legend ? colour : undefined;
  const discrete = scale?.type === 'ordinal';
  const scaleKeys = discrete
    ? [...(scale.domain ?? [])].map((value) => ({ label: String(value), colour: String(scale.apply(value)) }))
    : [];
  return [
    ...textRows(title, width, TITLE_SIZE, { 'font-weight': 'bold' }),
    ...textRows(subtitle ?? '', width, FONT_SIZE, { fill: COLOURS.muted }),
    ...keyRows([...scaleKeys, ...legend], width),
    ...(scale && !discrete ? [rampRow(scale, plot.color?.label ?? '')] : []),
  ];
}

function textRows(text: string, width: number, size: number, style: Shape['attributes']): Row[] {
  const words = text.split(/\s+/).filter(Boolean);
  return wrap(words, (word) => textWidth(`${word} `, size) * (size === TITLE_SIZE ? 1.06 : 1), width).map((line) => ({
    height: size + 5,
    shapes: [{ tag: 'text', attributes: { x: INSET, y: size, 'font-size': size, ...style }, text: line.join(' ') }],
  }));
}

function keyRows(keys: readonly LegendKey[], width: number): Row[] {
  const keyWidth = ({ label }: LegendKey): number => SYMBOL_WIDTH + textWidth(label) + 18;
  return wrap(keys, keyWidth, width).map((line) => {
    let x = INSET;
    const shapes = line.flatMap((key) => {
      const left = x;
      x += keyWidth(key);
      return [symbolOf(key, left), legendText(key.label, left + SYMBOL_WIDTH + 4)];
    });
    return { height: LEGEND_HEIGHT, shapes };
  });
}

function symbolOf({ symbol = 'square', colour, opacity = 1 }: LegendKey, x: number): Shape {
  const y = 11;
  if (symbol === 'square') {
    return { tag: 'rect', attributes: { x: x + 3, y: y - 6, width: 12, height: 12, fill: colour, opacity } };
  }
  if (symbol === 'dot' || symbol === 'ring') {
    const fill = symbol === 'dot' ? colour : 'none';
    return { tag: 'circle', attributes: { cx: x + SYMBOL_WIDTH / 2, cy: y, r: 3.5, fill, stroke: colour, opacity } };
  }
  const stroke = { stroke: colour, 'stroke-width': 2, 'stroke-dasharray': symbol === 'dashed' ? '4 3' : 'none' };
  return { tag: 'line', attributes: { x1: x, x2: x + SYMBOL_WIDTH, y1: y, y2: y, ...stroke, opacity } };
}

/** Drawn in steps, since a gradient needs an id that could clash with another chart's on the same page. */
function rampRow(scale: Scale, label: string): Row {
  const domain = [...(scale.domain ?? [])].map(Number);
  const [low, high] = [domain[0], domain[domain.length - 1]];
  const valueAt = (share: number): number =>
    scale.type === 'log' ? low * (high / low) ** share : low + (high - low) * share;
  const before = `${label}${label && ':'} ${significant(low, 3)}`.trim();
  const left = INSET + textWidth(before) + 6;
  const steps = Array.from({ length: RAMP.steps }, (_, step): Shape => {
    const fill = String(scale.apply(valueAt(step / (RAMP.steps - 1))));
    return { tag: 'rect', attributes: { x: left + step * RAMP.stepWidth, y: 5, width: 4, height: 12, fill } };
  });
  const after = legendText(significant(high, 3), left + RAMP.steps * RAMP.stepWidth + 6);
  return { height: LEGEND_HEIGHT, shapes: [legendText(before, INSET), ...steps, after] };
}

function legendText(text: string, x: number): Shape {
  return { tag: 'text', attributes: { x, y: 15 }, text };
}

function wrap<Item>(items: readonly Item[], widthOf: (item: Item) => number, width: number): Item[][] {
  const lines: Item[][] = [];
  let used = Infinity;
  for (const item of items) {
    if (used + widthOf(item) > width - INSET) {
      lines.push([]);
      used = 0;
    }
    lines[lines.length - 1].push(item);
    used += widthOf(item);
  }
  return lines;
}
