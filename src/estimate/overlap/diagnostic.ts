import { naturalMortality, yearlyRateFields } from '../../tags/rates.js';
import { type Method, assumedRates, failed } from '../estimator.js';
import { tagCounter } from '../mark-recapture/season.js';
import { pooledRatesOf } from '../yearly-rates.js';
import { NO_BOX_DATA, overlapOf } from './factors.js';
import { geographyOf, overlapOptions } from './options.js';

const options = overlapOptions.extend({ natural_mortality: naturalMortality.optional(), ...yearlyRateFields });

/**
 * The overlap factor by year, over all cohorts: what the spatial correction multiplies Petersen's estimate by. A study
 * sets it against 1, its value under full mixing, so the ratio that is reported is the factor itself.
 */
export const overlap: Method<typeof options> = {
  name: 'overlap',
  options,
  create(chosen, context) {
    const geography = geographyOf(chosen, context, []);
    const rates = assumedRates(context.assumptions, chosen);
    const countTags = tagCounter(rates, false);
    const yearlyRatesOf = pooledRatesOf(context, chosen);
    return {
      targets: context.recaptureYears.map((year) => ({ quantity: 'overlap', year })),
      estimate(observations) {
        const yearly = yearlyRatesOf(observations);
        const { factors } = overlapOf(observations, geography, rates, yearly);
        return context.recaptureYears.map((year) => {
          const index = context.years.indexOf(year);
          if (observations.catchTonnes[index] === 0) return failed('no_catch');
          const { tagsAvailable } = countTags(observations, yearly, index);
          if (!(tagsAvailable > 0)) return failed('no_tags');
          const estimate = countTags(observations, yearly, index, factors).tagsAvailable / tagsAvailable;
          return Number.isNaN(estimate) ? failed(NO_BOX_DATA) : { ...failed('ok'), estimate };
        });
      },
    };
  },
};
