import type { Context, HabitatAssumptions, StockAssumptions } from '../observations/assumptions.js';
import { dot, shares, sum } from '../statistics/vectors.js';
import { distancesOf, unfishedMovement } from './movement-matrices.js';
import type { AgePopulation, Scenario } from './scenario.js';
import { mostReleases } from './tagging.js';

/** What a scenario's estimators are told: its calendar and its true rates, and nothing about how many fish it has. */
export function contextOf(scenario: Scenario): Context {
  const { years, population, tagging } = scenario;
  return {
    years,
    recaptureYears: recaptureYearsOf(scenario),
    assumptions: {
      tags: { ...tagging.rates, detection: meanDetection(scenario) },
      stock: population.model === 'static' ? undefined : stockAssumptions(scenario, population),
      habitat: { ...habitatAssumptions(scenario), mixingYears: tagging.mixingYears },
    },
  };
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
    fisheries.some(({ effort, catchTonnes }) => sum(effort[year]) > 0 && catchTonnes?.[year] !== 0);
  const hasTags = (year: number): boolean =>
    releases.some((tags, released) => tags > 0 && year - released >= least && year - released <= most);
  return years.filter((_, year) => isFished(year) && hasTags(year));
}

/** One rate for estimators that pool the fisheries: weighted by their catches where all are given, else by effort. */
function meanDetection({ fisheries }: Scenario): number {
  const rates = fisheries.map(({ detection }) => detection);
  if (rates.every((rate) => rate === rates[0])) return rates[0];
  const byCatch = fisheries.every(({ catchTonnes }) => catchTonnes);
  return dot(rates, shares(fisheries.map(({ catchTonnes, effort }) => sum((byCatch && catchTonnes) || effort.flat()))));
}

function stockAssumptions({ fisheries, sampling, tagging }: Scenario, population: AgePopulation): StockAssumptions {
  return {
    maxAge: population.maxAge,
    sexes: population.sexes,
    mortalityBeforeFishing: population.mortalityBeforeFishing,
    steepness: population.steepness,
    recruitmentSigma: population.recruitmentSigma,
    recruitmentYears: population.recruitmentYears,
    standardisedRecruitment: population.standardisedRecruitment,
    ageingCv: sampling.ageingCv,
    minTaggingAge: tagging.minAge,
    growthDelayYears: tagging.growthDelayYears,
    fisheries: fisheries.map(({ name, curves, detection }) => ({ name, curves, detection })),
    surveys: sampling.surveys.map(({ name, curves }) => ({ name, curves })),
  };
}

/** Where movement differs by age or follows depletion, this is that of the oldest fish in the unfished state. */
export function habitatAssumptions(scenario: Pick<Scenario, 'boxes' | 'network' | 'movement'>): HabitatAssumptions {
  const { boxes, network, movement } = scenario;
  const matrices = unfishedMovement(scenario);
  const oldest = matrices.length - 1;
  return {
    areasKm2: boxes.map(({ areaKm2 }) => areaKm2),
    ...network,
    meanWeightsTonnes: boxes.map(({ meanWeightTonnes }) => meanWeightTonnes),
    distances: movement.model === 'lognormal' ? distancesOf(movement, oldest, movement.meanlogs) : undefined,
    movement: matrices[oldest],
  };
}
