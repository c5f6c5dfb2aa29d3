// How often the intervals hold the truth, and how often there is no estimate at all.
import * as Plot from '@observablehq/plot';
import type { Summary } from '../../study/score/results.js';
import { kindOf } from '../shared/causes.js';
import type { Chart } from '../shared/charts/chart.js';
import { COLOURS, colourScale } from '../shared/charts/theme.js';
import { type Colours, banded } from './bias-charts.js';
import { BIAS, IDEAL_LINE, type Measure, type Rows, intervalRows, measureAxis, rowFrame } from './marks.js';
import { MOST_ROWS } from './ratio-charts.js';
import { ERRORS } from './words.js';

/** How many of an estimator's estimates, over all scenarios, years and quantities, had one status other than `ok`. */
export interface Cause {
  readonly estimator: string;
  readonly status: string;
  readonly estimates: number;
  readonly share: number;
  readonly scenarios: number;
}

const COVERAGE: Measure = { label: 'Intervals that hold the truth (%)', ideal: 95, domain: [0, 100] };

/** A row for each label, in which `rowOf` places the series; or, where there are too many, coverage against bias. */
export function coverageChart(
  rows: readonly Summary[],
  labels: readonly string[] | Rows,
  rowOf: (row: Summary) => number,
  colours: Colours,
): Chart {
  const spans = rows.map((row) => {
    const { value, lower, upper } = banded(row.coverage, row.coverage_mcse);
    const place = { at: rowOf(row), colour: row.estimator, bias: 100 * row.rel_bias };
    return { ...place, value, lower: Math.max(0, lower), upper: Math.min(100, upper) };
  });
  const heading = {
    title: 'Coverage of the 95% intervals',
    subtitle: `Lines are ± ${ERRORS} Monte Carlo errors`,
    legend: [{ label: 'The promised 95%', colour: COLOURS.ink, symbol: 'dashed' as const }],
  };
  if (('heads' in labels ? labels.cells : labels).length <= MOST_ROWS)
    return { ...heading, plot: intervalRows(labels, spans, COVERAGE, colours) };
  return {
    ...heading,
    subtitle: `One dot for each scenario and estimator. ${heading.subtitle}`,
    plot: {
      x: { ...measureAxis(BIAS), labelAnchor: 'center' },
      y: measureAxis(COVERAGE),
      color: { ...colours, legend: true },
      marks: [
        Plot.ruleX([BIAS.ideal], { stroke: COLOURS.muted }),
        Plot.ruleY([COVERAGE.ideal], IDEAL_LINE),
        Plot.ruleX(spans, { x: 'bias', y1: 'lower', y2: 'upper', stroke: 'colour', strokeOpacity: 0.4 }),
        Plot.dot(spans, { x: 'bias', y: 'value', fill: 'colour', fillOpacity: 0.75, r: 2.8 }),
      ],
    },
  };
}

export function failuresChart(estimators: readonly string[], causes: readonly Cause[]): Chart {
  const rowOf = ({ estimator }: Cause): number => estimators.indexOf(estimator);
  const bars = Plot.stackX({
    y: rowOf,
    x: ({ share }: Cause) => 100 * share,
    stroke: ({ status }: Cause) => kindOf(status),
    strokeWidth: 16,
  });
  return {
    title: 'Failures by cause',
    subtitle: 'Over all scenarios, years and quantities',
    plot: {
      ...rowFrame(estimators, 30),
      x: { label: 'Estimates that failed (%)', labelArrow: 'none', labelAnchor: 'center', nice: true, grid: true },
      color: { ...colourScale(causes.map(({ status }) => kindOf(status))), legend: true },
      marks: [Plot.ruleY(causes, bars), Plot.ruleX([0])],
    },
  };
}
