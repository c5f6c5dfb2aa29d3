import * as Plot from '@observablehq/plot';
import type { Amount, DesignResults, Outcome } from '../../design/results.js';
import { clamp } from '../../statistics/scalars.js';
import { marginFor } from '../shared/charts/axes.js';
import type { Chart, LegendKey } from '../shared/charts/chart.js';
import { shortened } from '../shared/charts/labels.js';
import { COLOURS, colourScale } from '../shared/charts/theme.js';
import { fixed, percent } from '../shared/numbers.js';
import { SPREAD_TITLES } from './wording.js';

const SIMULATED: LegendKey = { label: 'Simulated', colour: COLOURS.ink, symbol: 'ring' };
/** A log scale shows no error outside these. */
const SHOWN = { least: 1e-4, most: 10 };

const LONGEST_CASE = 44;

const spreadOf = ({ spread }: Outcome): string => SPREAD_TITLES[spread];
const inPercent = (share: number): number => 100 * clamp(share, SHOWN.least, SHOWN.most);

/** Each spread keeps its colour from chart to chart. */
function coloursOf(rows: readonly Outcome[]): Plot.ScaleOptions {
  const { zones, ...others } = SPREAD_TITLES;
  const hasZones = rows.some(({ spread }) => spread === 'zones');
  return { ...colourScale([...Object.values(others), ...(hasZones ? [zones] : [])]), legend: true };
}

function logAxis(label: string): Plot.ScaleOptions {
  return { type: 'log', label, grid: true, inset: 10, tickFormat: ',~r' };
}

function rings<Row extends Outcome>(rows: readonly Row[], channels: Plot.DotOptions): Plot.Markish {
  return Plot.dot(
    rows.filter(({ n }) => n > 0),
    { ...channels, r: 6, stroke: COLOURS.ink },
  );
}

export function curveChart({ curves, needs, target }: DesignResults, varying: Amount): Chart {
  const measure = target?.measure ?? 'rmse';
  const points = curves.filter((point) => point.varying === varying);
  const y = (point: Outcome): number => inPercent(point[`predicted_${measure}`]);
  const years = [...new Set(points.map(({ amount }) => amount))];
  return {
    title: `${measure.toUpperCase()} by the ${varying === 'tags' ? 'number of tags' : 'years of tagging'}`,
    subtitle: 'Predicted. The design is searched for anew at each point',
    legend: target ? [{ label: 'Target', colour: COLOURS.ink, symbol: 'dashed' }, SIMULATED] : [],
    plot: {
      width: 480,
      x:
        varying === 'tags'
          ? logAxis('Tags a year')
          : {
              label: 'Years of tagging before the first that counts',
              tickFormat: 'd',
              ticks: years.length <= 12 ? years : undefined,
              inset: 10,
            },
      y: logAxis(`${measure.toUpperCase()} (%)`),
      color: coloursOf(points),
      marks: [
        target && Plot.ruleY([inPercent(target.value)], { stroke: COLOURS.ink, strokeDasharray: '4 3' }),
        Plot.line(points, { x: 'amount', y, stroke: spreadOf, marker: 'dot' }),
        rings(
          needs.filter((need) => need.varying === varying),
          {
            x: 'amount',
            y: (need: Outcome) => inPercent(measure === 'cv' ? need.cv : need.rel_rmse),
          },
        ),
      ],
    },
  };
}

export function frontierChart({ frontier }: DesignResults): Chart {
  const level = ({ research_share }: Outcome): string =>
    research_share > 0 ? `${percent(research_share)} research` : 'No research';
  const at = { x: 'cost_per_year', y: (point: Outcome) => inPercent(point.predicted_rmse) };
  return {
    title: 'Cost against error',
    subtitle: 'Each point is a number of tags. The line joins those that no cheaper one betters',
    legend: [SIMULATED],
    plot: {
      x: { ...logAxis('Cost a year'), tickFormat: '~s' },
      y: logAxis('RMSE (%)'),
      color: { ...colourScale(frontier.map(level)), legend: true },
      marks: [
        Plot.line(
          frontier.filter(({ efficient }) => efficient),
          { ...at, stroke: COLOURS.muted },
        ),
        Plot.dot(frontier, {
          ...at,
          r: 4,
          fill: level,
          title: (point: Outcome) => `${fixed(point.tags_per_year)} tags`,
        }),
        rings(frontier, { ...at, y: (point: Outcome) => inPercent(point.rel_rmse) }),
      ],
    },
  };
}

export function safetyChart(results: DesignResults): Chart {
  const comparison = [...results.comparison, ...results.zoned];
  const names = [...new Set(comparison.map((row) => row.case))];
  return {
    title: 'RMSE in each case',
    subtitle: 'Dots are predicted',
    legend: [SIMULATED],
    plot: {
      height: 60 + 30 * names.length,
      marginLeft: marginFor(names.map((name) => shortened(name, LONGEST_CASE))),
      x: logAxis('RMSE (%)'),
      y: {
        domain: names,
        label: null,
        tickFormat: (name: string) => shortened(name, LONGEST_CASE),
        grid: true,
        type: 'point',
      },
      color: coloursOf(comparison),
      marks: [
        Plot.dot(comparison, {
          x: (row: Outcome) => inPercent(row.predicted_rmse),
          y: 'case',
          r: 4,
          fill: spreadOf,
          reverse: true,
        }),
        rings(comparison, { x: (row: Outcome) => inPercent(row.rel_rmse), y: 'case' }),
      ],
    },
  };
}
