import { type Vector, constant } from '../../inference/tape/vector.js';
import { lognormalMultiplier, sigmaOfCv } from '../../random/normal.js';
import { randomAt } from '../../random/philox.js';
import type { Scenario } from '../../scenario/scenario.js';
import { Stream } from '../../simulate/streams.js';
import { sum } from '../../statistics/vectors.js';
import { type Research, isWithin } from '../programme.js';
import { type Effort, sharesOf } from './seasons.js';

/** Any seed but the one that confirms the design. */
export function searchSeed({ seed }: Scenario): number {
  return ~seed >>> 0;
}

/** How many courses of the fishery a forecast averages over, where its effort is random; otherwise 0. */
export function effortDraws({ fisheries, population }: Scenario): number {
  if (!fisheries.some(({ effortShifts, closureChance }) => effortShifts.cv > 0 || closureChance > 0)) return 0;
  return population.model === 'static' ? 64 : 16;
}

/** Effort as planned. `byBox` stands for the research's own shares. */
export function plannedEffort(scenario: Scenario, research?: Research, byBox?: Vector): Effort {
  return (year, fishery) => {
    const hooks = scenario.fisheries[fishery].effort[year];
    if (!research || fishery > 0 || !isWithin(research.years, scenario.years[year])) return constant(hooks);
    const placed = (byBox ?? constant(research.byBox)).times(research.share * sum(hooks));
    return constant(hooks)
      .times(1 - research.share)
      .plus(placed);
  };
}

/** One draw of the shifts and closures that the scenario gives its effort. */
export function shiftedEffort(scenario: Scenario, planned: Effort, draw: number): Effort {
  return (year, fishery) => {
    const { effortShifts, closureChance } = scenario.fisheries[fishery];
    const shift = randomAt(searchSeed(scenario), draw, Stream.EffortShift, year, fishery);
    const closure = randomAt(searchSeed(scenario), draw, Stream.Closure, year);
    const weights = scenario.boxes.map(
      () => lognormalMultiplier(shift, sigmaOfCv(effortShifts.cv)) * Number(closure() >= closureChance),
    );
    const hooks = planned(year, fishery);
    return sharesOf(hooks.times(constant(weights))).times(hooks.sum());
  };
}
