// What a replicate is dealt before its fish move: recruitment and effort. The host draws these in double precision, so
// they are the same for WASM and WebGPU, and for all scenarios that share a seed.
import { threshold } from '../random/alias.js';
import { sigmaOfCv } from '../random/normal.js';
import type { AgeScenario, Fishery, StaticScenario } from '../scenario/scenario.js';
import { plannedEffort, reweighted, staticCatch } from '../scenario/static-fishing.js';
import { tagsDue } from '../scenario/tagging.js';
import { dot, mean, sum, wholeNumbers } from '../statistics/vectors.js';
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
  readonly caught: readonly (readonly number[])[];
  readonly catchTonnesByBox: readonly (readonly number[])[];
  readonly releasesByBox: readonly (readonly number[])[];
  readonly totals: Readonly<Record<'catchNumbers' | 'catchTonnes' | 'releases' | 'shortfallTonnes', readonly number[]>>;
}

export interface AgeConditions {
  /** [year]: recruitment over what the stock-recruit curve gives. */
  readonly strengths: Float64Array;
  /** [year, fishery, box]: thousand hooks, before they follow the fish. */
  readonly effort: Float64Array;
}

function isRandom({ effortCv, closureChance }: Fishery): boolean {
  return effortCv > 0 || closureChance > 0;
}

/** A source of each replicate's conditions. It returns one and the same object where nothing in them is random. */
export function staticConditionsOf(scenario: StaticScenario): (noise?: Noise) => StaticConditions {
  const planned = staticConditions(scenario);
  return (noise) => (noise && isRandom(scenario.fisheries[0]) ? staticConditions(scenario, noise) : planned);
}

/** With no noise, recruitment is average and effort as planned. */
export function ageConditionsOf(scenario: AgeScenario): (noise?: Noise) => AgeConditions {
  const effortWith = (noise?: Noise): Float64Array =>
    Float64Array.from(
      scenario.years.flatMap((_, year) =>
        scenario.fisheries.flatMap((fishery, index) => shifted(fishery.effort[year], fishery, year, index, noise)),
      ),
    );
  const planned = effortWith();
  return (noise) => ({
    strengths: yearClassStrengths(scenario, noise),
    effort: scenario.fisheries.some(isRandom) ? effortWith(noise) : planned,
  });
}

/** Fish by box: rounded for sampling, and as they are for expected recaptures. */
export function staticFish({ boxes, recapture }: StaticScenario): number[] {
  return boxes.map(({ fish }) => (recapture === 'sampled' ? Math.round(fish) : fish));
}

function staticConditions(scenario: StaticScenario, noise?: Noise): StaticConditions {
  const { years, boxes, fisheries, tagging } = scenario;
  const [fishery] = fisheries;
  const fish = staticFish(scenario);
  const weights = boxes.map(({ meanWeightTonnes }) => meanWeightTonnes);
  const sought = years.map((_, year) => {
    const effort = shifted(plannedEffort(boxes, fishery, year), fishery, year, 0, noise);
    return staticCatch(boxes, effort, fishery.catchTonnes?.[year]);
  });
  const caught = sought.map((byBox) =>
    byBox.map((number, box) => Math.min(fish[box], scenario.recapture === 'sampled' ? Math.round(number) : number)),
  );
  const catchTonnesByBox = caught.map((byBox) => byBox.map((number, box) => number * weights[box]));
  const releasesByBox = catchTonnesByBox.map((tonnes, year) =>
    wholeNumbers(tagsDue(tagging.releases, year, sum(tonnes), caught[year])).map((tags, box) =>
      Math.min(tags, Math.round(fish[box])),
    ),
  );
  const shortfall = (byBox: number[], year: number): number =>
    sum(byBox) === 0
      ? (fishery.catchTonnes?.[year] ?? 0)
      : dot(
          byBox.map((number, box) => Math.max(0, number - boxes[box].fish * (1 + 1e-9))),
          weights,
        );
  return {
    kernel: {
      catchFish: Uint32Array.from(caught.flat()),
      harvestThreshold: Uint32Array.from(
        caught.flatMap((byBox) => byBox.map((number, box) => threshold(number && number / fish[box]))),
      ),
      releases: Uint32Array.from(releasesByBox.flat()),
    },
    caught,
    catchTonnesByBox,
    releasesByBox,
    totals: {
      catchNumbers: caught.map(sum),
      catchTonnes: catchTonnesByBox.map(sum),
      releases: releasesByBox.map(sum),
      shortfallTonnes: sought.map(shortfall),
    },
  };
}

/** Ice and closures: the year's effort moves among boxes at random. A closure is shared by all fisheries. */
function shifted(
  effort: readonly number[],
  fishery: Fishery,
  year: number,
  index: number,
  noise?: Noise,
): readonly number[] {
  if (!noise || !isRandom(fishery)) return effort;
  const shift = noise.lognormals([Stream.EffortShift, year, index]);
  const closure = noise.uniforms([Stream.Closure, year, 0]);
  const sigma = sigmaOfCv(fishery.effortCv);
  return reweighted(
    effort,
    effort.map(() => shift(sigma) * Number(closure() >= fishery.closureChance)),
  );
}

/** Addressed by calendar year, so that scenarios over different years still share the years that they have in common. */
function yearClassStrengths({ years, population }: AgeScenario, noise?: Noise): Float64Array {
  const [first, last] = population.recruitmentYears;
  const varies = (year: number): boolean => year >= first && year <= last;
  const strengths = years.map((year) =>
    noise && varies(year) ? noise.lognormals([Stream.Recruitment, year, 0])(population.recruitmentSigma) : 1,
  );
  const divisor = population.standardisedRecruitment ? mean(strengths.filter((_, index) => varies(years[index]))) : 1;
  return Float64Array.from(strengths, (strength, index) => (varies(years[index]) ? strength / divisor : strength));
}
