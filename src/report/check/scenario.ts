// What a scenario will simulate, in words and one table, so that a user can see that it was read as meant.
import { matrixOf } from '../../habitat/movement-rule.js';
import type { Fishery, Scenario } from '../../scenario/scenario.js';
import { usualRule } from '../../scenario/unfished.js';
import type { Replicate } from '../../simulate/replicate.js';
import { dot, mean, sum } from '../../statistics/vectors.js';
import { truthOf } from '../../study/score/truth.js';
import type { AssessedScenario } from '../../study/set-up/scenario.js';
import type { TagRates } from '../../tags/rates.js';
import { fixed, percent, significant } from '../shared/numbers.js';
import { counted } from '../shared/phrases.js';
import { type TextColumn, textTable } from '../shared/text-table.js';
import { type Fact, factsText, listed, spanOf } from './facts.js';

const KG_PER_TONNE = 1000;

export function scenarioText(scenario: AssessedScenario, first: Replicate): string {
  const { replicates, seed, years, fisheries, estimators } = scenario;
  const facts: Fact[] = [
    ['Replicates', `${fixed(replicates)}, from seed ${seed}`],
    ['Years', spanOf(years)],
    ['Area', area(scenario)],
    ['Population', population(scenario)],
    ['Movement', movement(scenario)],
    ...fisheries.map((each): Fact => [fisheries.length > 1 ? `Fishery ${each.name}` : 'Fishing', fishing(years, each)]),
    ['Tags', tags(scenario.tagging.rates)],
    ['Samples', samples(scenario)],
    ['Estimators', estimators.map(({ label }) => label).join(', ')],
  ];
  return `${factsText(facts)}\n\nReplicate 1:\n${yearTable(scenario, first)}`;
}

function area({ boxes, network }: Scenario): string {
  const junctions = sum(network.neighbours.map(({ length }) => length)) / 2 - (boxes.length - 1);
  return listed([
    counted(boxes.length, 'box', 'boxes'),
    counted(junctions, 'junction'),
    `${fixed(sum(boxes.map(({ areaKm2 }) => areaKm2)))} km²`,
    `${fixed(sum(network.widthsKm))} km of contour`,
  ]);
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

/** Where movement differs by age or sex, that of most of the catch. */
function movement(scenario: Scenario): string {
  const { rules, response } = scenario.movement;
  const rule = rules[usualRule(scenario)];
  const staying = mean(matrixOf(scenario.network, rule).map((row, box) => row[box]));
  const km = (meanlog: number): string => significant(Object(rule).multiplier * Math.exp(meanlog), 2);
  return listed([
    rules.length > 1 && `${rules.length} kinds by age or sex; for most of the catch`,
    rule.model === 'lognormal' &&
      `median ${km(mean(rule.meanlogs))} km a year (${km(Math.min(...rule.meanlogs))} to ${km(Math.max(...rule.meanlogs))} by box)`,
    rule.model === 'preference' && `by preference, on a scale of ${significant(rule.distanceKm, 3)} km`,
    `${percent(staying, 0)} of fish stay in their box each year`,
    response && 'faster as the stock falls',
  ]);
}

function fishing(years: readonly number[], { effort, catchTonnes, curves, detection }: Fishery): string {
  const fished = years.filter((_, year) => sum(effort[year]) > 0 && catchTonnes?.[year] !== 0);
  if (fished.length === 0) return 'none';
  const boxes = effort[0].filter((_, box) => effort.some((byBox) => byBox[box] > 0));
  return listed([
    spanOf(fished),
    `in ${counted(boxes.length, 'box', 'boxes')}`,
    catchTonnes ? 'effort scaled to the catch' : `${fixed(sum(effort.flat()) / fished.length)} thousand hooks a year`,
    curves.length > 0 && `${curves.join(' and ')} selectivity`,
    `${percent(mean(detection))} of tags detected`,
  ]);
}

function tags(rates: TagRates): string {
  const { double_tagged, tagging_mortality, initial_tag_loss, tag_loss, max_years_at_liberty } = rates;
  return listed([
    double_tagged ? 'two a fish' : 'one a fish',
    `tagging mortality ${tagging_mortality}`,
    initial_tag_loss > 0 && `initial loss ${initial_tag_loss}`,
    `loss ${tag_loss} a year`,
    rates.min_years_at_liberty > 1 && `used from ${rates.min_years_at_liberty} years at liberty`,
    Number.isFinite(max_years_at_liberty) && `up to ${counted(max_years_at_liberty, 'year')} at liberty`,
  ]);
}

function samples({ sampling, recapture }: Scenario): string {
  const { agesPerYear, lengthsPerYear, ageLengthPairsPerYear, cpue, surveys } = sampling;
  return listed([
    `${recapture} recaptures`,
    agesPerYear > 0 && `${fixed(agesPerYear)} ages a year`,
    lengthsPerYear > 0 && `${fixed(lengthsPerYear)} lengths a year`,
    ageLengthPairsPerYear > 0 && `${fixed(ageLengthPairsPerYear)} age–length pairs a year`,
    cpue.cv !== undefined && `CPUE with CV ${cpue.cv}`,
    ...surveys.map(({ name, years }) => `survey ${name} in ${counted(years.length, 'year')}`),
  ]);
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
