import { type Operand, type Vector, concat, constant, sumOf } from '../../inference/tape/vector.js';
import type { YearRange } from '../../input/fields.js';
import type { Scenario } from '../../scenario/scenario.js';
import { isWithin } from '../programme.js';
import type { Returns } from './moments.js';
import type { Releases } from './releases.js';
import { NEXT_TO_NOTHING, type Season, type Unit, sharesOf } from './seasons.js';
import type { TagChances } from './tag-chances.js';

/** One course of a fishery, ready for any tags. */
export interface ExpectedFishery {
  readonly scenario: Scenario;
  readonly seasons: readonly Season[];
  tagChances(year: number): TagChances[];
}

/** So few recaptures that every measure of error is vast, yet finite. */
const FEWEST_RECAPTURES = 1e-6;

/** The returns in the year at index `year` of the tags released in `years`. */
export function returnsOf(
  fishery: ExpectedFishery,
  years: YearRange,
  releases: Releases,
  year: number,
  unit: Unit,
): Returns {
  const { scenario, seasons } = fishery;
  const cohorts = fishery.tagChances(year).filter(({ released }) => isWithin(years, scenario.years[released]));
  const tags = cohorts.map(({ released }) => releases(released));
  const allTags = tags.every((each) => each === tags[0]) ? undefined : concat(tags);
  const overTags = (perTag: (cohort: TagChances) => Vector): Vector => {
    if (cohorts.length === 0) return constant(0);
    return allTags ? concat(cohorts.map(perTag)).dot(allTags) : sumOf(cohorts.map(perTag)).dot(tags[0]);
  };
  const recaptures = overTags(({ reported }) => reported).plus(FEWEST_RECAPTURES);
  const { caught, declared, vulnerable, landed } = seasons[year];
  const dispersion = scenario.sampling.dispersion.recaptures;

  // Each tag is reported or not by itself. A static model draws a fixed number of fish, which steadies the count.
  const steadying =
    scenario.population.model === 'static'
      ? recaptures.over(caught.fish.sum().plus(NEXT_TO_NOTHING)).from(1).max(0)
      : 1;
  const ofSingleTags = recaptures.minus(overTags(({ reportedSquared }) => reportedSquared)).times(steadying);
  const variance = dispersion > 1 ? ofSingleTags.plus(recaptures.times(dispersion - 1)) : ofSingleTags;
  const misreporting = scenario.fisheries.map(({ misreporting }) => misreporting.cv);
  return {
    tags: overTags(({ counted }) => counted),
    recaptures,
    scatter: scenario.recapture === 'expected' ? constant(0) : variance.over(recaptures.squared()),
    dispersion,
    caught: declared[unit].sum(),
    catchScatter: misreporting.some(Boolean)
      ? sharesOf(concat(landed)).times(constant(misreporting)).squared().sum()
      : undefined,
    meanWeight: declared[unit].sum().over(declared.fish.sum().plus(NEXT_TO_NOTHING)),
    stock: vulnerable[unit].sum(),
  };
}

/** Several years as one, whose plain ratio is the recaptures expected under full mixing over those really expected. */
export function pooled(years: readonly Returns[]): Returns {
  const total = (part: (returns: Returns) => Operand): Vector => sumOf(years.map(part));
  const recaptures = total((each) => each.recaptures);
  const one = constant(1);
  return {
    tags: total(({ tags, caught, stock }) => tags.times(caught).over(stock)),
    recaptures,
    scatter: total((each) => each.scatter.times(each.recaptures.squared())).over(recaptures.squared()),
    dispersion: years[0].dispersion,
    caught: one,
    meanWeight: one,
    stock: one,
  };
}
