// How much more or less often tags are caught than they would be if fully mixed.
import type { Movement } from '../../habitat/movement.js';
import type { ByBox, ByYear, Observations } from '../../observations/observations.js';
import { dot, shares, sum, sumOver } from '../../statistics/vectors.js';
import { followCohort, plainTagYear } from '../../tags/cohort.js';
import { type TagRates, tagSurvival } from '../../tags/rates.js';
import type { PooledRates } from '../yearly-rates.js';
import type { Pressure } from './fishing.js';

/** Both are by release year and then recapture year: 1 where no tags are followed, NaN where boxes' data are lacking. */
export interface Overlap {
  /** The harvest rate that the cohort meets, over that of the whole stock. */
  readonly factors: ByYear<ByYear>;
  /** The share of the cohort that earlier fishing has left, over the share that it would have left of mixed tags. */
  readonly left: ByYear<ByYear>;
}

/** The observations, and the rates by which an estimator reads them. */
export interface Tagging {
  readonly observations: Observations;
  readonly rates: TagRates;
  readonly yearly: PooledRates;
}

/** One cohort in one year of fishing. Years are indices. */
export interface Encounter {
  readonly released: number;
  readonly year: number;
  /** The number of tags, were none ever caught. */
  readonly alive: number;
  /** The share of those that is in each box and not yet caught. */
  readonly uncaught: ByBox;
  /** The share that is uncaught once the year's fishing is over. */
  readonly after: number;
  /** The cohort's overlap factor. */
  readonly factor: number;
}

/** The status of an estimate that needs releases, catch or CPUE by box which the data lack. */
export const NO_BOX_DATA = 'no_box_data';

/** Keeps a run of lucky recaptures from emptying a box. */
export const MOST_HARVEST = 0.95;

/**
 * Follows each cohort from its boxes of release, and gives each year's encounters. With g the cohort's shares by box and
 * r the pressure, its overlap factor is Σ g·r. Each year's fishing thins the tags in a box by U·r, where U is the stock's
 * harvest rate that accounts for that year's recaptures.
 */
export function encountersOf(
  tagging: Tagging,
  moves: { readonly movement: Movement; readonly mixing?: Movement },
  pressure: Pressure,
): ByYear<readonly Encounter[]> {
  const { observations, rates, yearly } = tagging;
  const { years, releases, boxes } = observations;
  const unknown = moves.movement.map(() => NaN);
  const harvest: ByBox[] = [];
  const steps = plainTagYear(moves, (year) => harvest[year]);
  let cohorts: { released: number; size: number; course: Generator<ByBox, never> }[] = [];

  return years.map((_, year) => {
    cohorts = cohorts.filter(({ released }) => year - released <= rates.max_years_at_liberty);
    const relative = pressure[year] ?? unknown;
    const met = cohorts.map(({ released, size, course }) => {
      const uncaught = course.next().value;
      const alive = size * tagSurvival(rates, year - released);
      return { released, year, alive, uncaught, factor: dot(uncaught, relative) / sum(uncaught) };
    });
    if (releases[year] > 0) {
      const placed = boxes && sum(boxes.releases[year]) > 0 ? shares(boxes.releases[year]) : unknown;
      const size = releases[year] * (1 - yearly.taggingMortality[year]);
      cohorts.push({ released: year, size, course: followCohort(steps, placed, year) });
    }
    if (observations.catchTonnes[year] === 0) return [];
    const overall = harvestRateOf(tagging, met);
    if (overall > 0) harvest[year] = relative.map((each) => Math.min(MOST_HARVEST, overall * each));
    return met.map((each) => ({ ...each, after: sum(steps.uncaught(each.uncaught, year)) }));
  });
}

/** `factorOf` may put another factor in the place of an encounter's own. */
export function overlapOf(
  tagging: Tagging,
  encounters: ByYear<readonly Encounter[]>,
  factorOf: (encounter: Encounter) => number = ({ factor }) => factor,
): Overlap {
  const factors = encounters.map(() => encounters.map(() => 1));
  const left = encounters.map(() => encounters.map(() => 1));
  const uncaughtIfMixed = encounters.map(() => 1);
  for (const given of encounters) {
    const met = given.map((each) => ({ ...each, factor: factorOf(each) }));
    const overall = harvestRateOf(tagging, met);
    for (const { released, year, uncaught, after, factor } of met) {
      factors[released][year] = factor;
      left[released][year] = sum(uncaught) / uncaughtIfMixed[released];
      if (Number.isNaN(overall)) continue;
      // In the mixing period a model takes out the tags that really came back, so it has as many left as there are.
      if (year - released < tagging.rates.min_years_at_liberty) uncaughtIfMixed[released] = after;
      else uncaughtIfMixed[released] *= 1 - Math.min(MOST_HARVEST, overall);
    }
  }
  return { factors, left };
}

/** The stock's harvest rate that accounts for a year's recaptures. NaN where no tags are within reach. */
function harvestRateOf({ observations, yearly }: Tagging, met: readonly Omit<Encounter, 'after'>[]): number {
  const known = met.filter(({ factor }) => !Number.isNaN(factor));
  const exposed = sumOver(known, ({ alive, uncaught, factor }) => alive * sum(uncaught) * factor);
  const caught = sumOver(
    known,
    ({ released, year }) => observations.recaptures[released][year] / yearly.detection[year],
  );
  return exposed > 0 ? caught / exposed : NaN;
}
