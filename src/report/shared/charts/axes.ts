import type { ScaleOptions } from '@observablehq/plot';
import { clamp } from '../../../statistics/scalars.js';
import { textWidth } from './heading.js';

const MOST_YEAR_TICKS = 10;

/** A scale of these years, ticked at whole years and with no thousands separator. */
export function yearAxis(years: readonly number[], label = 'Year'): ScaleOptions {
  const [first, last] = [years.reduce((a, b) => Math.min(a, b), Infinity), years.reduce((a, b) => Math.max(a, b), 0)];
  const ticks = clamp(last - first, 1, MOST_YEAR_TICKS);
  return { type: 'linear', label, labelArrow: 'none', ticks, tickFormat: (year) => (year % 1 === 0 ? `${year}` : '') };
}

/** A margin wide enough for these names as tick labels. */
export function marginFor(labels: readonly string[]): number {
  return Math.ceil(labels.reduce((most, label) => Math.max(most, textWidth(label)), 0)) + 18;
}
