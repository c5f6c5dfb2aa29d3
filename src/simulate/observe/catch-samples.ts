import type { AgeLengthSample, Composition } from '../../observations/observations.js';
import { categorical } from '../../random/categorical.js';
import { normal } from '../../random/normal.js';
import { sampledIn } from '../../scenario/sampling.js';
import { sum, tabulate } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { Noise } from '../noise.js';
import { Stream } from '../streams.js';
import { type Haul, ageComposition, lengthComposition } from './compositions.js';

/** What observers sample from each fishery's catch, given by year, fishery and class. */
export function sampleCatches(
  plan: AgePlan,
  catchAtAge: readonly (readonly (readonly number[])[])[],
  noise: Noise,
): { compositions: Composition[]; ageLengthSamples: AgeLengthSample[] } {
  const { years, fisheries, sampling } = plan.scenario;
  const hauls = fisheries.map(({ name }, part): Haul => ({
    source: name,
    years,
    fish: catchAtAge.map((each) => each[part]),
    part,
  }));
  const composed = (
    key: 'ages' | 'lengths',
    usual: number,
    compose: typeof ageComposition,
    stream: Stream,
  ): Composition[] =>
    hauls.flatMap((haul) => {
      const sizes = sampledIn(sampling, haul.source, key, years, usual);
      return sum(sizes) > 0 ? compose(plan, haul, sizes, stream, noise) : [];
    });
  return {
    compositions: [
      ...composed('ages', sampling.agesPerYear, ageComposition, Stream.CatchAges),
      ...composed('lengths', sampling.lengthsPerYear, lengthComposition, Stream.CatchLengths),
    ],
    ageLengthSamples: sampling.ageLengthPairsPerYear > 0 ? hauls.map((haul) => ageAndMeasure(plan, haul, noise)) : [],
  };
}

function ageAndMeasure(
  { scenario, stock }: AgePlan,
  { source, years, fish, part }: Haul,
  noise: Noise,
): AgeLengthSample {
  const { maxAge } = scenario.population;
  const sampled = fish.map((byClass, year) => {
    const random = noise.uniforms([Stream.AgeLengthPairs, year, part]);
    return tabulate(sum(byClass) > 0 ? scenario.sampling.ageLengthPairsPerYear : 0, () => {
      const trueClass = categorical(random, byClass);
      const sex = Math.floor(trueClass / maxAge);
      return {
        sex,
        age: (categorical(random, stock.ageing[trueClass]) % maxAge) + 1,
        lengthCm: stock.meanLength[trueClass] * (1 + stock.lengthCv[trueClass] * normal(random)),
      };
    });
  });
  return { name: `${source}_age_length`, source, years, fish: sampled };
}
