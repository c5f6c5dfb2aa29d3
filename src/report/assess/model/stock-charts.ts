// The fitted stock: its history and its selectivity.
import * as Plot from '@observablehq/plot';
import type { ModelResults } from '../../../assess/analyse.js';
import { yearAxis } from '../../shared/charts/axes.js';
import type { Chart } from '../../shared/charts/chart.js';
import { BAND_OPACITY, COLOURS, HALF_PAGE, colourScale } from '../../shared/charts/theme.js';
import type { SelectivityRecord } from './records.js';
import { valueAxis } from './style.js';
import { shortTitle } from './words.js';

/** A band may reach this many times the largest estimate before it is cut off. */
const HEADROOM = 3;

export function historyChart({ derived }: ModelResults, quantity: string): Chart {
  const rows = derived.filter((each) => each.quantity === quantity && Number.isFinite(each.estimate));
  const ceiling = HEADROOM * Math.max(...rows.map(({ estimate }) => estimate));
  const banded = rows.map((row) => ({ ...row, upper: Math.min(row.upper, ceiling) }));
  const hasBand = rows.some(({ se }) => se > 0);
  const [fill, stroke] = [COLOURS.blue, COLOURS.blue];
  return {
    title: shortTitle(quantity),
    subtitle: hasBand ? `With 95% intervals${rows.some(({ upper }) => upper > ceiling) ? ', cut off above' : ''}` : '',
    plot: {
      ...HALF_PAGE,
      x: { ...yearAxis(rows.map(({ year }) => Number(year))), ticks: 6 },
      y: valueAxis(null),
      marks: [
        Plot.ruleY([0]),
        hasBand ? Plot.areaY(banded, { x: 'year', y1: 'lower', y2: 'upper', fill, fillOpacity: BAND_OPACITY }) : null,
        Plot.line(rows, { x: 'year', y: 'estimate', stroke, strokeWidth: 2 }),
      ],
    },
  };
}

/** The curves of one gear. */
export function selectivityChart(rows: readonly SelectivityRecord[]): Chart {
  const unshifted = rows.filter(({ year }) => year === null);
  const shifted = rows.filter(({ year }) => year !== null);
  const ages = unshifted.length / new Set(rows.map(({ sex }) => sex)).size;
  const isShared = unshifted.every(({ selectivity }, at) => selectivity === unshifted[at % ages].selectivity);
  const line = { x: 'age', y: 'selectivity', stroke: isShared ? COLOURS.blue : 'sex' };
  return {
    title: `Selectivity of ${rows[0].gear}`,
    subtitle: shifted.length > 0 ? 'Thin lines are the years that differ' : '',
    plot: {
      ...HALF_PAGE,
      x: { label: 'Age', labelArrow: 'none' },
      y: valueAxis(null),
      ...(!isShared && { color: { ...colourScale(rows.map(({ sex }) => sex)), legend: true } }),
      marks: [
        Plot.ruleY([0]),
        Plot.line(shifted, { ...line, z: ({ year, sex }) => `${year} ${sex}`, strokeWidth: 0.7, strokeOpacity: 0.5 }),
        Plot.line(unshifted, { ...line, z: 'sex', strokeWidth: 2 }),
      ],
    },
  };
}
