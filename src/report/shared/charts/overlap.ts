import * as Plot from '@observablehq/plot';
import type { Summary } from '../../../study/score/results.js';
import { yearAxis } from './axes.js';
import type { Chart } from './chart.js';
import { COLOURS, colourScale } from './theme.js';

/** One scenario's overlap factors by year. */
export function overlapChart(summary: readonly Summary[]): Chart {
  const rows = summary.filter(({ quantity }) => quantity === 'overlap');
  return {
    title: 'Overlap of tags and fishing',
    subtitle: 'Above 1, tags are caught more often than if fully mixed. Bands hold 95% of replicates',
    legend: [{ label: 'Full mixing', colour: COLOURS.ink, symbol: 'dashed' }],
    plot: {
      x: yearAxis(rows.map(({ year }) => year ?? NaN)),
      y: { label: 'Overlap factor', grid: true, nice: true },
      color: { ...colourScale(rows.map(({ estimator }) => estimator)), legend: true },
      marks: [
        Plot.ruleY([1], { stroke: COLOURS.ink, strokeDasharray: '4 3' }),
        Plot.areaY(rows, { x: 'year', y1: 'ratio_lower', y2: 'ratio_upper', fill: 'estimator', fillOpacity: 0.2 }),
        Plot.line(rows, { x: 'year', y: 'mean_ratio', stroke: 'estimator', marker: 'dot' }),
      ],
    },
  };
}
