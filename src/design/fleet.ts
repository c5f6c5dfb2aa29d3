// The scenario's fishery as it is, which sets the scale of a design and the room that it has.
import type { YearRange } from '../input/fields.js';
import type { ByBox, ByYear } from '../observations/observations.js';
import type { Scenario } from '../scenario/scenario.js';
import { releaseRuleIn } from '../scenario/tagging.js';
import { planOf } from '../simulate/plan.js';
import { dot, mean, shares, sum } from '../statistics/vectors.js';
import { ClassesByBox } from './expected/classes-by-box.js';
import { effortOf } from './expected/effort.js';
import { caughtIn, tagsIn } from './expected/releases.js';
import { type Season, type Unit, expectedSeasons } from './expected/seasons.js';
import type { Fleet } from './problem.js';
import { isWithin } from './programme.js';

/** One year at its expectation. */
export interface UsualYear {
  readonly year: number;
  readonly caught: Readonly<Record<Unit, ByBox>>;
  /** The share of each box's catch that is reported. */
  readonly reported: ByBox;
  readonly vulnerable: Readonly<Record<Unit, ByBox>>;
  /** Thousand hooks by fishery and box. */
  readonly effort: readonly ByBox[];
  readonly tags: number;
}

/** `seasons` are the scenario's own, unless research has moved its hooks. */
export function usualYears(
  scenario: Scenario,
  seasons: readonly Season[] = expectedSeasons(planOf(scenario), new ClassesByBox(scenario), effortOf(scenario)),
): ByYear<UsualYear> {
  return seasons.map((season, index) => ({
    year: scenario.years[index],
    caught: caughtIn(season),
    reported: releaseRuleIn(scenario, index).reported,
    vulnerable: { fish: season.vulnerable.fish.toArray(), tonnes: season.vulnerable.tonnes.toArray() },
    effort: scenario.fisheries.map(({ effort }) => effort[index]),
    tags: sum(tagsIn(scenario, season, index)),
  }));
}

/** Whether the fleet fishes in most of these years, so that their tags can come from its catch. */
export function isMostlyFished(years: readonly UsualYear[]): boolean {
  return 2 * years.filter(({ caught, reported }) => dot(caught.fish, reported) > 0).length > years.length;
}

export function within(usual: ByYear<UsualYear>, range: YearRange): UsualYear[] {
  return usual.filter(({ year }) => isWithin(range, year));
}

export function fleetOf(usual: ByYear<UsualYear>, unit: Unit, tagging: YearRange, research: YearRange): Fleet {
  const sharesOver = (years: readonly ByBox[]): ByBox =>
    shares(years[0].map((_, box) => sum(years.map((byBox) => byBox[box]))));
  return {
    stockShares: sharesOver(within(usual, tagging).map(({ vulnerable }) => vulnerable[unit])),
    catchShares: sharesOver(usual.map(({ caught, reported }) => caught.fish.map((fish, box) => fish * reported[box]))),
    catchTonnes: mean(within(usual, tagging).map(({ caught, reported }) => dot(caught.tonnes, reported))),
    thousandHooks: mean(within(usual, research).map(({ effort }) => sum(effort[0]))),
  };
}
