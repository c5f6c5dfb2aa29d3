import { z } from 'zod';
import type { Method } from './estimator.js';
import { markRecaptureEstimator, markRecaptureOptions } from './mark-recapture/method.js';
import type { Season } from './mark-recapture/season.js';

/** Chapman's (1951) estimate: (n + 1)(c + w) / (m + 1) − w. Defined even with no recaptures. */
function abundance({ tagsAvailable, recaptures, caught, meanWeight }: Season): number {
  return ((tagsAvailable + 1) * (caught + meanWeight)) / (recaptures + 1) - meanWeight;
}

/** Its variance: (n + 1)(c + w)(n − m)(c − m·w) / ((m + 1)²(m + 2)). */
function variance({ tagsAvailable: n, recaptures: m, caught: c, meanWeight: w }: Season): number {
  return ((n + 1) * (c + w) * (n - m) * (c - m * w)) / ((m + 1) ** 2 * (m + 2));
}

const options = markRecaptureOptions.extend({
  zero_recaptures: z
    .enum(['flag', 'use'])
    .default('flag')
    .describe('Whether a year with no recaptures gets the status no_recaptures, or counts as usable'),
});

export const chapman: Method<typeof options> = {
  name: 'chapman',
  options,
  create(chosen, context) {
    const withNoRecaptures = chosen.zero_recaptures === 'use' ? 'ok' : 'no_recaptures';
    return markRecaptureEstimator({ abundance, variance, withNoRecaptures }, chosen, context);
  },
};
