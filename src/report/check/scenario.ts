// What a scenario will simulate, in words and one table, so that a user can see that it was read as meant.
import { sampledIn } from '../../scenario/sampling.js';
import type { Fishery, LocalNoise, Scenario } from '../../scenario/scenario.js';
import type { Replicate } from '../../simulate/replicate.js';
import { dot, sum } from '../../statistics/vectors.js';
import { truthOf } from '../../study/score/truth.js';
import type { AssessedScenario } from '../../study/set-up/scenario.js';
import { fixed, percent, significant } from '../shared/numbers.js';
import { counted } from '../shared/phrases.js';
import { type TextColumn, textTable } from '../shared/text-table.js';
import { type Fact, factsText, listed, spanOf } from './facts.js';
import { areaFacts, closureFacts, movementFacts } from './grounds.js';

const KG_PER_TONNE = 1000;

export function scenarioText(scenario: AssessedScenario, first: Replicate): string {
  const { replicates, seed, years, fisheries, estimators } = scenario;
  const facts: Fact[] = [
    ['Replicates', `${fixed(replicates)}, from seed ${seed}`],
    ['Years', spanOf(years)],
    ...areaFacts(scenario),
    ['Population', population(scenario)],
    ['Recruits', recruitment(scenario)],
    ...movementFacts(scenario),
    ...fisheries.flatMap((each): Fact[] => [
      [fisheries.length > 1 ? `Fishery ${each.name}` : 'Fishing', fishing(years, each)],
      ['', fleetNoise(each)],
    ]),
    ...closureFacts(scenario),
    ['Tags', tags(scenario)],
    ['Samples', samples(scenario)],
    ...ownSamples(scenario),
    ['Estimators', estimators.map(({ label }) => label).join(', ')],
  ];
  return `${factsText(facts.filter(([, text]) => text))}\n\nReplicate 1:\n${yearTable(scenario, first)}`;
}

function population({ population, boxes, tagging }: Scenario): string {
  const mortality = `M ${tagging.rates.natural_mortality}`;
  if (population.model === 'static') {
    const fish = boxes.map((box) => box.fish);
    const tonnes = dot(
      fish,
      boxes.map((box) => box.meanWeightTonnes),
    );
    const kilograms = significant((KG_PER_TONNE * tonnes) / sum(fish), 2);
    return listed([
      'static',
      `${fixed(sum(fish))} fish of ${kilograms} kg on average`,
      `${fixed(tonnes)} t`,
      mortality,
    ]);
  }
  const { b0Tonnes, maxAge, sexes, steepness, recruitmentSigma } = population;
  return listed([
    `ages 1 to ${maxAge}+`,
    counted(sexes.length, 'sex', 'sexes'),
    `B0 ${fixed(b0Tonnes)} t`,
    mortality,
    `steepness ${steepness}`,
    `recruitment sigma ${recruitmentSigma}`,
  ]);
}

function recruitment({ years, population }: Scenario): string {
  if (population.model === 'static') return '';
  const { settlesBy, recruitmentAutocorrelation, meanStrengths } = population;
  const changed = years.filter((_, year) => meanStrengths[year] !== 1);
  return listed([
    settlesBy && `settle by ${settlesBy}`,
    recruitmentAutocorrelation !== 0 && `autocorrelation ${recruitmentAutocorrelation}`,
    changed.length > 0 &&
      `strength or its mean set to ${rangeOf(meanStrengths.filter((each) => each !== 1))} in ${spanOf(changed)}`,
  ]);
}

/** One value, or the least and the most. */
function rangeOf(values: readonly number[], format: (value: number) => string = String): string {
  return [...new Set([Math.min(...values), Math.max(...values)].map((value) => format(value)))].join(' to ');
}

function fishing(years: readonly number[], { effort, catchTonnes, catchByBox, curves, detection }: Fishery): string {
  const fished = years.filter((_, year) => sum(effort[year]) > 0 && catchTonnes?.[year] !== 0);
  if (fished.length === 0) return 'none';
  const boxes = effort[0].filter((_, box) => effort.some((byBox) => byBox[box] > 0));
  const hooks = `${fixed(sum(effort.flat()) / fished.length)} thousand hooks a year`;
  return listed([
    spanOf(fished),
    `in ${counted(boxes.length, 'box', 'boxes')}`,
    catchByBox ? 'catch given by box' : catchTonnes ? 'effort scaled to the catch' : hooks,
    curves.length > 0 && `${curves.join(' and ')} selectivity`,
    `${rangeOf(detection, percent)} of tags detected`,
  ]);
}

