// What a replicate is dealt before its fish move: recruitment, effort and the places of tagging. The host draws these
// in double precision, so they are the same for WASM and WebGPU, and for all scenarios that share a seed.
import type { ByBox } from '../observations/observations.js';
import { normal } from '../random/normal.js';
import type { AgeScenario } from '../scenario/scenario.js';
import { plannedCatch, releaseRuleIn } from '../scenario/tagging.js';
import { expectedScatter, mean, sum } from '../statistics/vectors.js';
import { fishingOf, hasRandomFishing, inClumps, nextDeviate } from './fleet-noise.js';
import type { Noise } from './noise.js';
import { Stream } from './streams.js';

export interface AgeConditions {
  /** [year]: recruitment over what the stock-recruit curve gives. */
  readonly strengths: Float64Array;
  /** [year, fishery, box]: thousand hooks, before they follow the fish; or tonnes, where the catch is given by box. */
  readonly effort: Float64Array;
  /** [year, fishery, box]: over the usual. */
  readonly localCatchability: Float64Array;
  /** [year, box]: the `fixedShares` and `open` of each year's `ReleaseRule`. */
  readonly releaseShare: Float64Array;
  readonly releaseOpen: Float64Array;
}

/** With no noise, recruitment is at its mean and fishing as planned. Tables that are not random are shared. */
export function ageConditionsOf(scenario: AgeScenario): (noise?: Noise) => AgeConditions {
  const planned = ageFishing(scenario);
  const varies = hasRandomFishing(scenario);
  return (noise) => ({
    strengths: yearClassStrengths(scenario, noise),
    ...(noise && varies ? ageFishing(scenario, noise) : planned),
  });
}

function ageFishing(scenario: AgeScenario, noise?: Noise): Omit<AgeConditions, 'strengths'> {
  const { years, boxes, fisheries, tagging } = scenario;
  const fleets = fisheries.map((fishery, index) =>
    fishingOf(fishery.catchByBox ?? fishery.effort, fishery, index, noise),
  );
  const rules = years.map((_, year) => {
    const rule = releaseRuleIn(scenario, year);
    if (!tagging.releases.perHaul) return rule;
    const hooks = fleets.map(({ effort, catchability }, index) =>
      effort[year].map((amount, box) =>
        fisheries[index].catchByBox
          ? amount / (boxes[box].cpue || Infinity)
          : amount * catchability[year][box] * boxes[box].cpue ** fisheries[index].followsFish,
      ),
    );
    const tonnes = expectedScatter(
      plannedCatch(scenario, year, hooks),
      fisheries.map(() => 1),
    );
    const fish = tonnes.map((caught, box) => caught / boxes[box].meanWeightTonnes);
    return inClumps(scenario, year, rule, fish, sum(plannedCatch(scenario, year).map(sum)), noise);
  });
  const byFleet = (key: 'effort' | 'catchability'): Float64Array =>
    flat(years.flatMap((_, year) => fleets.map((fleet) => fleet[key][year])));
  return {
    effort: byFleet('effort'),
    localCatchability: byFleet('catchability'),
    releaseShare: flat(rules.map(({ fixedShares }) => fixedShares)),
    releaseOpen: flat(rules.map(({ open }) => open)),
  };
}

/** Rows of one length, end to end. */
function flat(rows: readonly ByBox[]): Float64Array {
  const table = new Float64Array(rows.length * rows[0].length);
  rows.forEach((row, index) => table.set(row, index * row.length));
  return table;
}

/** Addressed by calendar year, so that scenarios over different years still share the years that they have in common. */
function yearClassStrengths({ years, population }: AgeScenario, noise?: Noise): Float64Array {
  const { recruitmentSigma: sigma, recruitmentAutocorrelation, isRandomYear, meanStrengths } = population;
  let deviate: number | undefined;
  const strengths = years.map((year, index) => {
    if (!noise || sigma === 0 || !isRandomYear[index]) return 1;
    const innovation = normal(noise.uniforms([Stream.Recruitment, year, 0]));
    deviate = deviate === undefined ? innovation : nextDeviate(deviate, recruitmentAutocorrelation, innovation);
    return Math.exp(sigma * deviate - sigma ** 2 / 2);
  });
  // The years that a closed loop adds must not change the strengths of those before them.
  const isDivided = years.map((year, index) => isRandomYear[index] && year <= population.recruitmentYears[1]);
  const divisor = population.standardisedRecruitment ? mean(strengths.filter((_, index) => isDivided[index])) : 1;
  return Float64Array.from(
    strengths,
    (strength, index) => meanStrengths[index] * (isDivided[index] ? strength / divisor : strength),
  );
}
