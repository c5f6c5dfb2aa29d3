// The age-structured operating model, as plainly as it can be put.
import type { AgeScenario } from '../../scenario/scenario.js';
import { dot, sum } from '../../statistics/vectors.js';
import type { AgeModel } from '../simulator.js';
import type { Stock } from '../stock.js';
import { type AgeTally, ageTallySizes, emptyTally } from '../tally.js';
import { type Fish, type Harvest, Population, added, byBoxOf, scaled } from './population.js';

export interface World {
  readonly scenario: AgeScenario;
  readonly stock: Stock;
  readonly population: Population;
  readonly tally: AgeTally;
}

/** The tagged part of a population. Its steps write their own releases, recaptures and deaths to the tally. */
export interface Tagged {
  numbers(): Fish;
  move(meanlogs?: readonly number[]): void;
  surviveToFishing(year: number): void;
  /** Gives the fish caught, by fishery. */
  fish(harvest: Harvest, year: number): Fish[];
  /** Takes the fish that it tags out of `untagged`. */
  release(untagged: Fish, landed: Fish, catchTonnes: number, year: number): void;
  /** The rest of natural mortality, tag loss and ageing. Gives the fish that no longer count as tagged, not yet aged. */
  endYear(year: number): Fish;
}

export function plainAgeModel(
  { scenario, stock }: Pick<World, 'scenario' | 'stock'>,
  taggedFish: (world: World, replicate: number) => Tagged,
): AgeModel {
  const population = new Population(scenario, stock);
  return (replicate, conditions) => {
    const tally = emptyTally(ageTallySizes(scenario));
    const tagged = taggedFish({ scenario, stock, population, tally }, replicate);
    let untagged = population.unfished;
    let spawners = scenario.population.b0Tonnes;

    scenario.years.forEach((_, year) => {
      const record = (table: Float64Array, row: readonly number[]): void =>
        row.forEach((value, column) => (table[year * row.length + column] += value));

      untagged = population.recruited(untagged, spawners, conditions.strengths[year]);

      const meanlogs = population.meanlogs(added([untagged, tagged.numbers()]));
      untagged = population.moved(untagged, population.matrices(meanlogs));
      tagged.move(meanlogs);

      record(tally.deathsBefore, scaled(untagged, 1 - stock.survivalBefore).map(sum));
      untagged = scaled(untagged, stock.survivalBefore);
      tagged.surviveToFishing(year);

      const all = added([untagged, tagged.numbers()]);
      spawners = dot(all.map(sum), stock.spawningWeight);
      record(tally.numbers, all.map(sum));

      const harvest = population.harvest(all, year, conditions);
      const untaggedCatches = population.catches(untagged, harvest, year);
      const catches = tagged.fish(harvest, year).map((caught, fishery) => added([caught, untaggedCatches[fishery]]));
      const landed = added(untaggedCatches);
      const catchTonnes = byBoxOf(added(catches), stock.weight);
      untagged = added([untagged, scaled(landed, -1)]);
      record(tally.vulnerableByBox, harvest.vulnerableTonnes.flat());
      record(tally.shortfall, [harvest.shortfallTonnes]);
      record(
        tally.catchAtAge,
        catches.flatMap((caught) => caught.map(sum)),
      );
      record(tally.catchByBox, catchTonnes);
      record(
        tally.fishCaughtByBox,
        byBoxOf(
          added(catches),
          stock.weight.map(() => 1),
        ),
      );

      tagged.release(untagged, landed, sum(catchTonnes), year);

      record(tally.deathsAfter, scaled(untagged, 1 - stock.survivalAfter).map(sum));
      untagged = population.aged(added([scaled(untagged, stock.survivalAfter), tagged.endYear(year)]));
    });
    return tally;
  };
}
