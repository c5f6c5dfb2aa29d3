import * as Plot from '@observablehq/plot';
import type { EstimateRow } from '../../assess/assessment.js';
import { yearAxis } from '../../report/shared/charts/axes.js';
import type { Chart } from '../../report/shared/charts/chart.js';
import { COLOURS } from '../../report/shared/charts/theme.js';
import { fixed } from '../../report/shared/numbers.js';
import { PRINTED, RECENT_YEARS, STANDARD_ERRORS, TABLE_5 } from './published.js';

const { blue, ink, muted, vermilion } = COLOURS;

/** Biomass by year with the report's symmetric intervals, and the two geometric means. */
export function figure6(
  rows: readonly EstimateRow[],
  lastYear: number,
  means: { readonly recent: number; readonly longTerm: number },
): Chart {
  const years = [...TABLE_5, ...rows].map(({ year }) => Number(year));
  const beside = (ours: number, printed: number): string => `${fixed(ours)} t (printed ${fixed(printed)} t)`;
  return {
    title: 'Antarctic toothfish in Subarea 48.4: Chapman estimates of biomass',
    subtitle: `After Figure 6 of Earl, Riley and Marsh (2022). Bars are ${STANDARD_ERRORS} standard errors either way.`,
    legend: [
      { label: 'Computed', colour: blue, symbol: 'dot' },
      { label: 'Printed in Table 5', colour: ink, symbol: 'ring' },
      { label: `Five-year mean, ${beside(means.recent, PRINTED.recentMean)}`, colour: vermilion, symbol: 'line' },
      { label: `Mean of all years, ${beside(means.longTerm, PRINTED.longTermMean)}`, colour: muted, symbol: 'dashed' },
    ],
    plot: {
      height: 400,
      x: { ...yearAxis(years), inset: 20 },
      y: { label: 'Biomass (t)', labelArrow: 'none', grid: true, nice: true },
      marks: [
        Plot.ruleY([0]),
        Plot.ruleY([means.longTerm], { stroke: muted, strokeDasharray: '4 3', strokeWidth: 1.5 }),
        Plot.ruleY([means.recent], {
          x1: lastYear - RECENT_YEARS + 1,
          x2: lastYear,
          stroke: vermilion,
          strokeWidth: 2,
        }),
        Plot.ruleX(rows, {
          x: 'year',
          y1: ({ estimate, se }) => estimate - STANDARD_ERRORS * se,
          y2: ({ estimate, se }) => estimate + STANDARD_ERRORS * se,
          stroke: blue,
          strokeWidth: 1.5,
        }),
        Plot.dot(rows, { x: 'year', y: 'estimate', fill: blue, r: 3.5 }),
        Plot.dot(TABLE_5, { x: 'year', y: 'biomass', stroke: ink, strokeWidth: 1, r: 6 }),
      ],
    },
  };
}
