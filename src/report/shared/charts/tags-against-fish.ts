import * as Plot from '@observablehq/plot';
import { correlation } from '../../../statistics/regression.js';
import { dot } from '../../../statistics/vectors.js';
import { fixed } from '../numbers.js';
import type { Chart } from './chart.js';
import { COLOURS } from './theme.js';

interface Series {
  readonly label: string;
  /** By box. */
  readonly tags: readonly number[];
}

interface Mixing {
  readonly title: string;
  readonly subtitle: string;
  /** By box. */
  readonly fish: readonly number[];
  /** The line is fitted to the first. The second is drawn behind it, for comparison. */
  readonly series: readonly [Series, Series];
}

/** Whether mixed tags follow abundance: each box's tags against its fish, with a regression through the origin. */
export function tagsAgainstFish({ title, subtitle, fish, series: [main, other] }: Mixing): Chart {
  const { blue, muted, ink } = COLOURS;
  const thousands = fish.map((number) => number / 1000);
  const slope = dot(thousands, main.tags) / dot(thousands, thousands);
  const labelOf = ({ label, tags }: Series): string => `${label} (correlation ${fixed(correlation(fish, tags), 3)})`;
  return {
    title,
    subtitle,
    legend: [
      { label: labelOf(main), colour: blue, symbol: 'dot' },
      { label: labelOf(other), colour: muted, symbol: 'ring' },
      { label: 'Regression through the origin', colour: ink, symbol: 'dashed' },
    ],
    plot: {
      height: 400,
      x: { label: 'Fish in the box (thousands)', labelArrow: 'none', nice: true },
      y: { label: 'Tags in the box', labelArrow: 'none', grid: true, nice: true },
      marks: [
        Plot.ruleY([0]),
        Plot.line([0, Math.max(...thousands)], {
          x: (x) => x,
          y: (x) => slope * x,
          stroke: ink,
          strokeDasharray: '4 3',
        }),
        Plot.dot(thousands, { x: thousands, y: [...other.tags], stroke: muted, strokeWidth: 1 }),
        Plot.dot(thousands, { x: thousands, y: [...main.tags], fill: blue }),
      ],
    },
  };
}
