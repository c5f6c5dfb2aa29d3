// The two forms that most of a study's charts take: lines with bands, and rows of intervals.
import * as Plot from '@observablehq/plot';
import { extent, group, sum } from 'd3';
import { marginFor } from '../shared/charts/axes.js';
import type { Chart } from '../shared/charts/chart.js';
import { FONT_SIZE, textWidth } from '../shared/charts/heading.js';
import { shortened } from '../shared/charts/labels.js';
import { COLOURS, WHOLE_PAGE } from '../shared/charts/theme.js';

/** A value with its interval. */
export interface Span {
  /** A place on the other axis: a year, a factor's value, or the index of a row. */
  readonly at: number;
  /** Its name in the colour scale. */
  readonly colour: string;
  /** Spans of one colour form one line, unless this divides them. */
  readonly line?: string;
  /** Its title, which may have several lines. */
  readonly panel?: string;
  readonly value: number;
  readonly lower: number;
  readonly upper: number;
  /** A second, narrower interval. */
  readonly inner?: readonly [number, number];
  /** The values of which this is the mean. */
  readonly parts?: readonly number[];
}

/** The labels of a chart's rows, in columns that each have a head. */
export interface Rows {
  readonly heads: readonly string[];
  readonly cells: readonly (readonly string[])[];
}

export interface Measure {
  readonly label: string;
  /** The value that a perfect estimator would have. */
  readonly ideal: number;
  readonly domain?: readonly [number, number];
}

type Colours = Plot.ScaleOptions & { readonly domain: readonly string[] };

export const BIAS: Measure = { label: 'Bias (% of the truth)', ideal: 0 };
export const IDEAL_LINE = { stroke: COLOURS.ink, strokeDasharray: '4 3' } as const;

const PART = { fill: 'colour', fillOpacity: 0.35, r: 1.8 };
const PANEL_HEIGHT = 270;
/** Beyond this many, panels are small and fill the page's width. */
const MOST_LARGE_PANELS = 4;
const SMALL_PANEL_HEIGHT = 150;
const LINE_HEIGHT = 1.2 * FONT_SIZE;
const COLUMN_GAP = 14;
const LEAST_PLOT_WIDTH = 480;
const MOST_BANDED_LINES = 12;
const MOST_DOTS_ON_A_LINE = 12;
/** Lines that are within this share of the axis look like one. */
const CLOSE = 0.025;
const SPAN_HEIGHT = 11;
const ROW_GAP = 13;

export function measureAxis({ label, domain }: Measure): Plot.ScaleOptions {
  return { label, labelArrow: 'none', domain, nice: true, grid: true };
}

