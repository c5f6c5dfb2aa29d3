import type { AbundanceAtLength, Composition, Index } from '../../observations/observations.js';
import { sigmaOfCv } from '../../random/normal.js';
import { sampledIn } from '../../scenario/sampling.js';
import { dot, expectedScatter, sum } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { Noise } from '../noise.js';
import { Stream } from '../streams.js';
import { ageComposition, lengthComposition } from './compositions.js';

interface SurveyResults {
  readonly indices: Index[];
  readonly compositions: Composition[];
  readonly abundancesAtLength: AbundanceAtLength[];
}

/** A length bin with less than this share of a survey's fish is found empty, as it would be at sea. */
const RAREST_BIN = 1e-6;

/** Surveys see the whole stock, given by year and class, just before fishing. They take no fish. */
export function runSurveys(plan: AgePlan, numbers: readonly (readonly number[])[], noise: Noise): SurveyResults {
  const { scenario, stock } = plan;
  const results: SurveyResults = { indices: [], compositions: [], abundancesAtLength: [] };
  scenario.sampling.surveys.forEach((survey, part) => {
    const { name: source, years, measure, cv, abundanceAtLengthCv: lengthCv } = survey;
    const indexOf = (at: number): number => years[at] - scenario.years[0];
    const fish = years.map((_, at) =>
      numbers[indexOf(at)].map((number, fishClass) => number * survey.selectivity[fishClass] * survey.catchability),
    );

    const cvs = sampledIn(scenario.sampling, source, 'index_cv', years, cv);
    const indexed = [...years.keys()].filter((at) => cvs[at] > 0);
    if (indexed.length > 0) {
      const values = indexed.map((at) => {
        const error = noise.lognormals([Stream.SurveyIndex, indexOf(at), part])(sigmaOfCv(cvs[at]));
        return error * (measure === 'biomass' ? dot(fish[at], stock.weight) : sum(fish[at]));
      });
      const [ownYears, ownCvs] = [years, cvs].map((all) => indexed.map((at) => all[at]));
      results.indices.push({ name: `${source}_index`, source, years: ownYears, measure, values, cvs: ownCvs });
    }
    const aged = sampledIn(scenario.sampling, source, 'ages', years, survey.agesPerYear);
    if (sum(aged) > 0)
      results.compositions.push(ageComposition(plan, { source, years, fish, part }, aged, Stream.SurveyAges, noise));
    const measured = sampledIn(scenario.sampling, source, 'lengths', years);
    if (sum(measured) > 0) {
      // Its draws follow those of the fisheries in their stream.
      const haul = { source, years, fish, part: scenario.fisheries.length + part };
      results.compositions.push(lengthComposition(plan, haul, measured, Stream.CatchLengths, noise));
    }
    if (lengthCv !== undefined) {
      const atLength = fish.map((seen, at) => {
        const error = noise.lognormals([Stream.SurveyLengths, indexOf(at), part]);
        const fewest = RAREST_BIN * sum(seen);
        const inBins = expectedScatter(stock.lengths, seen).slice(0, -1);
        return inBins.map((number) => Number(number >= fewest) * number * error(sigmaOfCv(lengthCv)));
      });
      const byBin = atLength.map((bins) => bins.map(() => lengthCv));
      results.abundancesAtLength.push({ name: `${source}_at_length`, source, years, numbers: atLength, cvs: byBin });
    }
  });
  return results;
}
