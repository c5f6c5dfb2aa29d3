import { naturalMortality, yearlyRateFields } from '../../tags/rates.js';
import { type Method, assumedRates, failed } from '../estimator.js';
import { tagCounter } from '../mark-recapture/season.js';
import { pooledRatesOf } from '../yearly-rates.js';
import { corrector } from './correction.js';
import { NO_BOX_DATA } from './factors.js';
import { overlapOptions } from './options.js';
import { logErrorOf, widened } from './uncertainty.js';

const options = overlapOptions.extend({ natural_mortality: naturalMortality.optional(), ...yearlyRateFields });

/**
 * The overlap factor by year, over all cohorts: what the spatial correction multiplies Petersen's estimate by. A study
 * sets it against 1, its value under full mixing, so the ratio that is reported is the factor itself.
 */
export const overlap: Method<typeof options> = {
  name: 'overlap',
  options,
  create(chosen, context) {
    const correct = corrector(chosen, context, []);
    const rates = assumedRates(context.assumptions, chosen);
    const countTags = tagCounter(rates, false);
    const yearlyRatesOf = pooledRatesOf(context, chosen);
    return {
      targets: context.recaptureYears.map((year) => ({ quantity: 'overlap', year })),
      estimate(observations) {
        const yearly = yearlyRatesOf(observations);
        const { status, overlap: best, nearby } = correct({ observations, rates, yearly });
        return context.recaptureYears.map((year) => {
          const index = context.years.indexOf(year);
          if (observations.catchTonnes[index] === 0) return failed('no_catch');
          const { tagsAvailable } = countTags(observations, yearly, index);
          if (!(tagsAvailable > 0)) return failed('no_tags');
          if (status !== 'ok') return failed(status);
          const [estimate, ...others] = [best, ...nearby].map(
            ({ factors }) => countTags(observations, yearly, index, factors).tagsAvailable / tagsAvailable,
          );
          if (Number.isNaN(estimate)) return failed(NO_BOX_DATA);
          if (others.length === 0) return { ...failed('ok'), estimate };
          return widened({ estimate, se: 0, lower: estimate, upper: estimate, status }, logErrorOf(estimate, others));
        });
      },
    };
  },
};