/** Lines over `x`, in a titled panel for each `panel`. Where there are too many for bands, they are thin and bare. */
export function bandedLines(spans: readonly Span[], x: Plot.ScaleOptions, y: Measure, color: Colours): Chart['plot'] {
  const panels = [...new Set(spans.map(({ panel }) => panel))];
  const placed = panels.length > 1 ? placeOf(panels) : {};
  const lineOf = ({ panel, colour, line }: Span): string => JSON.stringify([panel, colour, line]);
  const lines = [...group(spans, lineOf).values()];
  const isCrowded = lines.length > MOST_BANDED_LINES * panels.length;
  const dotted = lines.filter(({ length }) => length <= (isCrowded ? 1 : MOST_DOTS_ON_A_LINE)).flat();
  const alone = isCrowded ? [] : lines.filter(({ length }) => length === 1).flat();
  const along = { ...placed, x: 'at', z: lineOf, sort: { channel: 'x' } } as const;
  const weight = isCrowded ? { strokeWidth: 0.8, strokeOpacity: 0.45 } : { strokeWidth: 2 };
  const stroke = { ...along, ...weight, y: 'value', stroke: 'colour' };
  const covering = isCrowded ? [] : coveringLines(lines, y.ideal);
  const titles = panels.length > 1 ? panels.map((panel) => ({ panel })) : [];
  return {
    ...panelFrame(panels),
    x: { inset: 10, labelAnchor: 'center', grid: panels.length > MOST_LARGE_PANELS, ...x },
    y: measureAxis(y),
    color: { legend: true, ...color },
    marks: [
      Plot.areaY(isCrowded ? [] : spans, { ...along, y1: 'lower', y2: 'upper', fill: 'colour', fillOpacity: 0.2 }),
      Plot.ruleX(alone, { ...placed, x: 'at', y1: 'lower', y2: 'upper', stroke: 'colour', strokeWidth: 1.5 }),
      Plot.ruleY([y.ideal], IDEAL_LINE),
      Plot.dot(partsOf(spans), { ...placed, x: ({ span }) => span.at, y: 'value', ...PART }),
      Plot.line(lines.filter((line) => !covering.includes(line)).flat(), stroke),
      Plot.line(covering.flat(), { ...stroke, strokeDasharray: '5 6', strokeLinecap: 'butt' }),
      Plot.dot(dotted, { ...placed, x: 'at', y: 'value', fill: 'colour', r: 2.6 }),
      Plot.text(titles, {
        ...placed,
        text: ({ panel }) => panel.replace(/.+/g, (line: string) => shortened(line, 32)),
        frameAnchor: 'top',
        lineAnchor: 'bottom',
        lineHeight: LINE_HEIGHT / FONT_SIZE,
        dy: -8,
        fontWeight: 'bold',
      }),
    ],
  };
}

/** Those that would hide an earlier line unless they were dashed, as Chapman's often hides Petersen's. */
function coveringLines(lines: readonly Span[][], ideal: number): Span[][] {
  const [lowest = 0, highest = 0] = extent([ideal, ...lines.flat().map(({ value }) => value)]);
  const isOn = (span: Span, line: readonly Span[]): boolean =>
    line.some(
      ({ panel, at, value }) =>
        panel === span.panel && at === span.at && Math.abs(value - span.value) <= CLOSE * (highest - lowest),
    );
  return lines.filter((line, index) => lines.slice(0, index).some((under) => line.every((span) => isOn(span, under))));
}

function partsOf(spans: readonly Span[]): object[] {
  return spans.flatMap((span) => (span.parts ?? []).map((value) => ({ ...span, span, value })));
}

/** Where titles end in a few levels in turn, each column has one of those levels. */
function panelsAcross(panels: readonly (string | undefined)[]): number {
  const { length } = panels;
  const levels = new Set(panels.map((title) => title?.split('\n').at(-1))).size;
  if (length <= MOST_LARGE_PANELS) return length === 4 ? 2 : 3;
  if (levels === 2) return length > 8 ? 4 : 2;
  return levels !== 4 && (length % 3 === 0 || length < 7) ? 3 : 4;
}

function panelFrame(panels: readonly (string | undefined)[]): Chart['plot'] {
  if (panels.length < 2) return { height: 80 + PANEL_HEIGHT };
  const isSmall = panels.length > MOST_LARGE_PANELS;
  const title = 24 + LINE_HEIGHT * (panels[0] ?? '').split('\n').length;
  const step = title + (isSmall ? SMALL_PANEL_HEIGHT : PANEL_HEIGHT - 30);
  return {
    ...(isSmall && WHOLE_PAGE),
    height: Math.round(54 + step * Math.ceil(panels.length / panelsAcross(panels))),
    marginTop: Math.round(title + 12),
    fx: { axis: null, padding: 0.1 },
    fy: { axis: null, paddingInner: title / step, paddingOuter: 0 },
  };
}

function placeOf(panels: readonly (string | undefined)[]): Pick<Plot.MarkOptions, 'fx' | 'fy'> {
  const across = panelsAcross(panels);
  return {
    fx: ({ panel }: Span) => panels.indexOf(panel) % across,
    fy: ({ panel }: Span) => Math.floor(panels.indexOf(panel) / across),
  };
}

