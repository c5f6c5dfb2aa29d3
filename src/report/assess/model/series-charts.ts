// Compositions, indices and lengths at age, beside what the model expects of them.
import * as Plot from '@observablehq/plot';
import {
  type Cell,
  cellsOf,
  classValues,
  isComposition,
  meanClasses,
  residualOf,
} from '../../../estimate/integrated/analyses/residuals.js';
import type { SeriesFit } from '../../../estimate/integrated/model.js';
import { sigmaOfCv } from '../../../random/normal.js';
import { NORMAL_975 } from '../../../statistics/normal.js';
import type { Chart } from '../../shared/charts/chart.js';
import { COLOURS, HALF_PAGE, WHOLE_PAGE, colourScale } from '../../shared/charts/theme.js';
import * as style from './style.js';

const { OBSERVED_AND_FITTED, narrowYears, valueAxis } = style;
const { blue, ink, muted } = COLOURS;

interface Row extends Cell {
  /** The age, or the middle of the length bin. */
  readonly x: number;
  readonly sexName: string;
  readonly residual: number;
}

/** By a word for the file's name. `sexes` are the model's names for them. */
export function seriesCharts(series: SeriesFit, sexes: readonly string[]): Record<string, Chart> {
  const middles = classValues(series.columns);
  const middleOf = new Map(series.columns.map(({ lengthCm }, at) => [lengthCm, middles[at]]));
  const rows = cellsOf(series).map((cell) => ({
    ...cell,
    x: cell.age ?? middleOf.get(cell.lengthCm) ?? 0,
    sexName: sexes[cell.sex ?? 0],
    residual: residualOf(series.kind, cell),
  }));
  if (rows.length === 0) return {};
  if (series.kind === 'index') return { fit: indexChart(series, rows), residuals: indexResiduals(series, rows) };
  if (series.kind === 'age_length') return { fit: yearPanels(series, rows) };
  return {
    fit: yearPanels(series, rows),
    ...(isComposition(series) && meanClasses(series).length > 0 && { mean: meanChart(series) }),
    residuals: residualChart(series, rows),
  };
}

function classLabel({ columns }: SeriesFit): string {
  return columns[0].age === undefined ? 'Length (cm)' : 'Age';
}

function isBySex(rows: readonly Row[]): boolean {
  return rows.some(({ sex }) => sex !== rows[0].sex);
}

function yearPanels(series: SeriesFit, cells: readonly Row[]): Chart {
  const years = [...new Set(cells.map(({ year }) => year))].sort((a, b) => a - b);
  const rows = cells.map((cell) => ({ ...cell, panel: years.indexOf(cell.year) }));
  const { facets, plot, marks } = style.panels(years.map(String));
  const bySex = isBySex(rows);
  const label = isComposition(series) ? 'Proportion' : series.kind === 'age_length' ? 'Mean length (cm)' : 'Fish';
  return {
    title: `Fit to ${series.name}`,
    legend: bySex ? OBSERVED_AND_FITTED.map((key) => ({ ...key, colour: muted })) : OBSERVED_AND_FITTED,
    plot: {
      ...plot,
      marginLeft: label === 'Fish' ? 80 : 60,
      x: { label: classLabel(series), labelArrow: 'none', ticks: 4 },
      y: { ...valueAxis(label), ticks: 3, insetTop: 8, labelAnchor: 'top' },
      ...(bySex && { color: { ...colourScale(rows.map(({ sexName }) => sexName)), legend: true } }),
      marks: [
        marks,
        Plot.line(rows, { ...facets, x: 'x', y: 'expected', stroke: bySex ? 'sexName' : blue }),
        Plot.dot(rows, { ...facets, x: 'x', y: 'observed', fill: bySex ? 'sexName' : ink, r: 1.6 }),
      ],
    },
  };
}

function residualChart(series: SeriesFit, rows: readonly Row[]): Chart {
  const bySex = isBySex(rows);
  return {
    title: `Residuals of ${series.name}`,
    subtitle: style.bubbleSubtitle(rows),
    legend: style.BUBBLE_LEGEND,
    plot: {
      ...(bySex ? WHOLE_PAGE : HALF_PAGE),
      height: 360,
      x: narrowYears(rows.map(({ year }) => year)),
      y: { label: classLabel(series), labelArrow: 'none', inset: 8, labelAnchor: 'top' },
      fx: { label: null },
      r: { type: 'identity' },
      marks: style.bubbles(rows, { x: 'year', y: 'x', ...(bySex && { fx: 'sexName' }) }),
    },
  };
}

function meanChart(series: SeriesFit): Chart {
  const rows = meanClasses(series).map((row) => {
    return { ...row, lower: row.observed - NORMAL_975 * row.se, upper: row.observed + NORMAL_975 * row.se };
  });
  const what = `Mean ${classLabel(series).toLowerCase()}`;
  return yearlyChart(`${what} in ${series.name}`, rows, []);
}

function indexChart({ name }: SeriesFit, cells: readonly Row[]): Chart {
  const rows = cells.map((cell) => {
    const factor = Math.exp(NORMAL_975 * sigmaOfCv(cell.precision));
    return { ...cell, lower: cell.observed / factor, upper: cell.observed * factor };
  });
  return yearlyChart(`Fit to ${name}`, rows, [Plot.ruleY([0])]);
}

function yearlyChart(title: string, rows: readonly { year: number }[], baseline: Plot.Markish[]): Chart {
  return {
    title,
    subtitle: 'Bars are 95% intervals, as weighted',
    legend: OBSERVED_AND_FITTED,
    plot: {
      ...HALF_PAGE,
      marginLeft: 72,
      x: narrowYears(rows.map(({ year }) => year)),
      y: valueAxis(null),
      marks: [
        baseline,
        Plot.ruleX(rows, { x: 'year', y1: 'lower', y2: 'upper', stroke: muted }),
        style.fittedLine(rows, { x: 'year' }),
        Plot.dot(rows, { x: 'year', y: 'observed', fill: ink }),
      ],
    },
  };
}

function indexResiduals({ name }: SeriesFit, rows: readonly Row[]): Chart {
  return {
    title: `Residuals of ${name}`,
    subtitle: 'In standard deviations, on the log scale',
    legend: [{ label: '95% should lie within', colour: muted, symbol: 'dashed' }],
    plot: {
      ...HALF_PAGE,
      x: narrowYears(rows.map(({ year }) => year)),
      y: { ...valueAxis(null), grid: false },
      marks: [
        Plot.ruleY([0]),
        Plot.ruleY([-NORMAL_975, NORMAL_975], { stroke: muted, strokeDasharray: '4 3' }),
        Plot.ruleX(rows, { x: 'year', y: 'residual', stroke: muted }),
        Plot.dot(rows, { x: 'year', y: 'residual', fill: ink }),
      ],
    },
  };
}
