// How much more or less often tags are caught than they would be if fully mixed.
import type { ByBox, ByYear, Observations } from '../../observations/observations.js';
import { dot, shares, sum } from '../../statistics/vectors.js';
import { followCohort, plainTagYear } from '../../tags/cohort.js';
import { type TagRates, tagSurvival } from '../../tags/rates.js';
import type { PooledRates } from '../yearly-rates.js';
import { biomassShares } from './density.js';
import type { Geography } from './options.js';

/** The first two are by release year and then recapture year: 1 where no tags are followed, NaN where boxes' data are lacking. */
interface Overlap {
  /** The harvest rate that the cohort meets, over that of the whole stock. */
  readonly factors: ByYear<ByYear>;
  /** The share of the cohort that earlier fishing has left, over the share that it would have left of mixed tags. */
  readonly left: ByYear<ByYear>;
  /** Each box's share of the vulnerable biomass, by year. */
  readonly biomass?: ByYear<ByBox>;
}

interface Cohort {
  readonly released: number;
  /** The number of tags, were none ever caught, shed or dead. */
  readonly size: number;
  /** Year by year, the share of the cohort that is in each box and not yet caught. */
  readonly course: Generator<ByBox, never>;
  uncaught: ByBox;
  uncaughtIfMixed: number;
}

/** The status of an estimate that needs releases, catch or CPUE by box which the data lack. */
export const NO_BOX_DATA = 'no_box_data';

/** Keeps a run of lucky recaptures from emptying a box. */
const MOST_HARVEST = 0.95;

/**
 * Follows each cohort from its boxes of release by the assumed movement. With g the cohort's shares by box, c the
 * catch's and p the biomass's, its overlap factor is Σ g·c / p. Each year's fishing thins the tags in a box by U·c / p,
 * where U is the stock's harvest rate that accounts for that year's recaptures.
 */
export function overlapOf(
  observations: Observations,
  geography: Geography,
  rates: TagRates,
  { detection, taggingMortality }: PooledRates,
): Overlap {
  const { years, releases, recaptures, boxes } = observations;
  const factors = years.map(() => years.map(() => 1));
  const left = years.map(() => years.map(() => 1));
  const biomass = boxes && biomassShares(boxes, geography);
  const unknown = geography.areasKm2.map(() => NaN);
  const harvest: ByBox[] = [];
  const steps = plainTagYear(geography, (year) => harvest[year]);
  let cohorts: Cohort[] = [];

  years.forEach((_, year) => {
    cohorts = cohorts.filter(({ released }) => year - released <= rates.max_years_at_liberty);
    for (const cohort of cohorts) cohort.uncaught = cohort.course.next().value;

    if (observations.catchTonnes[year] !== 0) {
      const pressure = (biomass && relativeHarvest(boxes.catchTonnes[year], biomass[year])) ?? unknown;
      let [exposed, caught] = [0, 0];
      for (const { released, size, uncaught, uncaughtIfMixed } of cohorts) {
        const [met, share] = [dot(uncaught, pressure), sum(uncaught)];
        factors[released][year] = met / share;
        left[released][year] = share / uncaughtIfMixed;
        if (Number.isNaN(met)) continue;
        exposed += size * tagSurvival(rates, year - released) * met;
        caught += recaptures[released][year] / detection[year];
      }
      if (exposed > 0)
        harvest[year] = pressure.map((relative) => Math.min(MOST_HARVEST, (caught / exposed) * relative));
      for (const cohort of exposed > 0 ? cohorts : []) {
        cohort.uncaughtIfMixed *= 1 - Math.min(MOST_HARVEST, caught / exposed);
        // In the mixing period a model takes out the tags that really came back, so it has as many left as there are.
        if (year - cohort.released < rates.min_years_at_liberty)
          cohort.uncaughtIfMixed = sum(steps.uncaught(cohort.uncaught, year));
      }
    }

    if (releases[year] > 0) {
      const placed = boxes && sum(boxes.releases[year]) > 0 ? shares(boxes.releases[year]) : unknown;
      cohorts.push({
        released: year,
        size: releases[year] * (1 - taggingMortality[year]),
        course: followCohort(steps, placed, year),
        uncaught: placed,
        uncaughtIfMixed: 1,
      });
    }
  });
  return { factors, left, biomass };
}

/** Each box's harvest rate over the stock's: its share of the catch over its share of the biomass. */
function relativeHarvest(catchTonnes: ByBox, biomass: ByBox): ByBox | undefined {
  if (sum(catchTonnes) === 0) return undefined;
  const pressure = shares(catchTonnes).map((share, box) => share && share / biomass[box]);
  return pressure.every(Number.isFinite) ? pressure : undefined;
}
