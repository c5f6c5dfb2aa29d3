// Recaptures beside what the model expects of them.
import * as Plot from '@observablehq/plot';
import type { ModelResults } from '../../../assess/analyse.js';
import { cellsOf, classValues, totalsBy } from '../../../estimate/integrated/analyses/residuals.js';
import type { SeriesFit } from '../../../estimate/integrated/model.js';
import type { Chart } from '../../shared/charts/chart.js';
import { COLOURS, HALF_PAGE } from '../../shared/charts/theme.js';
import * as style from './style.js';

const { OBSERVED_AND_FITTED, narrowYears, valueAxis } = style;
const OBSERVED = { y: 'observed', fill: COLOURS.ink } as const;

/** One cohort's recaptures in one year. */
interface Event {
  readonly panel: number;
  readonly released: number;
  readonly year: number;
  readonly residual: number;
}

/** By a word for the file's name. */
export function tagCharts({ model }: ModelResults, all: readonly SeriesFit[]): Record<string, Chart> {
  const cohorts = all.filter((series) => cellsOf(series).length > 0);
  if (cohorts.length === 0) return {};
  const releaseYears = cohorts.map(({ name }) =>
    Number(model.description.tagging?.cohorts.find((cohort) => cohort.name === name)?.year),
  );
  const events = cohorts.flatMap((cohort, panel) =>
    totalsBy(cellsOf(cohort), ({ year }) => year).map(({ key: year, observed, expected }) => {
      const variance = expected * (model.inputs.weights[cohort.name]?.dispersion ?? 1);
      const residual = variance > 0 ? (observed - expected) / Math.sqrt(variance) : 0;
      return { panel, released: releaseYears[panel], year, observed, expected, residual };
    }),
  );
  const hasLengths = cohorts[0].columns[0].lengthCm !== undefined;
  return {
    fit: cohortPanels(events, releaseYears),
    ...(hasLengths && { lengths: lengthChart(cohorts) }),
    residuals: residualChart(events),
  };
}

function cohortPanels(events: readonly Event[], releaseYears: readonly number[]): Chart {
  const { facets, plot, marks } = style.panels(releaseYears.map(String));
  const x = ({ year, released }: Event): number => year - released;
  return {
    title: 'Recaptures, by year of release',
    legend: OBSERVED_AND_FITTED,
    plot: {
      ...plot,
      x: narrowYears(events.map(x), 'Years at liberty'),
      y: { ...valueAxis('Recaptures'), ticks: 3, insetTop: 8, labelAnchor: 'top' },
      marks: [marks, style.fittedLine(events, { ...facets, x }), Plot.dot(events, { ...facets, ...OBSERVED, x })],
    },
  };
}

function lengthChart(cohorts: readonly SeriesFit[]): Chart {
  const { columns } = cohorts[0];
  const middles = classValues(columns);
  const rows = totalsBy(
    cohorts.flatMap(cellsOf),
    (cell) => middles[columns.findIndex(({ lengthCm }) => lengthCm === cell.lengthCm)],
  );
  return {
    title: 'Recaptures by length',
    subtitle: 'Over all years',
    legend: OBSERVED_AND_FITTED,
    plot: {
      ...HALF_PAGE,
      x: { label: 'Length (cm)', labelArrow: 'none', inset: 8 },
      y: valueAxis(null),
      marks: [Plot.ruleY([0]), style.fittedLine(rows, { x: 'key' }), Plot.dot(rows, { ...OBSERVED, x: 'key' })],
    },
  };
}

function residualChart(events: readonly Event[]): Chart {
  const [x, y] = [events.map(({ year }) => year), events.map(({ released }) => released)];
  return {
    title: 'Residuals of recaptures',
    subtitle: style.bubbleSubtitle(events),
    legend: style.BUBBLE_LEGEND,
    plot: {
      ...HALF_PAGE,
      height: 360,
      x: narrowYears(x, 'Year of recapture'),
      y: narrowYears(y, 'Year of release'),
      r: { type: 'identity' },
      marks: style.bubbles(events, { x: 'year', y: 'released' }),
    },
  };
}
