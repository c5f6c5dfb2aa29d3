import { type Vector, constant } from '../../inference/tape/vector.js';
import type { Scenario } from '../../scenario/scenario.js';
import { fishingOf, isRandom } from '../../simulate/fleet-noise.js';
import type { Noise } from '../../simulate/noise.js';
import { sum } from '../../statistics/vectors.js';
import { type Research, effortWith, isWithin } from '../programme.js';
import type { Effort } from './seasons.js';

const DRAWS = { static: 64, age_structured: 16 };

/** Any seed but the one that confirms the design. */
export function searchSeed({ seed }: Scenario): number {
  return ~seed >>> 0;
}

/** Whether the year classes vary, and shift the stock among the boxes as they age. */
export function recruitmentMatters({ population, movement }: Scenario): boolean {
  return population.model !== 'static' && population.recruitmentSigma > 0 && movement.rules.length > 1;
}

/** How many courses of the fishery a search averages over, where its fishing is random; otherwise 0. */
export function searchDraws({ fisheries, population }: Scenario): number {
  return fisheries.some(isRandom) ? DRAWS[population.model] : 0;
}

/** A search fits its own draws too well, so a forecast takes others, and more. They also vary the clumps and recruits. */
export function forecastDraws(scenario: Scenario): number {
  const isDrawn = searchDraws(scenario) > 0 || scenario.tagging.releases.perHaul || recruitmentMatters(scenario);
  return isDrawn ? 2 * DRAWS[scenario.population.model] : 0;
}

/** Whether the fleet, its tagging or its reporting has any noise. */
export function isNoisy(scenario: Scenario): boolean {
  const { fisheries, sampling, tagging } = scenario;
  return (
    fisheries.some(isRandom) ||
    tagging.releases.perHaul !== undefined ||
    sampling.dispersion.recaptures > 1 ||
    fisheries.some(({ misreporting }) => misreporting.cv > 0)
  );
}

/** Effort as planned or, with `noise`, as it turns out in one draw. */
export function effortOf(scenario: Scenario, research?: Research, noise?: Noise): Effort {
  const fleets = scenario.fisheries.map((fishery, index) =>
    fishingOf(research && index === 0 ? effortWith(scenario, research) : fishery.effort, fishery, index, noise),
  );
  return (year, fishery) => ({
    hooks: constant(fleets[fishery].effort[year]),
    catchability: fleets[fishery].catchability[year],
  });
}

/** Effort as planned, with `byBox` in place of the research's own shares. As `effortWith` has it. */
export function effortPlacing(scenario: Scenario, research: Research, byBox: Vector): Effort {
  const usual = effortOf(scenario);
  const [{ effort, open }] = scenario.fisheries;
  return (year, fishery) => {
    const fleet = usual(year, fishery);
    if (fishery > 0 || !isWithin(research.years, scenario.years[year])) return fleet;
    const placed = byBox.times(open ? constant(open[year]) : 1).times(research.share);
    const kept = open
      ? constant(open[year]).from(1).dot(byBox).from(1).times(research.share).from(1)
      : 1 - research.share;
    return { ...fleet, hooks: fleet.hooks.times(kept).plus(placed.times(sum(effort[year]))) };
  };
}
