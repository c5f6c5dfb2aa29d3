import type { ByYear, Observations } from '../../observations/observations.js';
import { type TagRates, tagSurvival } from '../../tags/rates.js';
import type { PooledRates } from '../yearly-rates.js';

/** One year's fishing. Catch and mean weight are in tonnes for biomass; for numbers, in fish and 1. */
export interface Season {
  readonly tagsAvailable: number;
  readonly recaptures: number;
  readonly caught: number;
  readonly meanWeight: number;
}

export type TagCount = Pick<Season, 'tagsAvailable' | 'recaptures'>;

/**
 * Counts, for the year at index j, the recaptures of earlier years' tags and the tags that could have been seen:
 *
 *   n = dⱼ · Σᵢ [Rᵢ(1 − t)·s(j − i) − Σₖ (mᵢₖ / dₖ)·s(j − i) / s(k − i)]
 *
 * where i is within the limits on years at liberty, s(y) is the chance that a fish is alive and still tagged after y
 * years, and k runs from i to j − 1, or to j with `subtractsOwn`. Given `overlap`, by release year and recapture
 * year, each cohort counts that many times over.
 */
export function tagCounter(
  rates: TagRates,
  subtractsOwn: boolean,
): (observations: Observations, yearly: PooledRates, j: number, overlap?: ByYear<ByYear>) => TagCount {
  const survivals: number[] = [];
  const survival = (years: number): number => (survivals[years] ??= tagSurvival(rates, years));

  return ({ releases, recaptures: recapturesOf }, { detection, taggingMortality }, j, overlap) => {
    let inWater = 0;
    let recaptures = 0;
    for (let i = Math.max(0, j - rates.max_years_at_liberty); i <= j - rates.min_years_at_liberty; i++) {
      let released = releases[i] * (1 - taggingMortality[i]);
      for (let k = i; k < (subtractsOwn ? j + 1 : j); k++) {
        if (recapturesOf[i][k] > 0) released -= recapturesOf[i][k] / detection[k] / survival(k - i);
      }
      inWater += released * survival(j - i) * (overlap ? overlap[i][j] : 1);
      recaptures += recapturesOf[i][j];
    }
    return { tagsAvailable: inWater * detection[j], recaptures };
  };
}
