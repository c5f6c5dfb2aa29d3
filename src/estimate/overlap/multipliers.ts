// The spatial correction for a model that follows tagged cohorts itself, as if they were fully mixed.
import type { Yearly } from '../../input/fields.js';
import type { Context } from '../../observations/assumptions.js';
import type { ByYear, Observations } from '../../observations/observations.js';
import { withRates } from '../../tags/rates.js';
import { pooledRatesOf } from '../yearly-rates.js';
import { overlapOf } from './factors.js';
import { type SpatialCorrection, correctionGeography } from './options.js';

interface Options {
  readonly spatial_correction?: SpatialCorrection;
  readonly detection?: Yearly;
  readonly tagging_mortality?: Yearly;
}

/**
 * What multiplies the chance of recapture, by release year and recapture year; nothing if the correction is off. Such a
 * model takes tags out at the stock's harvest rate, so this is the cohort's overlap × what is really left of it.
 */
export function recaptureMultipliers(
  options: Options,
  context: Context,
): ((observations: Observations) => ByYear<ByYear>) | undefined {
  const geography = correctionGeography(options.spatial_correction, context);
  if (!geography) return undefined;
  // A rate that the model estimates is not known yet, so its starting value or else the assumed one stands in for it.
  const standIns = Object.entries(options).map(([key, value]) => [key, value?.start ?? value]);
  const rates = withRates(context.assumptions.tags, Object.fromEntries(standIns));
  const yearlyRatesOf = pooledRatesOf(context, options);
  return (observations) => {
    const { factors, left } = overlapOf(observations, geography, rates, yearlyRatesOf(observations));
    return factors.map((byYear, released) => byYear.map((factor, year) => factor * left[released][year]));
  };
}
