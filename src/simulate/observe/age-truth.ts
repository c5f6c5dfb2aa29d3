import type { ByYear } from '../../observations/observations.js';
import { dot, listOf, shares, sum } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import { finalStock } from '../final-stock.js';
import type { Noise } from '../noise.js';
import type { Truth } from '../replicate.js';
import { type AgeTally, type Counts, listOfRow } from '../tally.js';
import { isFaithful, reportedOverCaught } from './reporting.js';

/** The truth, and the tables from which the observations are then drawn. */
interface Reckoning {
  readonly truth: Truth;
  /** By year and class. */
  readonly numbers: number[][];
  /** By year, fishery and box, in tonnes. */
  readonly vulnerable: number[][][];
  /** As reported: by year, fishery and class, and in tonnes by year and fishery. */
  readonly catchAtAge: number[][][];
  readonly tonnes: number[][];
  /** Each fishery's reported catch over its real one, unless all are 1. */
  readonly factors?: readonly ByYear[];
}

export function ageTruth(plan: AgePlan, tally: AgeTally, noise: Noise): Reckoning {
  const { scenario, stock } = plan;
  const { years, boxes, fisheries } = scenario;
  const classes = stock.weight.length;
  const byFishery = (table: Counts, length: number): number[][][] =>
    years.map((_, year) => fisheries.map((_, index) => listOfRow(table, length, year * fisheries.length + index)));
  const numbers = years.map((_, year) => listOfRow(tally.numbers, classes, year));
  const caught = byFishery(tally.catchAtAge, classes);
  const factors = fisheries.every(isFaithful)
    ? undefined
    : fisheries.map((fishery, index) => reportedOverCaught(fishery, index, noise));
  const catchAtAge = factors
    ? caught.map((each, year) => each.map((fish, index) => fish.map((number) => number * factors[index][year])))
    : caught;
  const vulnerable = byFishery(tally.vulnerableByBox, boxes.length);
  const tonnes = catchAtAge.map((catches) => catches.map((caught) => dot(caught, stock.weight)));
  const ssb = numbers.map((byClass) => dot(byClass, stock.spawningWeight));
  const truth: Truth = {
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
  };
  return { truth, numbers, vulnerable, catchAtAge, tonnes, factors };
}

/** Equal, in a year with no catch. */
export function catchShares(catches: readonly number[]): number[] {
  return shares(sum(catches) > 0 ? catches : catches.map(() => 1));
}

/** The stock vulnerable to several fisheries as one: their catch over the sum of their harvest rates. */
function combined(vulnerable: readonly number[], catches: readonly number[]): number {
  if (vulnerable.length === 1) return vulnerable[0];
  return 1 / sum(catchShares(catches).map((share, fishery) => share && share / vulnerable[fishery]));
}
