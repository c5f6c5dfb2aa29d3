// The scenario's fishery as it is, which sets the scale of a design and the room that it has.
import type { YearRange } from '../input/fields.js';
import type { ByBox, ByYear } from '../observations/observations.js';
import type { Scenario } from '../scenario/scenario.js';
import { releaseRuleIn, tagsDue } from '../scenario/tagging.js';
import { planOf } from '../simulate/plan.js';
import { mean, shares, sum } from '../statistics/vectors.js';
import { ClassesByBox } from './expected/classes-by-box.js';
import { plannedEffort } from './expected/effort.js';
import { type Unit, expectedSeasons } from './expected/seasons.js';
import type { Fleet } from './problem.js';
import { isWithin } from './programme.js';

/** One year at its expectation. */
export interface UsualYear {
  readonly year: number;
  readonly caught: Readonly<Record<Unit, ByBox>>;
  readonly vulnerable: Readonly<Record<Unit, ByBox>>;
  /** Thousand hooks by fishery and box. */
  readonly effort: readonly ByBox[];
  readonly tags: number;
}

export function usualYears(scenario: Scenario): ByYear<UsualYear> {
  const seasons = expectedSeasons(planOf(scenario), new ClassesByBox(scenario), plannedEffort(scenario));
  return seasons.map(({ caught, vulnerable, taggableCatch }, index) => ({
    year: scenario.years[index],
    caught: { fish: caught.fish.toArray(), tonnes: caught.tonnes.toArray() },
    vulnerable: { fish: vulnerable.fish.toArray(), tonnes: vulnerable.tonnes.toArray() },
    effort: scenario.fisheries.map(({ effort }) => effort[index]),
    tags: sum(
      tagsDue(
        scenario.tagging.releases,
        index,
        releaseRuleIn(scenario, index),
        sum(caught.tonnes.toArray()),
        taggableCatch.toArray(),
      ),
    ),
  }));
}

export function within(usual: ByYear<UsualYear>, range: YearRange): UsualYear[] {
  return usual.filter(({ year }) => isWithin(range, year));
}

export function fleetOf(usual: ByYear<UsualYear>, unit: Unit, tagging: YearRange, research: YearRange): Fleet {
  const sharesOver = (years: readonly ByBox[]): ByBox =>
    shares(years[0].map((_, box) => sum(years.map((byBox) => byBox[box]))));
  return {
    stockShares: sharesOver(within(usual, tagging).map(({ vulnerable }) => vulnerable[unit])),
    catchShares: sharesOver(usual.map(({ caught }) => caught.fish)),
    catchTonnes: mean(within(usual, tagging).map(({ caught }) => sum(caught.tonnes))),
    thousandHooks: mean(within(usual, research).map(({ effort }) => sum(effort[0]))),
  };
}
