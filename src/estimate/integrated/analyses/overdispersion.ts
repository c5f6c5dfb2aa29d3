// How much more the data scatter than their likelihood allows. Each measure is NaN where there are too few to tell.
import { variance } from '../../../statistics/vectors.js';
import type { SeriesFit } from '../model.js';
import { cellsOf, meanClasses, totalsBy } from './residuals.js';

/** A variance of two values can be as near to zero as chance likes, and its inverse then has no mean. */
const FEWEST_RESIDUALS = 3;

/** Francis's (2011) method TA1.8: var[(Ō − Ē) / √(v/N)] over the years (Mormede et al. 2014, equation B4). */
export function francisOverdispersion(composition: SeriesFit): number {
  return spreadOf(meanClasses(composition).map(({ observed, expected, se }) => (observed - expected) / se));
}

/** var[(O − E) / √E] over cohorts and years of recapture, with lengths pooled (Mormede et al. 2014, equation B5). */
export function tagDispersion(cohorts: readonly SeriesFit[]): number {
  const events = cohorts.flatMap((cohort) => totalsBy(cellsOf(cohort), ({ year }) => year));
  // With nothing recaptured, the spread would be that of the expected values alone.
  if (events.every(({ observed }) => observed === 0)) return NaN;
  return spreadOf(
    events.flatMap(({ observed, expected }) => (expected > 0 ? [(observed - expected) / Math.sqrt(expected)] : [])),
  );
}

function spreadOf(residuals: readonly number[]): number {
  return residuals.length < FEWEST_RESIDUALS ? NaN : variance(residuals);
}
