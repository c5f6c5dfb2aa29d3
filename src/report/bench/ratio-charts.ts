// The spread of estimate over truth.
import * as Plot from '@observablehq/plot';
import { max, min, range, sum } from 'd3';
import { clamp } from '../../statistics/scalars.js';
import type { Distribution, StudyResults, Summary } from '../../study/score/results.js';
import type { Chart } from '../shared/charts/chart.js';
import { COLOURS } from '../shared/charts/theme.js';
import type { Colours } from './bias-charts.js';
import { scenarioRows } from './factor-names.js';
import { IDEAL_LINE, type Measure, type Span, bandedLines, intervalRows, measureAxis, rowFrame } from './marks.js';

/** A series that has usable replicates. */
export interface Spread {
  readonly summary: Summary;
  readonly distribution: Distribution;
}

/** A row of the chart of distributions. */
interface Ridge {
  readonly label: string;
  readonly estimator: string;
  readonly spread?: Spread;
  /** Another run's, drawn as an outline. */
  readonly pinned?: Spread;
}

export const MOST_ROWS = 24;

const RATIO: Measure = { label: 'Estimate ÷ truth', ideal: 1 };
/** Within a row that is 1 high, with 0 at its middle and the positive side down. */
const BASELINE = 0.3;
const PEAK_HEIGHT = 0.72;

/** Each series' histogram, scaled to one height, over a line that spans 95% of its replicates. */
export function ratioRidges(ridges: readonly Ridge[], colours: Colours, title: string, rowHeight = 62): Chart {
  const rowsOf = (kind: 'spread' | 'pinned'): (Spread & { row: number; colour: string })[] =>
    ridges.flatMap((ridge, row) => (ridge[kind] ? { ...ridge[kind], row, colour: ridge.estimator } : []));
  const [current, pinned] = [rowsOf('spread'), rowsOf('pinned')];
  const outlines = (rows: typeof current): object[] =>
    rows.flatMap(({ distribution, row, colour }) =>
      outlineOf(distribution).map(([x, height]) => ({ x, row, colour, y: row + BASELINE - PEAK_HEIGHT * height })),
    );
  const shown = [...current, ...pinned];
  const ends = shown.flatMap(({ distribution: { histogram }, summary }) => [
    histogram.from,
    histogram.to,
    summary.mean_ratio,
  ]);
  const [lowest = 1, highest = 1] = [min([1, ...ends]), max([1, ...ends])];
  const room = 0.05 * (highest - lowest) || 0.1;
  const base = ({ row }: { row: number }): number => row + BASELINE;
  const mean = { x: ({ summary }: Spread) => summary.mean_ratio, y: base, r: 4 };
  return {
    title,
    legend: [
      { label: 'Truth', colour: COLOURS.ink, symbol: 'dashed' },
      { label: 'Mean', colour: COLOURS.ink, symbol: 'dot' },
      { label: '95% of replicates', colour: COLOURS.ink, symbol: 'line' },
      ...(pinned.length > 0 ? [{ label: 'Pinned run', colour: COLOURS.muted, opacity: 0.35 }] : []),
    ],
    plot: {
      ...rowFrame(
        ridges.map(({ label }) => label),
        rowHeight,
      ),
      x: {
        ...measureAxis(RATIO),
        nice: false,
        domain: [Math.max(Math.min(0, lowest), lowest - room), highest + room],
        labelAnchor: 'center',
      },
      color: colours,
      marks: [
        Plot.ruleY(ridges, { y: (_, row) => base({ row }), stroke: COLOURS.faint }),
        Plot.areaY(outlines(pinned), { x: 'x', y1: base, y2: 'y', z: 'row', fill: COLOURS.muted, fillOpacity: 0.25 }),
        Plot.areaY(outlines(current), { x: 'x', y1: base, y2: 'y', z: 'row', fill: 'colour', fillOpacity: 0.7 }),
        Plot.line(outlines(pinned), { x: 'x', y: 'y', z: 'row', stroke: COLOURS.muted, strokeWidth: 1 }),
        Plot.line(outlines(current), { x: 'x', y: 'y', z: 'row', stroke: 'colour', strokeWidth: 1.2 }),
        Plot.ruleX([RATIO.ideal], IDEAL_LINE),
        Plot.ruleY(current, {
          y: base,
          x1: ({ summary }) => summary.ratio_lower,
          x2: ({ summary }) => summary.ratio_upper,
          stroke: COLOURS.ink,
          strokeWidth: 2,
        }),
        Plot.dot(pinned, { ...mean, fill: 'white', stroke: COLOURS.muted }),
        Plot.dot(current, { ...mean, fill: COLOURS.ink, stroke: 'white', strokeWidth: 1 }),
      ],
    },
  };
}

/** The corners of a histogram whose tallest bar is 1. Few replicates get wider bars; equal ones, a spike. */
function outlineOf({ histogram: { from, to, counts: narrow } }: Distribution): [x: number, height: number][] {
  const merged = [1, 2, 4].find((bins) => narrow.length / bins <= 1.3 * Math.sqrt(sum(narrow))) ?? 4;
  const counts = range(0, narrow.length, merged).map((bin) => sum(narrow.slice(bin, bin + merged)));
  const tallest = max(counts) || 1;
  const edge = (bin: number): number => from + (to - from) * Math.min(1, (bin * merged) / narrow.length);
  const tops = counts.flatMap((count, bin): [number, number][] => [
    [edge(bin), count / tallest],
    [edge(bin + 1), count / tallest],
  ]);
  return [[from, 0], ...tops, [to, 0]];
}

/** Each scenario's median ratio, within its middle 50% and 95%: in named rows, or by number where there are many. */
export function ratiosByScenario(
  { scenarios, factors }: StudyResults,
  spreads: readonly Spread[],
  colours: Colours,
  target: string,
): Chart {
  const spans = spreads.map(({ summary, distribution: { quantiles } }): Span => {
    const quantile = (share: number): number => quantiles[Math.round(share * (quantiles.length - 1))];
    return {
      at: scenarios.findIndex(({ name }) => name === summary.scenario),
      colour: summary.estimator,
      value: summary.median_ratio,
      lower: summary.ratio_lower,
      upper: summary.ratio_upper,
      inner: [quantile(0.25), quantile(0.75)],
    };
  });
  const title = `Estimates of ${target} against the truth`;
  const subtitle = 'The median, within the middle 50% and 95% of replicates';
  if (scenarios.length <= MOST_ROWS) {
    const plot = intervalRows(scenarioRows({ scenarios, factors }), spans, RATIO, colours);
    return { title, subtitle, plot };
  }

  const column = { x: ({ at }: Span) => at + 1, fy: 'colour', stroke: 'colour' };
  const strokeWidth = clamp(420 / scenarios.length, 0.5, 6);
  return {
    title,
    subtitle,
    plot: {
      ...bandedLines([], { label: 'Scenario, as numbered in the table', labelArrow: 'none' }, RATIO, colours),
      height: 80 + 170 * colours.domain.length,
      fy: { axis: null, domain: colours.domain, padding: 0.12 },
      marks: [
        Plot.ruleX(spans, { ...column, y1: 'lower', y2: 'upper', strokeWidth, strokeOpacity: 0.35 }),
        Plot.ruleX(spans, { ...column, y1: ({ inner }) => inner[0], y2: ({ inner }) => inner[1], strokeWidth }),
        Plot.ruleY([RATIO.ideal], IDEAL_LINE),
        Plot.dot(spans, { x: column.x, fy: 'colour', y: 'value', fill: COLOURS.ink, r: 0.5 + strokeWidth / 4 }),
      ],
    },
  };
}
