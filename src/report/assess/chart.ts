import * as Plot from '@observablehq/plot';
import type { EstimateRow } from '../../assess/assessment.js';
import { marginFor, yearAxis } from '../shared/charts/axes.js';
import type { Chart } from '../shared/charts/chart.js';
import { COLOURS, colourScale } from '../shared/charts/theme.js';
import { fixed } from '../shared/numbers.js';
import { SIZE_OVERLAP_NOTE } from '../shared/phrases.js';

/** The share of a year over which the estimators are spread, so that their intervals do not overlap. */
const SPREAD = 0.5;
/** An interval may reach this many times the largest usable estimate before it is cut off. */
const HEADROOM = 3;

/** One quantity by year, with its 95% intervals. */
export function estimatesChart(name: string, title: string, estimates: readonly EstimateRow[]): Chart {
  const color = colourScale(estimates.map(({ estimator }) => estimator));
  const offset = (estimator: string): number =>
    SPREAD * ((color.domain.indexOf(estimator) + 0.5) / color.domain.length - 0.5);
  const points = estimates.flatMap((row) =>
    row.year !== null && Number.isFinite(row.estimate) ? [{ ...row, x: row.year + offset(row.estimator) }] : [],
  );
  const usable = points.filter(({ status }) => status === 'ok');
  const flagged = points.filter(({ status }) => status !== 'ok');
  const largest = (values: readonly number[]): number =>
    values.reduce((most, value) => (value > most ? value : most), 0);
  const ceiling = HEADROOM * largest(usable.map(({ estimate }) => estimate));
  const cutOff = usable.filter(({ upper }) => upper > ceiling);
  const isSizeOverlap = estimates[0].quantity === 'size_overlap';
  const top = largest([
    isSizeOverlap ? 100 : 0,
    ...points.map(({ estimate }) => estimate),
    ...usable.map(({ upper }) => Math.min(upper, ceiling)),
  ]);
  const years = estimates.flatMap(({ year }) => year ?? []);

  return {
    title: name,
    subtitle: isSizeOverlap
      ? SIZE_OVERLAP_NOTE
      : `Estimates with 95% intervals${cutOff.length > 0 ? '; a triangle marks one that goes higher' : ''}`,
    legend: flagged.length > 0 ? [{ label: 'not usable: see its status', colour: COLOURS.muted, symbol: 'ring' }] : [],
    plot: {
      marginLeft: Math.max(60, marginFor([fixed(top)])),
      x: { ...yearAxis(years), domain: [Math.min(...years) - 0.5, Math.max(...years) + 0.5] },
      y: { label: title, labelArrow: 'none', domain: [0, top], nice: true, grid: true },
      color: { ...color, legend: !isSizeOverlap },
      marks: [
        Plot.ruleY([0]),
        Plot.ruleX(usable, {
          x: 'x',
          y1: ({ lower }) => Math.max(0, lower),
          y2: ({ upper }) => Math.min(upper, ceiling),
          stroke: 'estimator',
          strokeWidth: 1.5,
        }),
        Plot.dot(cutOff, { x: 'x', y: () => ceiling, fill: 'estimator', symbol: 'triangle', r: 3 }),
        Plot.dot(usable, { x: 'x', y: 'estimate', fill: 'estimator', r: 3.5 }),
        Plot.dot(flagged, { x: 'x', y: 'estimate', stroke: 'estimator', r: 3.5 }),
      ],
    },
  };
}
