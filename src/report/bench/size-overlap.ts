import * as Plot from '@observablehq/plot';
import { type StudyResults, type Summary, lastYears } from '../../study/score/results.js';
import { yearAxis } from '../shared/charts/axes.js';
import type { Chart } from '../shared/charts/chart.js';
import { BAND_OPACITY, COLOURS } from '../shared/charts/theme.js';
import { type Content, html, htmlTable } from '../shared/html.js';
import { fixed } from '../shared/numbers.js';
import { SIZE_OVERLAP_NOTE, SIZE_OVERLAP_TITLE } from '../shared/phrases.js';
import type { Draft } from './draft.js';

/** The first scenario that has the statistic, by year; and in a grid, every scenario's last year. */
export function sizeOverlapSection({ summary }: StudyResults, { isGrid, show }: Draft): Content {
  const rows = summary.filter(({ quantity, n }) => quantity === 'size_overlap' && n > 0);
  if (rows.length === 0) return false;
  const [{ scenario, estimator }] = rows;
  const first = rows.filter((row) => row.scenario === scenario && row.estimator === estimator);
  const shown = (ratio: number): string => fixed(100 * ratio, 1);
  return [
    html`<p>${SIZE_OVERLAP_NOTE}</p>`,
    show('size-overlap', chartOf(first, isGrid ? `In ${scenario}. ` : '')),
    isGrid &&
      htmlTable<Summary>(
        [
          { title: 'Scenario', cell: (row) => row.scenario, align: 'left' },
          { title: 'Year', cell: (row) => String(row.year) },
          { title: 'Mean', cell: (row) => shown(row.mean_ratio) },
          { title: '95% of replicates', cell: (row) => `${shown(row.ratio_lower)} to ${shown(row.ratio_upper)}` },
        ],
        lastYears(rows),
      ),
  ];
}

function chartOf(rows: readonly Summary[], opening: string): Chart {
  const percentOf = (key: 'mean_ratio' | 'ratio_lower' | 'ratio_upper'): number[] => rows.map((row) => 100 * row[key]);
  return {
    title: SIZE_OVERLAP_TITLE,
    subtitle: `${opening}The band holds 95% of replicates`,
    plot: {
      x: yearAxis(rows.map(({ year }) => year ?? NaN)),
      y: { label: 'Size overlap (%)', labelArrow: 'none', domain: [0, 100], grid: true },
      marks: [
        Plot.areaY(rows, {
          x: 'year',
          y1: percentOf('ratio_lower'),
          y2: percentOf('ratio_upper'),
          fill: COLOURS.blue,
          fillOpacity: BAND_OPACITY,
        }),
        Plot.line(rows, { x: 'year', y: percentOf('mean_ratio'), stroke: COLOURS.blue, marker: 'dot' }),
      ],
    },
  };
}
