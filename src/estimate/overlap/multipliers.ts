// The spatial correction for a model that follows tagged cohorts itself, as if they were fully mixed.
import type { Yearly } from '../../input/fields.js';
import type { Context } from '../../observations/assumptions.js';
import type { ByYear, Observations } from '../../observations/observations.js';
import { withRates } from '../../tags/rates.js';
import { pooledRatesOf } from '../yearly-rates.js';
import { corrector } from './correction.js';
import { NO_BOX_DATA } from './factors.js';
import { type SpatialCorrection, correctionOptions } from './options.js';

interface Options {
  readonly spatial_correction?: SpatialCorrection;
  readonly detection?: Yearly;
  readonly tagging_mortality?: Yearly;
}

/** What multiplies the chance of recapture, by release year and recapture year. */
type Multipliers = ByYear<ByYear>;

export interface ModelCorrection {
  /** Unless it is `ok`, some multipliers are NaN. */
  readonly status: string;
  readonly multipliers: Multipliers;
  /** One standard error away, for each independent source of error. */
  readonly nearby: readonly Multipliers[];
}

/**
 * Nothing if the correction is off. Such a model takes tags out at the stock's harvest rate, so a multiplier is the
 * cohort's overlap × what is really left of it.
 */
export function modelCorrector(
  options: Options,
  context: Context,
): ((observations: Observations) => ModelCorrection) | undefined {
  const chosen = correctionOptions(options.spatial_correction);
  if (!chosen) return undefined;
  const correct = corrector(chosen, context, ['spatial_correction']);
  // A rate that the model estimates is not known yet, so its starting value or else the assumed one stands in for it.
  const standIns = Object.entries(options).map(([key, value]) => [key, value?.start ?? value]);
  const rates = withRates(context.assumptions.tags, Object.fromEntries(standIns));
  const yearlyRatesOf = pooledRatesOf(context, options);
  return (observations) => {
    const { status, overlap, nearby } = correct({ observations, rates, yearly: yearlyRatesOf(observations) });
    const [multipliers, ...others] = [overlap, ...nearby].map(({ factors, left }) =>
      factors.map((byYear, released) => byYear.map((factor, year) => factor * left[released][year])),
    );
    const isLacking = status === 'ok' && !multipliers.flat().every(Number.isFinite);
    return { status: isLacking ? NO_BOX_DATA : status, multipliers, nearby: others };
  };
}
