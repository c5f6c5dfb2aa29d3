import * as Plot from '@observablehq/plot';
import type { Variable } from '../../../estimate/integrated/analyses/posterior/mcmc.js';
import type { Projection } from '../../../manage/projection.js';
import { yearAxis } from '../../shared/charts/axes.js';
import type { Chart } from '../../shared/charts/chart.js';
import { BAND_OPACITY, COLOURS, HALF_PAGE, colourScale } from '../../shared/charts/theme.js';
import { fixed, percent, significant } from '../../shared/numbers.js';

const { blue, ink, muted, vermilion } = COLOURS;
const DASHED = { strokeDasharray: '4 3', strokeWidth: 1.5 };
const MOST_TRACE_POINTS = 4000;

export function densityChart({ traces, summary: { median, lower, upper } }: Variable, label: string): Chart {
  return {
    title: `Posterior of ${label}`,
    subtitle: `Median ${significant(median, 3)}; 95% interval ${significant(lower, 3)} to ${significant(upper, 3)}`,
    plot: {
      ...HALF_PAGE,
      x: { label, labelArrow: 'none', ticks: 5 },
      y: { label: 'Draws', labelArrow: 'none', grid: true },
      marks: [
        Plot.rectY(traces.flat(), { ...Plot.binX({ y: 'count' }, { thresholds: 40 }), fill: blue }),
        Plot.ruleX([median], { strokeWidth: 1.5 }),
        Plot.ruleX([lower, upper], DASHED),
        Plot.ruleY([0]),
      ],
    },
  };
}

export function traceChart({ traces, summary }: Variable, label: string): Chart {
  const every = Math.ceil((traces.length * traces[0].length) / MOST_TRACE_POINTS);
  const points = traces.flatMap((trace, chain) =>
    trace.flatMap((value, draw) => (draw % every === 0 ? [{ chain: `${chain + 1}`, draw: draw + 1, value }] : [])),
  );
  return {
    title: `Chains of ${label}`,
    subtitle: `A colour for each. R-hat ${fixed(summary.r_hat, 3)}; ${fixed(summary.ess_bulk)} effective draws`,
    plot: {
      ...HALF_PAGE,
      x: { label: 'Draw', labelArrow: 'none', ticks: 5 },
      y: { label, labelArrow: 'none', grid: true },
      color: colourScale(points.map(({ chain }) => chain)),
      marks: [Plot.line(points, { x: 'draw', y: 'value', stroke: 'chain', strokeWidth: 0.6, strokeOpacity: 0.7 })],
    },
  };
}

export function bandChart(series: readonly Variable[], label: string): Chart {
  const rows = series.map(({ year, summary }) => ({ year: Number(year), ...summary }));
  return {
    title: `Posterior of ${label} by year`,
    legend: [
      { label: 'Median', colour: blue, symbol: 'line' },
      { label: '95% interval', colour: blue, opacity: BAND_OPACITY },
    ],
    plot: {
      x: yearAxis(rows.map(({ year }) => year)),
      y: { label, labelArrow: 'none', grid: true, nice: true },
      marks: [
        Plot.ruleY([0]),
        Plot.areaY(rows, { x: 'year', y1: 'lower', y2: 'upper', fill: blue, fillOpacity: BAND_OPACITY }),
        Plot.line(rows, { x: 'year', y: 'median', stroke: blue, strokeWidth: 2 }),
      ],
    },
  };
}

export function projectionChart({ past, catches, catchLimitTonnes, options }: Projection): Chart {
  const history = past.map(({ year, status }) => ({ year, ...status }));
  const futures = catches.map(({ catchTonnes, years }) => {
    const name = `${significant(catchTonnes, 3)} t a year${catchTonnes === catchLimitTonnes ? ' (the limit)' : ''}`;
    return [...past.slice(-1), ...years].map(({ year, status }) => ({ name, year, ...status }));
  });
  const rows = futures.flat();
  const band = { x: 'year', y1: 'lower', y2: 'upper', fillOpacity: BAND_OPACITY };
  return {
    title: 'Projected spawning biomass under a constant catch',
    subtitle: 'Medians, with 95% intervals for the past and for the first catch listed',
    legend: [
      { label: `Target, ${percent(options.target_status, 0)}`, colour: muted, symbol: 'dashed' },
      { label: `Depleted, ${percent(options.limit_status, 0)}`, colour: vermilion, symbol: 'dashed' },
    ],
    plot: {
      x: yearAxis([...history, ...rows].map(({ year }) => year)),
      y: { label: 'SSB / B0', labelArrow: 'none', grid: true, nice: true },
      color: { ...colourScale(rows.map(({ name }) => name)), legend: true },
      marks: [
        Plot.ruleY([0]),
        Plot.areaY(history, { ...band, fill: ink }),
        Plot.areaY(futures[0] ?? [], { ...band, fill: 'name' }),
        Plot.ruleY([options.target_status], { ...DASHED, stroke: muted }),
        Plot.ruleY([options.limit_status], { ...DASHED, stroke: vermilion }),
        Plot.line(history, { x: 'year', y: 'median', strokeWidth: 2 }),
        Plot.line(rows, { x: 'year', y: 'median', stroke: 'name', strokeWidth: 2 }),
      ],
    },
  };
}
