// How hard each box is fished, beside the stock as a whole.
import type { BoxObservations, ByBox, ByYear } from '../../observations/observations.js';
import { dot, shares, sum, sumOver } from '../../statistics/vectors.js';
import type { Densities } from './density.js';

/** Each box's harvest rate over the stock's, by year. Absent in a year whose data by box do not give it. */
export type Pressure = ByYear<ByBox | undefined>;

/** A box's share of the catch over its share of the biomass. */
export function pressureFromCatch({ catchTonnes }: BoxObservations, { biomass }: Densities): Pressure {
  return catchTonnes.map((tonnes, year) => {
    const pressure = shares(tonnes).map((share, box) => share && share / biomass[year][box]);
    return sum(tonnes) > 0 && pressure.every(Number.isFinite) ? pressure : undefined;
  });
}

/**
 * Harvest rates go as effort over area, which is known far better than catch over density: the noise of a divisor would
 * add about its squared CV to the overlap. A year that lacks the effort of any box with a catch goes by its catch.
 */
export function pressureFromEffort(boxes: BoxObservations, densities: Densities, areasKm2: ByBox): Pressure {
  return pressureFromCatch(boxes, densities).map((fromCatch, year) => {
    if (!hasEffort(boxes, year)) return fromCatch;
    const rates = areasKm2.map((area, box) => (boxes.effort?.[year][box] || 0) / area);
    const overall = dot(rates, densities.biomass[year]);
    return overall > 0 ? rates.map((rate) => rate / overall) : fromCatch;
  });
}

/**
 * By year, the standard error that the densities give to the log of every pressure. An error in a box's density counts
 * by the box's share of the biomass less its share of the catch or, where catch stands in for effort, of the recaptures.
 */
export function pressureErrors(boxes: BoxObservations, densities: Densities, pressure: Pressure): ByYear {
  const [biomass, variances] = [densities.biomass, densities.variances()];
  return pressure.map((byBox, year) => {
    if (!byBox) return 0;
    const caught = shares(
      byBox.map((relative, box) => biomass[year][box] * relative ** (hasEffort(boxes, year) ? 1 : 2)),
    );
    return Math.sqrt(sumOver(caught.keys(), (box) => (biomass[year][box] - caught[box]) ** 2 * variances[year][box]));
  });
}

function hasEffort({ effort, catchTonnes }: BoxObservations, year: number): boolean {
  return !!effort && catchTonnes[year].every((tonnes, box) => !(tonnes > 0) || effort[year][box] > 0);
}
