import type { Index } from '../../observations/observations.js';
import { sigmaOfCv } from '../../random/normal.js';
import { isReported } from '../../scenario/fisheries.js';
import { dot, sum, tabulate } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { AgeConditions } from '../conditions.js';
import type { Noise } from '../noise.js';
import type { Replicate } from '../replicate.js';
import { Stream } from '../streams.js';
import type { AgeTally } from '../tally.js';
import { ageTruth, catchShares } from './age-truth.js';
import { type ByFishery, boxObserver } from './boxes.js';
import { sampleCatches } from './catch-samples.js';
import { bentCpue } from './cpue.js';
import { runSurveys } from './surveys.js';
import { observeTags } from './tags.js';
import { once, whenRead } from './when-read.js';

export function ageObserver(plan: AgePlan): (tally: AgeTally, conditions: AgeConditions, noise: Noise) => Replicate {
  const { scenario, stock } = plan;
  const { years, boxes, fisheries, sampling, catchability } = scenario;
  const areas = boxes.map(({ areaKm2 }) => areaKm2);
  const unfishedCpue = fisheries.map(({ selectivity }) => {
    const vulnerable = dot(
      stock.unfishedNumbers,
      selectivity[0].map((selected, at) => selected * stock.weight[at]),
    );
    return (catchability * vulnerable) / sum(areas);
  });
  const cpueOf = (vulnerable: readonly number[], fishery: number): number[] =>
    vulnerable.map((tonnes, box) =>
      bentCpue((catchability * tonnes) / areas[box], unfishedCpue[fishery], sampling.cpue.power),
    );

  const known = fisheries.filter(isReported).map(({ name }) => name);
  const isKnown = ({ source }: { source: string }): boolean => known.includes(source);

  return (tally, conditions, noise) => {
    const { truth, numbers, vulnerable, catchAtAge, tonnes, factors } = ageTruth(plan, tally, noise);
    const cpue = once(() => vulnerable.map((byBox) => byBox.map(cpueOf)));

    const { cv } = sampling.cpue;
    const cpueIndices = tabulate(cv === undefined ? 0 : fisheries.length, (index): Index => {
      const error = (year: number): number => noise.lognormals([Stream.CpueIndex, year, index])(sigmaOfCv(cv ?? 0));
      const { name } = fisheries[index];
      const values = years.map((_, year) =>
        tonnes[year][index] > 0 ? (dot(cpue()[year][index], areas) / sum(areas)) * error(year) : NaN,
      );
      return { name: `${name}_cpue`, source: name, years, measure: 'biomass', values, cvs: years.map(() => cv ?? 0) };
    });
    const samples = once(() => sampleCatches(plan, catchAtAge, noise));
    const surveys = runSurveys(plan, numbers, noise);
    const { tagLengths, ...tags } = observeTags(plan, tally, catchAtAge, noise);
    const byFishery = (): ByFishery => ({ cpue: cpue(), vulnerable, catchShares: tonnes.map(catchShares), factors });

    const observations = {
      years,
      catchTonnes: tonnes.map(sum),
      catchNumbers: catchAtAge.map((catches) => sum(catches.map(sum))),
      ...tags,
      fisheries: fisheries
        .map(({ name }, index) => ({ name, catchTonnes: tonnes.map((each) => each[index]) }))
        .filter(({ name }) => known.includes(name)),
      lengthBins: sampling.lengthBins,
      indices: [...cpueIndices.filter(isKnown), ...surveys.indices],
      abundancesAtLength: surveys.abundancesAtLength,
    };
    return {
      observations: whenRead(observations, {
        tagLengths,
        boxes: boxObserver(plan, tally, conditions, byFishery, noise),
        compositions: () => [...samples().compositions.filter(isKnown), ...surveys.compositions],
        ageLengthSamples: () => samples().ageLengthSamples.filter(isKnown),
      }),
      truth,
    };
  };
}
