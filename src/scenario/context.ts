import { weightAtAge } from '../biology/schedules.js';
import { type MovementRule, distancesOf, matrixOf } from '../habitat/movement-rule.js';
import type { Context, HabitatAssumptions, StockAssumptions } from '../observations/assumptions.js';
import type { ByYear } from '../observations/observations.js';
import { dot, mean, shares, sum } from '../statistics/vectors.js';
import { isReported } from './fisheries.js';
import { agesOf } from './population.js';
import type { AgePopulation, Fishery, Scenario } from './scenario.js';
import { mostReleases, plannedCatch, sharesTaggingMortality } from './tagging.js';
import { usualRule } from './unfished.js';

/** What a scenario's estimators are told: its calendar and its true rates, and nothing about how many fish it has. */
export function contextOf(scenario: Scenario): Context {
  const { years, population, tagging, movement } = scenario;
  const releases = mostReleases(scenario);
  const reported = scenario.fisheries.filter(isReported);
  const [mortality, taggingMortalityByYear] = told(years, taggingMortalityOf(scenario));
  const [, detectionByYear] = told(years, reported[0].detection);
  return {
    years,
    recaptureYears: recaptureYearsOf(scenario),
    taggingYears: years.filter((_, year) => releases[year] > 0),
    assumptions: {
      tags: { ...tagging.rates, tagging_mortality: mortality, detection: meanDetection(reported) },
      ...(taggingMortalityByYear && { taggingMortalityByYear }),
      ...(population.model === 'static' && detectionByYear && { detectionByYear }),
      stock: population.model === 'static' ? undefined : stockAssumptions(scenario, population),
      habitat: {
        ...habitatAssumptions(scenario, movement.rules[usualRule(scenario)]),
        mixingYears: tagging.mixingYears,
      },
    },
  };
}

/** One rate; and the rates by calendar year, if they differ. */
function told(years: readonly number[], rates: ByYear): [number, Record<number, number>?] {
  if (rates.every((rate) => rate === rates[0])) return [rates[0]];
  return [mean(rates), Object.fromEntries(years.map((year, index) => [year, rates[index]]))];
}

/** By year. Where the fisheries differ it is their mean, weighted by the fish that they would catch if unfished. */
export function taggingMortalityOf(scenario: Scenario): ByYear {
  const { fisheries, population, years, tagging } = scenario;
  if (population.model === 'static' || sharesTaggingMortality(fisheries)) return fisheries[0].taggingMortality;
  const ages = agesOf(population);
  const weights = population.sexes.flatMap(({ growth, weight }) => weightAtAge(growth, weight, ages));
  const alive = population.sexes.flatMap(() => ages.map((age) => Math.exp(-tagging.rates.natural_mortality * age)));
  return years.map((_, year) => {
    const fish = plannedCatch(scenario, year).map((tonnes, index) => {
      const caught = fisheries[index].selectivity[year].map((selected, at) => selected * alive[at]);
      return (sum(tonnes) * sum(caught)) / dot(caught, weights);
    });
    const rates = fisheries.map(({ taggingMortality }) => taggingMortality[year]);
    return sum(fish) > 0 ? dot(rates, shares(fish)) : rates[0];
  });
}

/** The longest that the operating model follows a tag, in years. */
export function libertyOf({ years, tagging }: Scenario): number {
  return Math.max(1, Math.min(tagging.rates.max_years_at_liberty, years.length - 1));
}

export function recaptureYearsOf(scenario: Scenario): number[] {
  const { years, fisheries } = scenario;
  const releases = mostReleases(scenario);
  const [least, most] = [scenario.tagging.rates.min_years_at_liberty, libertyOf(scenario)];
  const isFished = (year: number): boolean =>
    fisheries.some(
      ({ effort, catchTonnes, reportedShare }) =>
        reportedShare[year] > 0 && sum(effort[year]) > 0 && catchTonnes?.[year] !== 0,
    );
  const hasTags = (year: number): boolean =>
    releases.some((tags, released) => tags > 0 && year - released >= least && year - released <= most);
  return years.filter((_, year) => isFished(year) && hasTags(year));
}

/** One rate for estimators that pool the fisheries: weighted by their catches where all are given, else by effort. */
function meanDetection(fisheries: readonly Fishery[]): number {
  const rates = fisheries.map(({ detection }) => told([], detection)[0]);
  if (rates.every((rate) => rate === rates[0])) return rates[0];
  const byCatch = fisheries.every(({ catchTonnes }) => catchTonnes);
  return dot(rates, shares(fisheries.map(({ catchTonnes, effort }) => sum((byCatch && catchTonnes) || effort.flat()))));
}

function stockAssumptions(
  { years, fisheries, sampling, tagging }: Scenario,
  population: AgePopulation,
): StockAssumptions {
  return {
    maxAge: population.maxAge,
    sexes: population.sexes,
    mortalityBeforeFishing: population.mortalityBeforeFishing,
    steepness: population.steepness,
    recruitmentSigma: population.recruitmentSigma,
    recruitmentYears: population.recruitmentYears,
    standardisedRecruitment: population.standardisedRecruitment,
    ageingCv: sampling.ageingCv,
    ...(sampling.ageingExactBelow !== undefined && { ageingExactBelow: sampling.ageingExactBelow }),
    ...(sampling.ageingMatrix && { ageingMatrix: sampling.ageingMatrix }),
    minTaggingAge: tagging.minAge,
    growthDelayYears: tagging.growthDelayYears,
    fisheries: fisheries.filter(isReported).map(({ name, curves, ...rates }) => {
      const [detection, detectionByYear] = told(years, rates.detection);
      return { name, curves, detection, ...(detectionByYear && { detectionByYear }) };
    }),
    surveys: sampling.surveys.map(({ name, curves }) => ({ name, curves })),
  };
}

/** The geography, and the movement of one rule in the unfished state. */
export function habitatAssumptions(
  { boxes, network }: Pick<Scenario, 'boxes' | 'network'>,
  rule: MovementRule,
): HabitatAssumptions {
  return {
    names: boxes.map(({ name }) => name),
    areasKm2: boxes.map(({ areaKm2 }) => areaKm2),
    ...network,
    distances: rule.model === 'lognormal' ? distancesOf(rule) : undefined,
    rule: rule.model === 'matrix' ? undefined : rule,
    movement: matrixOf(network, rule),
  };
}
