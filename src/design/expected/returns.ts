import { type Operand, type Vector, constant, sumOf } from '../../inference/tape/vector.js';
import type { Scenario } from '../../scenario/scenario.js';
import { type Programme, isWithin } from '../programme.js';
import type { Returns } from './moments.js';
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

/** The returns of a programme in the year at index `year`. `byBox` stands for the programme's own fixed shares. */
export function returnsOf(
  fishery: ExpectedFishery,
  programme: Programme,
  year: number,
  unit: Unit,
  byBox?: Vector,
): Returns {
  const { scenario, seasons } = fishery;
  const { tagsPerYear, spread } = programme;
  const cohorts = fishery
    .tagChances(year)
    .filter(({ released }) => isWithin(programme.years, scenario.years[released]));
  const overTags = (perTag: (cohort: TagChances) => Vector): Vector => {
    const followingCatch = (cohort: TagChances): Vector =>
      perTag(cohort).dot(sharesOf(seasons[cohort.released].taggableCatch.times(constant(spread.open))));
    const mean =
      spread.catchWeight > 0
        ? sumOf(cohorts.map(followingCatch))
        : sumOf(cohorts.map(perTag)).dot(byBox ?? constant(spread.fixedShares));
    return mean.times(tagsPerYear);
  };
  const recaptures = overTags(({ reported }) => reported).plus(FEWEST_RECAPTURES);
  const { caught, vulnerable } = seasons[year];
  const fishCaught = caught.fish.sum().plus(NEXT_TO_NOTHING);

  // Each tag is reported or not by itself. A static model draws a fixed number of fish, which steadies the count.
  const steadying = scenario.population.model === 'static' ? recaptures.over(fishCaught).from(1).max(0) : 1;
  const variance = recaptures.minus(overTags(({ reported }) => reported.squared())).times(steadying);
  return {
    tags: overTags(({ counted }) => counted),
    recaptures,
    scatter: scenario.recapture === 'expected' ? constant(0) : variance.over(recaptures.squared()),
    caught: caught[unit].sum(),
    meanWeight: caught[unit].sum().over(fishCaught),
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
    caught: one,
    meanWeight: one,
    stock: one,
  };
}