/** A row for each label, in which the spans of different colours lie one above another. */
export function intervalRows(
  rows: readonly string[] | Rows,
  spans: readonly Span[],
  x: Measure,
  color: Colours,
): Chart['plot'] {
  const byRow = group(spans, ({ at }) => at);
  const [, deepest = 1] = extent(byRow.values(), ({ length }) => length);
  const rowHeight = ROW_GAP + SPAN_HEIGHT * deepest;
  const y = (span: Span): number => {
    const row = byRow.get(span.at) ?? [];
    return span.at + ((row.indexOf(span) - (row.length - 1) / 2) * SPAN_HEIGHT) / rowHeight;
  };
  const interval = { y, stroke: 'colour' } as const;
  const frame = 'heads' in rows ? headedFrame(rows, rowHeight) : rowFrame(rows, rowHeight);
  const labels: readonly unknown[] = 'heads' in rows ? rows.cells : rows;
  return {
    ...frame,
    x: { ...measureAxis(x), labelAnchor: 'center' },
    color: { legend: true, ...color },
    marks: [
      frame.marks,
      Plot.ruleY(labels.slice(1), { y: (_, row) => row + 0.5, stroke: COLOURS.faint }),
      Plot.ruleX([x.ideal], IDEAL_LINE),
      Plot.dot(partsOf(spans), { y: ({ span }) => y(span), x: 'value', ...PART }),
      Plot.ruleY(spans, { ...interval, x1: 'lower', x2: 'upper', strokeWidth: 1.5 }),
      Plot.ruleY(spans, { ...interval, x1: ({ inner }) => inner?.[0], x2: ({ inner }) => inner?.[1], strokeWidth: 5 }),
      Plot.dot(spans, { y, x: 'value', fill: 'colour', stroke: 'white', strokeWidth: 1, r: 4 }),
    ],
  };
}

/** The labels stand to the left of the plot as a table. A head takes a line for each word. */
function headedFrame({ heads, cells }: Rows, rowHeight: number): Chart['plot'] {
  const columns = heads.map((head, column) => {
    const words = shortened(head).split(' ');
    const levels = cells.map((row) => shortened(row[column], heads.length > 2 ? 28 : 44));
    const width = Math.max(...words.map((word) => 1.08 * textWidth(word)), ...levels.map((level) => textWidth(level)));
    return { words, levels, width: Math.ceil(width) + COLUMN_GAP };
  });
  const marginLeft = 12 + sum(columns, ({ width }) => width);
  const marginTop = Math.ceil(10 + LINE_HEIGHT * Math.max(...columns.map(({ words }) => words.length)));
  const marks = columns.flatMap(({ words, levels }, column) => {
    const place = {
      dx: 8 - marginLeft + sum(columns.slice(0, column), ({ width }) => width),
      textAnchor: 'start',
    } as const;
    const above = {
      frameAnchor: 'top-left',
      lineAnchor: 'bottom',
      lineHeight: LINE_HEIGHT / FONT_SIZE,
      dy: -4,
    } as const;
    return [
      Plot.text([words.join('\n')], { ...place, ...above, fontWeight: 'bold' }),
      Plot.text(levels, { ...place, frameAnchor: 'left', y: (_, row) => row, text: (level) => level }),
    ];
  });
  return {
    width: Math.max(720, marginLeft + LEAST_PLOT_WIDTH),
    height: 42 + marginTop + rowHeight * cells.length,
    marginTop,
    marginLeft,
    y: { type: 'linear', domain: [cells.length - 0.5, -0.5], axis: null },
    marks,
  };
}

/** Rows are numbered, so that two whose labels are shortened alike stay apart. */
export function rowFrame(labels: readonly string[], rowHeight: number): Chart['plot'] {
  const names = labels.map((label) => shortened(label));
  return {
    height: 52 + rowHeight * labels.length,
    marginTop: 10,
    marginLeft: marginFor(names),
    y: {
      type: 'linear',
      domain: [labels.length - 0.5, -0.5],
      label: null,
      ticks: labels.map((_, row) => row),
      tickFormat: (row: number) => names[row],
      tickSize: 0,
    },
  };
}