/** How a fishery departs from its plan, and its reports from the truth. */
function fleetNoise(fishery: Fishery): string {
  const { effortShifts, localCatchability, closureChance, followsFish, reportedShare, misreporting } = fishery;
  const local = (subject: string, { cv, autocorrelation }: LocalNoise): string | false =>
    cv > 0 && `${subject} CV ${cv}${autocorrelation > 0 ? ` (autocorrelation ${autocorrelation})` : ''}`;
  return listed([
    local('effort', effortShifts),
    local('catchability', localCatchability),
    closureChance > 0 && `${percent(closureChance)} chance of a closure`,
    followsFish > 0 && `effort follows density to the power ${followsFish}`,
    reportedShare.some((share) => share < 1) &&
      `${rangeOf(
        reportedShare.map((share) => 1 - share),
        percent,
      )} of the catch unreported`,
    misreporting.mean.some((factor) => factor !== 1) &&
      `catch reported at ${rangeOf(misreporting.mean)} times that landed`,
    misreporting.cv > 0 && `reported catch CV ${misreporting.cv}`,
  ]);
}

function tags({ fisheries, tagging: { rates, releases, lengthPreference } }: Scenario): string {
  const { double_tagged, initial_tag_loss, tag_loss, max_years_at_liberty } = rates;
  return listed([
    double_tagged ? 'two a fish' : 'one a fish',
    releases.perHaul !== undefined && `${releases.perHaul} a haul`,
    lengthPreference !== 0 && `${lengthPreference < 0 ? 'small' : 'large'} fish preferred`,
    `tagging mortality ${rangeOf(fisheries.flatMap(({ taggingMortality }) => taggingMortality))}`,
    initial_tag_loss > 0 && `initial loss ${initial_tag_loss}`,
    `loss ${tag_loss} a year`,
    rates.min_years_at_liberty > 1 && `used from ${rates.min_years_at_liberty} years at liberty`,
    Number.isFinite(max_years_at_liberty) && `up to ${counted(max_years_at_liberty, 'year')} at liberty`,
  ]);
}

function samples({ sampling, recapture }: Scenario): string {
  const { agesPerYear, lengthsPerYear, ageLengthPairsPerYear, cpue, surveys, dispersion } = sampling;
  return listed([
    `${recapture} recaptures`,
    agesPerYear > 0 && `${fixed(agesPerYear)} ages a year`,
    lengthsPerYear > 0 && `${fixed(lengthsPerYear)} lengths a year`,
    ageLengthPairsPerYear > 0 && `${fixed(ageLengthPairsPerYear)} age–length pairs a year`,
    cpue.cv !== undefined && `CPUE with CV ${cpue.cv}`,
    ...Object.entries(dispersion).map(([kind, times]) => times > 1 && `${kind} with ${times} times the variance`),
    ...surveys.map(({ name, years }) => `survey ${name} in ${counted(years.length, 'year')}`),
  ]);
}

/** The fisheries and surveys that `observations.samples` gives figures of their own. */
function ownSamples({ sampling, years }: Scenario): Fact[] {
  return sampling.samples.map((entry) => {
    const sampled = sampling.surveys.find(({ name }) => name === entry.source)?.years ?? years;
    const parts = (['ages', 'lengths', 'index_cv'] as const).map((key) => {
      if (entry[key] === undefined) return false;
      const values = sampledIn(sampling, entry.source, key, sampled);
      const [taken, when] = [values.filter((value) => value > 0), sampled.filter((_, index) => values[index] > 0)];
      if (taken.length === 0) return `no ${key === 'index_cv' ? 'index' : key}`;
      const what = key === 'index_cv' ? `an index with CV ${rangeOf(taken)}` : `${rangeOf(taken, fixed)} ${key} a year`;
      return `${what} (${spanOf(when)})`;
    });
    return ['', `from ${entry.source}: ${listed(parts) || 'as above'}`];
  });
}

function yearTable({ years, population }: Scenario, { observations, truth }: Replicate): string {
  const { catchTonnes, releases, recaptures } = observations;
  const trueValue = (quantity: string, index: number): number => truthOf(truth, { quantity, year: years[index] });
  const status: TextColumn<number> = { title: 'SSB / B0', cell: (index) => fixed(trueValue('status', index), 2) };
  return textTable<number>(
    [
      { title: 'year', cell: (index) => String(years[index]) },
      { title: 'vulnerable (t)', cell: (index) => fixed(trueValue('vulnerable_biomass', index)) },
      ...(population.model === 'static' ? [] : [status]),
      { title: 'catch (t)', cell: (index) => fixed(catchTonnes[index]) },
      { title: 'tagged', cell: (index) => fixed(releases[index]) },
      { title: 'recaptured', cell: (index) => fixed(sum(recaptures.map((row) => row[index]))) },
    ],
    years.map((_, index) => index),
  );
}
