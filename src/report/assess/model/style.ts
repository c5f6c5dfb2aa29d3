// What the charts of an integrated model have in common.
import * as Plot from '@observablehq/plot';
import { yearAxis } from '../../shared/charts/axes.js';
import type { Chart, LegendKey } from '../../shared/charts/chart.js';
import { COLOURS, WHOLE_PAGE } from '../../shared/charts/theme.js';

export const OBSERVED_AND_FITTED: readonly LegendKey[] = [
  { label: 'Observed', colour: COLOURS.ink, symbol: 'dot' },
  { label: 'Fitted', colour: COLOURS.blue, symbol: 'line' },
];

const PANELS = { across: 5, height: 110 };
/** A residual of this size has a bubble of this radius in every chart. Larger ones are drawn no larger. */
const BUBBLE = { residual: 4, radius: 8 };

export function valueAxis(label: string | null): Plot.ScaleOptions {
  return { label, labelArrow: 'none', grid: true, nice: true };
}

/** Years along half a page, clear of both edges. */
export function narrowYears(years: readonly number[], label?: string): Plot.ScaleOptions {
  const axis = yearAxis(years, label);
  const domain = [years.reduce((a, b) => Math.min(a, b)) - 0.7, years.reduce((a, b) => Math.max(a, b)) + 0.7];
  return { ...axis, ticks: Math.min(6, Number(axis.ticks) + 1), domain };
}

/** Small panels in rows, one for each name. Marks take `facets`, and their rows need a `panel`, the name's index. */
export function panels(names: readonly string[]): {
  facets: Plot.MarkOptions;
  plot: Chart['plot'];
  marks: Plot.Markish[];
} {
  const facets = {
    fx: ({ panel }: { panel: number }) => panel % PANELS.across,
    fy: ({ panel }: { panel: number }) => Math.floor(panel / PANELS.across),
  };
  const labels = names.map((name, panel) => ({ name, panel }));
  const height = 80 + PANELS.height * Math.max(1.5, Math.ceil(names.length / PANELS.across));
  return {
    facets,
    plot: { ...WHOLE_PAGE, height, fx: { axis: null, padding: 0.12 }, fy: { axis: null, padding: 0.16 } },
    marks: [
      Plot.ruleY(labels, { ...facets, y: 0, stroke: COLOURS.muted }),
      Plot.text(labels, { ...facets, text: 'name', frameAnchor: 'top-right', dx: -4, dy: 3, fontWeight: 'bold' }),
    ],
  };
}

/** With a point at each value, since there may be only one. */
export function fittedLine(rows: Plot.Data, place: Plot.LineOptions & Plot.DotOptions): Plot.Markish[] {
  return [
    Plot.line(rows, {
      ...place,
      y: 'expected',
      stroke: COLOURS.blue,
      strokeWidth: 2,
      sort: place.x as Plot.ChannelValue,
    }),
    Plot.dot(rows, { ...place, y: 'expected', fill: COLOURS.blue, r: 2 }),
  ];
}

export const BUBBLE_LEGEND: readonly LegendKey[] = [
  { label: 'More than fitted', colour: COLOURS.blue, symbol: 'dot' },
  { label: 'Fewer', colour: COLOURS.vermilion, symbol: 'ring' },
];

export function bubbleSubtitle(rows: readonly { residual: number }[]): string {
  const largest = rows.reduce((most, { residual }) => Math.max(most, Math.abs(residual)), 0);
  return `Area shows size, up to ${BUBBLE.residual}; the largest is ${largest.toFixed(1)}`;
}

/** Residuals as bubbles. The chart's `r` scale must be the identity. */
export function bubbles(rows: readonly { residual: number }[], place: Plot.DotOptions): Plot.Markish[] {
  const r = ({ residual }: { residual: number }): number =>
    BUBBLE.radius * Math.sqrt(Math.min(1, Math.abs(residual) / BUBBLE.residual));
  const [above, below] = [1, -1].map((sign) => rows.filter(({ residual }) => sign * residual > 0));
  return [
    Plot.dot(above, { ...place, r, fill: COLOURS.blue, fillOpacity: 0.7 }),
    Plot.dot(below, { ...place, r, stroke: COLOURS.vermilion, strokeWidth: 1 }),
  ];
}
