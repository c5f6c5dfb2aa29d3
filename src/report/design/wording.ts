// What the parts of a design's report say in the same way.
import type { DesignResults, Outcome } from '../../design/results.js';
import { fixed, percent, significant } from '../shared/numbers.js';

export const SPREAD_TITLES: Readonly<Record<Outcome['spread'], string>> = {
  best: 'the design',
  zones: 'by zone',
  even: 'evenly',
  catch: 'by catch',
  density: 'by density',
};

export function withError(value: number, error: number, format = percent): string {
  return Number.isNaN(value) ? '' : `${format(value)} ± ${fixed(100 * error, 1)}`;
}

export function rough(share: number): string {
  return share > 10 ? 'over 1,000%' : percent(share);
}

/** Such as "an RMSE of 5.0%". */
export function errorPhrase(measure: 'cv' | 'rmse', value: number): string {
  return `${measure === 'cv' ? 'a CV' : 'an RMSE'} of ${rough(value)}`;
}

/** Such as "4,400 tags a year (1.00 a tonne)". */
export function tagsPhrase({ catch_t }: DesignResults, tags: number): string {
  return `${fixed(tags)} tags a year${catch_t > 0 ? ` (${significant(tags / catch_t, 3)} a tonne)` : ''}`;
}
