import type { Index } from '../../observations/observations.js';
import { sigmaOfCv } from '../../random/normal.js';
import { isReported } from '../../scenario/fisheries.js';
import { dot, listOf, shares, sum, tabulate } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { AgeConditions } from '../conditions.js';
import { finalStock } from '../final-stock.js';
import type { Noise } from '../noise.js';
import type { Replicate } from '../replicate.js';
import { Stream } from '../streams.js';
import { type AgeTally, type Counts, rowOf } from '../tally.js';
import { observeBoxes } from './boxes.js';
import { sampleCatches } from './catch-samples.js';
import { bentCpue } from './cpue.js';
import { isFaithful, reportedOverCaught } from './reporting.js';
import { runSurveys } from './surveys.js';
import { observeTags } from './tags.js';

export function ageObserver(plan: AgePlan): (tally: AgeTally, conditions: AgeConditions, noise: Noise) => Replicate {
  const { scenario, stock } = plan;
  const { years, boxes, fisheries, sampling, catchability } = scenario;
  const classes = stock.weight.length;
  const areas = boxes.map(({ areaKm2 }) => areaKm2);
  const byYear = (table: Counts, length: number): number[][] =>
    years.map((_, year) => listOf(rowOf(table, length, year)));
  const byFishery = (table: Counts, length: number): number[][][] =>
    years.map((_, year) => fisheries.map((_, index) => listOf(rowOf(table, length, year * fisheries.length + index))));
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

  const isAllFaithful = fisheries.every(isFaithful);
  const known = fisheries.filter(isReported).map(({ name }) => name);
  const isKnown = ({ source }: { source: string }): boolean => known.includes(source);

  return (tally, conditions, noise) => {
    const numbers = byYear(tally.numbers, classes);
    const caught = byFishery(tally.catchAtAge, classes);
    const factors = isAllFaithful
      ? undefined
      : fisheries.map((fishery, index) => reportedOverCaught(fishery, index, noise));
    const catchAtAge = factors
      ? caught.map((each, year) => each.map((fish, index) => fish.map((number) => number * factors[index][year])))
      : caught;
    const vulnerable = byFishery(tally.vulnerableByBox, boxes.length);
    const tonnes = catchAtAge.map((catches) => catches.map((caught) => dot(caught, stock.weight)));
    const cpue = vulnerable.map((byBox) => byBox.map(cpueOf));
    const ssb = numbers.map((byClass) => dot(byClass, stock.spawningWeight));

    const { cv } = sampling.cpue;
    const cpueIndices = tabulate(cv === undefined ? 0 : fisheries.length, (index): Index => {
      const error = (year: number): number => noise.lognormals([Stream.CpueIndex, year, index])(sigmaOfCv(cv ?? 0));
      const { name } = fisheries[index];
      const values = years.map((_, year) =>
        tonnes[year][index] > 0 ? (dot(cpue[year][index], areas) / sum(areas)) * error(year) : NaN,
      );
      return { name: `${name}_cpue`, source: name, years, measure: 'biomass', values, cvs: years.map(() => cv ?? 0) };
    });
    const samples = sampleCatches(plan, catchAtAge, noise);
    const surveys = runSurveys(plan, numbers, noise);

    return {
      observations: {
        years,
        catchTonnes: tonnes.map(sum),
        catchNumbers: catchAtAge.map((catches) => sum(catches.map(sum))),
        ...observeTags(plan, tally, catchAtAge, noise),
        fisheries: fisheries
          .map(({ name }, index) => ({ name, catchTonnes: tonnes.map((each) => each[index]) }))
          .filter(({ name }) => known.includes(name)),
        boxes: observeBoxes(plan, tally, conditions, { cpue, catchShares: tonnes.map(catchShares), factors }, noise),
        lengthBins: sampling.lengthBins,
        compositions: [...samples.compositions.filter(isKnown), ...surveys.compositions],
        indices: [...cpueIndices.filter(isKnown), ...surveys.indices],
        abundancesAtLength: surveys.abundancesAtLength,
        ageLengthSamples: samples.ageLengthSamples.filter(isKnown),
      },
      truth: {
        years,
        quantities: {
          b0: scenario.population.b0Tonnes,
          ssb,
          status: ssb.map((spawners) => spawners / scenario.population.b0Tonnes),
          vulnerable_biomass: vulnerable.map((each, year) => combined(each.map(sum), tonnes[year])),
          vulnerable_numbers: numbers.map((byClass, year) =>
            combined(
              fisheries.map(({ selectivity }) => dot(byClass, selectivity[year])),
              catchAtAge[year].map(sum),
            ),
          ),
        },
        shortfallTonnes: listOf(tally.shortfall),
        numbers,
        catchNumbers: caught,
        // Worked out only when a catch limit is scored.
        get finalStock() {
          return finalStock(plan, numbers, caught);
        },
      },
    };
  };
}

/** Equal, in a year with no catch. */
function catchShares(catches: readonly number[]): number[] {
  return shares(sum(catches) > 0 ? catches : catches.map(() => 1));
}

/** The stock vulnerable to several fisheries as one: their catch over the sum of their harvest rates. */
function combined(vulnerable: readonly number[], catches: readonly number[]): number {
  if (vulnerable.length === 1) return vulnerable[0];
  return 1 / sum(catchShares(catches).map((share, fishery) => share && share / vulnerable[fishery]));
}
