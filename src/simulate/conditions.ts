// What a replicate is dealt before its fish move: recruitment, effort and the places of tagging. The host draws these
// in double precision, so they are the same for WASM and WebGPU, and for all scenarios that share a seed.
import type { ByBox, ByYear } from '../observations/observations.js';
import { threshold } from '../random/alias.js';
import { normal } from '../random/normal.js';
import { mostTagsFrom } from '../scenario/release-caps.js';
import type { AgeScenario, StaticScenario } from '../scenario/scenario.js';
import { plannedEffort, staticCatch } from '../scenario/static-fishing.js';
import { plannedCatch, releaseRuleIn, tagsDue } from '../scenario/tagging.js';
import { dot, expectedScatter, mean, sum, wholeNumbers } from '../statistics/vectors.js';
import { fishingOf, inClumps, isRandom, nextDeviate } from './fleet-noise.js';
import type { Noise } from './noise.js';
import { Stream } from './streams.js';

export interface StaticConditions {
  /** These three are [year, box] tables for the kernels. */
  readonly kernel: {
    readonly catchFish: Uint32Array;
    readonly harvestThreshold: Uint32Array;
    readonly releases: Uint32Array;
  };
  /** Fish by year and box: whole, unless recaptures are `expected`. */
  readonly caught: ByYear<ByBox>;
  readonly catchTonnesByBox: ByYear<ByBox>;
  readonly releasesByBox: ByYear<ByBox>;
  /** Over the usual. */
  readonly catchability: ByYear<ByBox>;
  readonly totals: Readonly<Record<'catchNumbers' | 'catchTonnes' | 'releases' | 'shortfallTonnes', ByYear>>;
}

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

/** A source of each replicate's conditions. It returns one and the same object where nothing in them is random. */
export function staticConditionsOf(scenario: StaticScenario): (noise?: Noise) => StaticConditions {
  const planned = staticConditions(scenario);
  const varies = isRandom(scenario.fisheries[0]) || scenario.tagging.releases.perHaul;
  return (noise) => (noise && varies ? staticConditions(scenario, noise) : planned);
}

/** With no noise, recruitment is at its mean and fishing as planned. Tables that are not random are shared. */
export function ageConditionsOf(scenario: AgeScenario): (noise?: Noise) => AgeConditions {
  const planned = ageFishing(scenario);
  const varies = scenario.fisheries.some(isRandom) || scenario.tagging.releases.perHaul;
  return (noise) => ({
    strengths: yearClassStrengths(scenario, noise),
    ...(noise && varies ? ageFishing(scenario, noise) : planned),
  });
}

/** Fish by box: rounded for sampling, and as they are for expected recaptures. */
export function staticFish({ boxes, recapture }: StaticScenario): number[] {
  return boxes.map(({ fish }) => (recapture === 'sampled' ? Math.round(fish) : fish));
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

function staticConditions(scenario: StaticScenario, noise?: Noise): StaticConditions {
  const { years, boxes, fisheries, tagging } = scenario;
  const [fishery] = fisheries;
  const fish = staticFish(scenario);
  const weights = boxes.map(({ meanWeightTonnes }) => meanWeightTonnes);
  const { effort, catchability } = fishingOf(
    years.map((_, year) => plannedEffort(boxes, fishery, year)),
    fishery,
    0,
    noise,
  );
  const sought = effort.map((hooks, year) =>
    staticCatch(
      boxes,
      hooks.map((each, box) => each * catchability[year][box]),
      fishery.catchTonnes?.[year],
    ),
  );
  const caught = sought.map((byBox) =>
    byBox.map((number, box) => Math.min(fish[box], scenario.recapture === 'sampled' ? Math.round(number) : number)),
  );
  const catchTonnesByBox = caught.map((byBox) => byBox.map((number, box) => number * weights[box]));
  const catchTonnes = catchTonnesByBox.map(sum);
  const releasesByBox = catchTonnes.map((tonnes, year) => {
    const rule = inClumps(scenario, year, releaseRuleIn(scenario, year), caught[year], tonnes, noise);
    const landed = { fish: caught[year], tonnes: catchTonnesByBox[year] };
    const due = tagsDue(tagging.releases, year, rule, tonnes, caught[year], landed);
    const most = tagging.releases.caps && mostTagsFrom(tagging.releases.caps, rule.reported, landed);
    return wholeNumbers(due).map((tags, box) => Math.min(tags, Math.round(fish[box]), most?.[box] ?? Infinity));
  });
  const shortfall = (byBox: number[], year: number): number =>
    sum(byBox) === 0
      ? (fishery.catchTonnes?.[year] ?? 0)
      : dot(
          byBox.map((number, box) => Math.max(0, number - boxes[box].fish * (1 + 1e-9))),
          weights,
        );
  const thresholds = caught.map((byBox) => byBox.map((number, box) => threshold(number && number / fish[box])));
  return {
    kernel: {
      catchFish: new Uint32Array(flat(caught)),
      harvestThreshold: new Uint32Array(flat(thresholds)),
      releases: new Uint32Array(flat(releasesByBox)),
    },
    caught,
    catchTonnesByBox,
    releasesByBox,
    catchability,
    totals: {
      catchNumbers: caught.map(sum),
      catchTonnes,
      releases: releasesByBox.map(sum),
      shortfallTonnes: sought.map(shortfall),
    },
  };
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
