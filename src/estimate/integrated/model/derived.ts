import { type Vector, sumOf } from '../../../inference/tape/vector.js';
import type { Target } from '../../estimator.js';
import type { Population, Year } from './population.js';
import type { Recording } from './recording.js';

export interface DerivedQuantity extends Target {
  readonly value: Vector;
}

/** What follows from the parameters: the quantities of no year, and then each of the others year by year. */
export function derivedQuantities(recording: Recording, population: Population): DerivedQuantity[] {
  const yearly: Record<string, (year: Year, index: number) => Vector> = {
    ssb: ({ ssb }) => ssb,
    status: ({ status }) => status,
    vulnerable_biomass: (year, index) =>
      vulnerableBiomass(
        recording,
        year,
        population.catches.map((tonnes) => tonnes.at(index)),
      ),
    recruits: ({ recruits }) => recruits,
    year_class_strength: ({ strength }) => strength,
    harvest_rate: ({ steps }) =>
      steps
        .reduce((left, { rates }) => left.times(rates.from(1)), sumOf([1]))
        .from(1)
        .largest(),
  };
  return [
    { quantity: 'b0', year: null, value: population.unfished.b0 },
    { quantity: 'r0', year: null, value: population.unfished.r0 },
    ...Object.entries(yearly).flatMap(([quantity, valueIn]) =>
      population.years.map((year, index) => ({ quantity, year: year.year, value: valueIn(year, index) })),
    ),
  ];
}

/**
 * Just before fishing: the catch over the sum of the fisheries' harvest rates, 1 / Σ (share of the catch / V). Each
 * fishery's V is that for curves whose largest height is 1.
 */
function vulnerableBiomass({ description, schedules }: Recording, { steps }: Year, catches: readonly Vector[]): Vector {
  const rates = description.fisheries.map(
    ({ name, gear, step }, index) =>
      steps[step].harvests.get(name)?.vulnerable.into(catches[index].times(schedules.heightOf(gear))) ?? 0,
  );
  return sumOf(catches).over(sumOf(rates));
}
