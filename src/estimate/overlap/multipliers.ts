// The spatial correction for a model that follows tagged cohorts itself, as if they were fully mixed.
import type { ByYear } from '../../observations/observations.js';
import { type Context, type Estimator, failed } from '../estimator.js';
import { withRates } from '../tag-rates.js';
import { NO_BOX_DATA, overlapOf } from './factors.js';
import { type SpatialCorrection, correctionGeography } from './options.js';

/**
 * The estimator that `create` makes, with its chances of recapture multiplied if the options ask for it. Such a model
 * takes tags out at the stock's harvest rate, so a multiplier is the cohort's overlap × what is really left of it.
 */
export function withSpatialCorrection(
  options: { readonly spatial_correction?: SpatialCorrection },
  context: Context,
  create: (multipliers?: () => ByYear<ByYear>) => Estimator,
): Estimator {
  const geography = correctionGeography(options.spatial_correction, context);
  if (!geography) return create();
  // A rate that the model estimates is not known yet, so the assumed one stands in for it.
  const fixed = Object.entries(options).filter(([, value]) => typeof value !== 'object');
  const rates = withRates(context.assumptions.tags, Object.fromEntries(fixed));
  let multipliers: ByYear<ByYear> = [];
  const estimator = create(() => multipliers);
  return {
    ...estimator,
    estimate(observations) {
      const { factors, left } = overlapOf(observations, geography, rates);
      multipliers = factors.map((byYear, released) => byYear.map((factor, year) => factor * left[released][year]));
      const isKnown = multipliers.flat().every(Number.isFinite);
      return isKnown ? estimator.estimate(observations) : estimator.targets.map(() => failed(NO_BOX_DATA));
    },
  };
}
