import { pulseCycle } from '../biology/single-area/pulse-cycle.js';
import { type ByClass, type Stock, latestShares } from '../biology/single-area/stock.js';
import type { ByYear } from '../observations/observations.js';
import { dot, sum } from '../statistics/vectors.js';
import type { AgePlan } from './age-plan.js';
import { MOST_HARVEST } from './stock.js';

/**
 * The true stock at the start of the year after the last, with its boxes pooled, from the numbers when fishing starts
 * and each fishery's catch. The few fish that the last year's tagging kills are still counted.
 */
export function finalStock(
  { scenario, stock }: AgePlan,
  numbers: ByYear<ByClass>,
  catches: ByYear<readonly ByClass[]>,
): Stock {
  const { population, fisheries, tagging } = scenario;
  const last = numbers.length - 1;
  const catchShares = latestShares(
    fisheries.map((_, index) => catches.map((caught) => dot(caught[index], stock.weight))),
  );
  const survivors = numbers[last].map(
    (fish, at) => (fish - sum(catches[last].map((caught) => caught[at]))) * stock.survivalAfter,
  );
  return {
    cycle: pulseCycle(
      { ...population, naturalMortality: tagging.rates.natural_mortality },
      fisheries.map(({ selectivity }, index) => ({ catchShare: catchShares[index], selectivity: selectivity[last] })),
      MOST_HARVEST,
    ),
    b0: population.b0Tonnes,
    numbers: survivors.map((staying, at) => {
      const age = (at % population.maxAge) + 1;
      return (age > 1 ? survivors[at - 1] : 0) + (age === population.maxAge ? staying : 0);
    }),
    pendingSsb: [dot(numbers[last], stock.spawningWeight)],
  };
}
