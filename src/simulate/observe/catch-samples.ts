import type { AgeLengthSample, Composition } from '../../observations/observations.js';
import { categorical } from '../../random/categorical.js';
import { normal } from '../../random/normal.js';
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
  const where = (size: number): Haul[] => (size > 0 ? hauls : []);
  return {
    compositions: [
      ...where(sampling.agesPerYear).map((haul) =>
        ageComposition(plan, haul, sampling.agesPerYear, Stream.CatchAges, noise),
      ),
      ...where(sampling.lengthsPerYear).map((haul) =>
        lengthComposition(plan, haul, sampling.lengthsPerYear, Stream.CatchLengths, noise),
      ),
    ],
    ageLengthSamples: where(sampling.ageLengthPairsPerYear).map((haul) => ageAndMeasure(plan, haul, noise)),
  };
}

function ageAndMeasure(
  { scenario, stock }: AgePlan,
  { source, years, fish, part }: Haul,
  noise: Noise,
): AgeLengthSample {
  const { maxAge, sexes } = scenario.population;
  const sampled = fish.map((byClass, year) => {
    const random = noise.uniforms([Stream.AgeLengthPairs, year, part]);
    return tabulate(sum(byClass) > 0 ? scenario.sampling.ageLengthPairsPerYear : 0, () => {
      const trueClass = categorical(random, byClass);
      const sex = Math.floor(trueClass / maxAge);
      return {
        sex,
        age: (categorical(random, stock.ageing[trueClass]) % maxAge) + 1,
        lengthCm: stock.meanLength[trueClass] * (1 + sexes[sex].growth.cv * normal(random)),
      };
    });
  });
  return { name: `${source}_age_length`, source, years, fish: sampled };
}
