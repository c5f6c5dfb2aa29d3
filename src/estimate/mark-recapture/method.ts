// What Petersen and Chapman share: all but their formulae.
import { z } from 'zod';
import { nonNegative } from '../../input/fields.js';
import type { Context } from '../../observations/assumptions.js';
import type { Observations } from '../../observations/observations.js';
import { NORMAL_975 } from '../../statistics/normal.js';
import { naturalMortality, yearlyRateFields } from '../../tags/rates.js';
import { type Estimate, type Estimator, assumedRates, failed } from '../estimator.js';
import { corrector } from '../overlap/correction.js';
import { NO_BOX_DATA } from '../overlap/factors.js';
import { correctionOptions, spatialCorrection } from '../overlap/options.js';
import { logErrorOf, widened } from '../overlap/uncertainty.js';
import { pooledRatesOf } from '../yearly-rates.js';
import { binomialLimits, poissonLimits } from './intervals.js';
import { type Season, type TagCount, tagCounter } from './season.js';

export const markRecaptureOptions = z.strictObject({
  natural_mortality: naturalMortality.optional(),
  ...yearlyRateFields,
  mean_weight_t: nonNegative.optional().describe("Of a fish in the catch; by default, each year's tonnes over numbers"),
  tags_available: z.enum(['before_recaptures', 'after_recaptures']).default('before_recaptures'),
  interval: z.enum(['inverted', 'poisson', 'binomial', 'normal']).default('inverted'),
  spatial_correction: spatialCorrection,
});

type Options = z.output<typeof markRecaptureOptions>;

interface Formula {
  abundance(season: Season): number;
  variance(season: Season): number;
  /** The status of a season in which no tag came back. */
  readonly withNoRecaptures: string;
}

const ROUNDING = 1 + 1e-9;

export function markRecaptureEstimator(formula: Formula, options: Options, context: Context): Estimator {
  const { years, recaptureYears, assumptions } = context;
  const rates = assumedRates(assumptions, options);
  const chosen = correctionOptions(options.spatial_correction);
  const correct = chosen && corrector(chosen, context, ['spatial_correction']);
  const countTags = tagCounter(rates, options.tags_available === 'after_recaptures');
  const yearlyRatesOf = pooledRatesOf(context, options);
  const indices = recaptureYears.map((year) => years.indexOf(year));

  const estimateFrom = (
    { tagsAvailable, recaptures }: TagCount,
    caught: number,
    meanWeight: number,
    logError: number,
  ): Estimate =>
    Number.isNaN(caught)
      ? failed('no_mean_weight')
      : estimateSeason(formula, options.interval, { tagsAvailable, recaptures, caught, meanWeight }, logError);

  return {
    targets: ['vulnerable_numbers', 'vulnerable_biomass'].flatMap((quantity) =>
      recaptureYears.map((year) => ({ quantity, year })),
    ),
    estimate(observations: Observations): Estimate[] {
      const numbers: Estimate[] = [];
      const biomass: Estimate[] = [];
      const yearly = yearlyRatesOf(observations);
      const correction = correct?.({ observations, rates, yearly });
      for (const index of indices) {
        const tags = countTags(observations, yearly, index, correction?.overlap.factors);
        const fault = correction && correctionFault(correction.status, tags, countTags(observations, yearly, index));
        if (fault) {
          numbers.push(failed(fault));
          biomass.push(failed(fault));
          continue;
        }
        const { tonnes, fish } = catchIn(observations, index, options.mean_weight_t);
        const tagsAvailable = tags.tagsAvailable * (correction?.densities?.inNumbers[index] ?? 1);
        const nearby = correction?.nearby.map(
          ({ factors }) => countTags(observations, yearly, index, factors).tagsAvailable,
        );
        const logError = nearby ? logErrorOf(tags.tagsAvailable, nearby) : 0;
        numbers.push(estimateFrom({ ...tags, tagsAvailable }, fish, 1, logError));
        biomass.push(estimateFrom(tags, tonnes, options.mean_weight_t ?? (fish > 0 ? tonnes / fish : 0), logError));
      }
      return numbers.concat(biomass);
    },
  };
}

/** A year's catch in both units. Where the data have only one, a mean weight gives the other; else it is NaN. */
function catchIn(
  { catchTonnes, catchNumbers }: Observations,
  index: number,
  meanWeight = 0,
): { tonnes: number; fish: number } {
  const [tonnes, fish, weight] = [catchTonnes[index], catchNumbers?.[index] ?? NaN, meanWeight || NaN];
  return { tonnes: Number.isNaN(tonnes) ? fish * weight : tonnes, fish: Number.isNaN(fish) ? tonnes / weight : fish };
}

/** Why a count of tags that is scaled by their overlap cannot be used, if it cannot. */
function correctionFault(
  status: string,
  scaled: TagCount,
  { tagsAvailable, recaptures }: TagCount,
): string | undefined {
  if (status !== 'ok') return status;
  if (Number.isNaN(scaled.tagsAvailable)) return NO_BOX_DATA;
  if (recaptures > ROUNDING * Math.max(tagsAvailable, 0)) return 'too_many_recaptures';
  const isOutOfReach = scaled.tagsAvailable <= 0 || recaptures > ROUNDING * scaled.tagsAvailable;
  return tagsAvailable > 0 && isOutOfReach ? 'no_overlap' : undefined;
}

/** `logError` is the standard error of the log of the tags available. */
function estimateSeason(formula: Formula, interval: Options['interval'], season: Season, logError: number): Estimate {
  const { tagsAvailable, recaptures, caught, meanWeight } = season;
  if (!(caught > 0)) return failed('no_catch');
  if (recaptures > ROUNDING * Math.min(Math.max(tagsAvailable, 0), caught / meanWeight)) {
    return failed('too_many_recaptures');
  }
  if (!(tagsAvailable > 0)) return failed('no_tags');

  const status = recaptures > 0 ? 'ok' : formula.withNoRecaptures;
  const estimate = formula.abundance(season);
  if (!Number.isFinite(estimate)) return failed(status);

  const se = Math.sqrt(Math.max(0, formula.variance(season)));
  if (interval === 'normal') {
    const whole = logError > 0 ? Math.hypot(se, estimate * logError) : se;
    return { estimate, se: whole, lower: estimate - NORMAL_975 * whole, upper: estimate + NORMAL_975 * whole, status };
  }
  const limits = interval === 'binomial' ? binomialLimits(recaptures, caught / meanWeight) : poissonLimits(recaptures);
  // Recaptures have a mean of n·c / N whichever the estimator. Chapman's m + 1 would cut the upper limit short at small m.
  const abundanceAt = (mean: number): number =>
    interval === 'inverted'
      ? (tagsAvailable * caught) / mean
      : formula.abundance({ tagsAvailable, recaptures: mean, caught, meanWeight });
  // The stock held at least what was caught.
  const lower = Math.min(estimate, Math.max(caught, abundanceAt(limits[1])));
  const upper = recaptures > 0 ? Math.max(estimate, abundanceAt(limits[0])) : Infinity;
  return widened({ estimate, se, lower, upper, status }, logError);
}
