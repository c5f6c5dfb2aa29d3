// Where the fish are when nobody has fished.
import { Matrix, solve } from 'ml-matrix';
import { selectivityAtAge, weightAtAge } from '../biology/schedules.js';
import type { ByClass } from '../biology/single-area/stock.js';
import type { Movement } from '../habitat/movement.js';
import { matrixOf } from '../habitat/movement-rule.js';
import { dot, expectedScatter, sum } from '../statistics/vectors.js';
import { agesOf } from './population.js';
import type { AgePopulation, Box, Scenario } from './scenario.js';

/** A year's movement in the unfished state, for each of the movement's rules. */
export function unfishedMovement({ movement, network }: Pick<Scenario, 'movement' | 'network'>): Movement[] {
  return movement.rules.map((rule) => matrixOf(network, rule));
}

/** Fish by class and box just before movement, from these recruits of each sex. `movementOf` gives a class's matrix. */
export function equilibrium(
  { sexes, maxAge }: AgePopulation,
  recruits: readonly number[],
  naturalMortality: number,
  movementOf: (fishClass: number) => Movement,
): number[][] {
  const survival = Math.exp(-naturalMortality);
  return sexes.flatMap((_, sex) => {
    const fish = [[...recruits]];
    for (let age = 0; age < maxAge - 1; age++) {
      fish.push(expectedScatter(movementOf(sex * maxAge + age), fish[age]).map((number) => number * survival));
    }
    // The plus group solves x = arrivals + s·x·P.
    const moves = new Matrix(movementOf((sex + 1) * maxAge - 1) as number[][]);
    const plusGroup = solve(
      Matrix.eye(recruits.length).sub(moves.transpose().mul(survival)),
      Matrix.columnVector(fish[maxAge - 1]),
    );
    return fish.with(
      maxAge - 1,
      plusGroup.to1DArray().map((number) => Math.max(0, number)),
    );
  });
}

/** The boxes, with the fish, CPUE and mean weight that a fishery of this selectivity would find in them at first. */
export function withUnfishedStock(
  scenario: Pick<Scenario, 'boxes' | 'network' | 'movement' | 'catchability'>,
  population: AgePopulation,
  naturalMortality: number,
  selectivity: ByClass,
): Box[] {
  const matrices = unfishedMovement(scenario);
  const movementOf = (fishClass: number): Movement => matrices[scenario.movement.ruleOfClass[fishClass]];
  const perRecruit = equilibrium(population, population.settlement, naturalMortality, movementOf).map(
    (byBox, fishClass) => expectedScatter(movementOf(fishClass), byBox),
  );
  const ages = agesOf(population);
  const weights = population.sexes.flatMap(({ growth, weight }) => weightAtAge(growth, weight, ages));
  const mature = population.sexes.flatMap(({ maturity }) => selectivityAtAge(maturity, ages));
  const scale =
    population.b0Tonnes /
    dot(
      perRecruit.map(sum),
      weights.map((tonnes, at) => tonnes * mature[at]),
    );
  const fish = expectedScatter(
    perRecruit,
    selectivity.map((selected) => scale * selected),
  );
  const tonnes = expectedScatter(
    perRecruit,
    selectivity.map((selected, at) => scale * selected * weights[at]),
  );
  return scenario.boxes.map((box, index) => ({
    ...box,
    fish: fish[index],
    cpue: (scenario.catchability * tonnes[index]) / box.areaKm2,
    meanWeightTonnes: tonnes[index] / fish[index] || sum(tonnes) / sum(fish),
  }));
}

/** The movement rule that most of the fish in the first fishery's catch follow, and so most of the tags. */
export function usualRule({ movement, population, fisheries, tagging }: Scenario): number {
  if (population.model === 'static' || movement.rules.length === 1) return 0;
  const caught = movement.rules.map(() => 0);
  const dying = tagging.rates.natural_mortality;
  fisheries[0].selectivity[0].forEach((selected, fishClass) => {
    const age = (fishClass % population.maxAge) + 1;
    const fish = Math.exp(-dying * age) / (age === population.maxAge ? -Math.expm1(-dying) : 1);
    if (age >= tagging.minAge) caught[movement.ruleOfClass[fishClass]] += selected * fish;
  });
  return caught.indexOf(Math.max(...caught));
}
