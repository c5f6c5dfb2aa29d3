import { binsFromZero } from '../biology/length-bins.js';
import {
  ageingError,
  lengthAtAge,
  lengthCvAtAge,
  lengthGivenAge,
  selectivityAtAge,
  weightAtAge,
} from '../biology/schedules.js';
import type { SexBiology } from '../biology/schema.js';
import type { ByClass } from '../biology/single-area/stock.js';
import { agesOf } from '../scenario/population.js';
import type { AgeScenario } from '../scenario/scenario.js';
import { dot, shares, sum } from '../statistics/vectors.js';
import type { Chances } from './noise.js';

/** The most of a box's fully selected fish that one year's fishing can take. */
export const MOST_HARVEST = 0.9;

/** A scenario's biology, by class: each age of the first sex, then each of the second. */
export interface Stock {
  readonly weight: ByClass;
  /** Maturity × weight. */
  readonly spawningWeight: ByClass;
  readonly meanLength: ByClass;
  readonly lengthCv: ByClass;
  /** The chance of surviving natural mortality before fishing, and after it. */
  readonly survivalBefore: number;
  readonly survivalAfter: number;
  /** Recruits in the unfished state. */
  readonly r0: number;
  /** All fish at the time of fishing, in the unfished state. */
  readonly unfishedNumbers: ByClass;
  /** The relative chance that a fish in the catch is chosen for tagging. */
  readonly tagPreference: ByClass;
  /** By class, the chance of each length bin; a last column holds the lengths outside the bins. */
  readonly lengths: Chances;
  readonly recaptureLengths: Chances;
  /** The same for the fish that are tagged, in the bins of `binsFromZero`. */
  readonly releaseLengths: Chances;
  /** By class, the chance of being read as each class. */
  readonly ageing: Chances;
}

export function stockOf({ population, tagging, sampling }: AgeScenario): Stock {
  const { sexes, maxAge, mortalityBeforeFishing } = population;
  const ages = agesOf(population);
  const byClass = <Value>(ofSex: (sex: SexBiology, index: number) => Value[]): Value[] => sexes.flatMap(ofSex);
  const mortality = tagging.rates.natural_mortality;
  const survivalBefore = Math.exp(-mortality * mortalityBeforeFishing);

  const weight = byClass((sex) => weightAtAge(sex.growth, sex.weight, ages));
  const spawningWeight = byClass(({ maturity }) => selectivityAtAge(maturity, ages)).map(
    (mature, at) => mature * weight[at],
  );
  const perRecruit = byClass(() =>
    ages.map((age) => {
      const reaching = (survivalBefore * Math.exp(-mortality * (age - 1))) / sexes.length;
      return age === maxAge ? reaching / -Math.expm1(-mortality) : reaching;
    }),
  );
  const r0 = population.b0Tonnes / dot(perRecruit, spawningWeight);

  const lengthsAfter = (delayYears: number, lengthBins = sampling.lengthBins): number[][] =>
    byClass(({ growth }) => lengthGivenAge(growth, ages, lengthBins, delayYears)).map((bins) => [
      ...bins,
      Math.max(0, 1 - sum(bins)),
    ]);
  const meanLength = byClass(({ growth }) => lengthAtAge(growth, ages));

  // Preference acts at the middle of a closed bin. A longer fish counts as of its age's mean length, kept in range.
  const releaseBins = binsFromZero(sampling.lengthBins);
  const edges = releaseBins.edgesCm;
  const longest = edges[edges.length - 1];
  const typicalLength = (bin: number, mean: number): number =>
    bin < edges.length - 1 ? (edges[bin] + edges[bin + 1]) / 2 : Math.max(mean, longest);
  const preferred = lengthsAfter(0, releaseBins).map((bins, at) =>
    bins.map((chance, bin) => chance * (typicalLength(bin, meanLength[at]) / longest) ** tagging.lengthPreference),
  );
  const preference = preferred.map((bins, at) => (ages[at % maxAge] >= tagging.minAge ? sum(bins) : 0));

  const reading = sampling.ageingMatrix?.map(shares) ?? ageingError(ages, sampling.ageingCv, sampling.ageingExactBelow);
  return {
    weight,
    spawningWeight,
    meanLength,
    lengthCv: byClass(({ growth }) => lengthCvAtAge(growth, ages)),
    survivalBefore,
    survivalAfter: Math.exp(-mortality * (1 - mortalityBeforeFishing)),
    r0,
    unfishedNumbers: perRecruit.map((share) => r0 * share),
    tagPreference: preference.map((value) => value / Math.max(...preference)),
    lengths: lengthsAfter(0),
    releaseLengths: preferred.map(shares),
    recaptureLengths: lengthsAfter(tagging.growthDelayYears),
    ageing: byClass((_, sex) =>
      reading.map((read) => byClass((_, other) => read.map((chance) => (other === sex ? chance : 0)))),
    ),
  };
}
