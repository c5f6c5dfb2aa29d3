import type { Method } from './estimator.js';
import { markRecaptureEstimator, markRecaptureOptions } from './mark-recapture/method.js';
import type { Season } from './mark-recapture/season.js';

/** Petersen's estimate: n·c / m (Agnew et al. 2006, equation 6). Undefined with no recaptures. */
function abundance({ tagsAvailable, recaptures, caught }: Season): number {
  return (tagsAvailable * caught) / recaptures;
}

/** Its binomial variance: n²·c·(c − m·w) / m³. */
function variance({ tagsAvailable, recaptures, caught, meanWeight }: Season): number {
  return (tagsAvailable ** 2 * caught * (caught - recaptures * meanWeight)) / recaptures ** 3;
}

export const petersen: Method<typeof markRecaptureOptions> = {
  name: 'petersen',
  options: markRecaptureOptions,
  create: (options, context) =>
    markRecaptureEstimator({ abundance, variance, withNoRecaptures: 'no_recaptures' }, options, context),
};
