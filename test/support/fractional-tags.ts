import { movementOverYears } from '../../src/habitat/movement.js';
import { libertyOf } from '../../src/scenario/context.js';
import { chanceOfReport } from '../../src/simulate/observe/reporting.js';
import type { Tagged, World } from '../../src/simulate/reference/age-model.js';
import { type Fish, type Harvest, added, scaled } from '../../src/simulate/reference/population.js';
import { rowOf } from '../../src/simulate/tally.js';
import { shares, sum } from '../../src/statistics/vectors.js';
import { keptAnotherYear } from '../../src/tags/rates.js';

/** Tagged fish as real numbers, with every chance at its expectation. It keeps no ledger of fates or deaths. */
export class FractionalTags implements Tagged {
  /** The latest first. */
  private cohorts: Fish[] = [];

  constructor(private readonly world: World) {}

  save(): unknown {
    return this.cohorts;
  }

  numbers(): Fish {
    return added([this.world.population.none(), ...this.cohorts]);
  }

  move(meanlogs?: readonly number[]): void {
    const { population } = this.world;
    const matrices = population.matrices(meanlogs);
    this.cohorts = this.cohorts.map((fish) => population.moved(fish, matrices));
  }

  surviveToFishing(): void {
    this.cohorts = this.cohorts.map((fish) => scaled(fish, this.world.stock.survivalBefore));
  }

  fish(harvest: Harvest, year: number): Fish[] {
    const { scenario, population, tally } = this.world;
    const catches = population.catches(this.numbers(), harvest, year);
    this.cohorts = this.cohorts.map((fish, cohort) => {
      const caught = population.catches(fish, harvest, year);
      const reported = added(
        caught.map((each, index) => scaled(each, chanceOfReport(scenario.fisheries[index], year))),
      );
      rowOf(tally.recaptures, fish.length, year * libertyOf(scenario) + cohort).set(reported.map(sum));
      return added([fish, scaled(added(caught), -1)]);
    });
    return catches;
  }

  release(untagged: Fish, landed: Fish, tagsDue: readonly number[], harvest: Harvest, year: number): void {
    const { scenario, population, tally } = this.world;
    const { mixingYears } = scenario.tagging;
    const released = population.none();
    tagsDue.forEach((due, box) => {
      shares(population.taggingWeights(untagged, landed, box, year)).forEach((share, fishClass) => {
        const fish = Math.min(due * share, untagged[fishClass][box]);
        released[fishClass][box] = fish;
        untagged[fishClass][box] -= fish;
        tally.releasesByBox[year * scenario.boxes.length + box] += fish;
      });
    });
    rowOf(tally.releasesAtAge, released.length, year).set(released.map(sum));
    const surviving = released.map((byBox, fishClass) =>
      byBox.map((fish, box) => fish * (1 - population.taggingMortality(harvest, fishClass, box, year))),
    );
    const mixing = (): Fish =>
      population.moved(
        surviving,
        population.matrices().map((matrix) => movementOverYears(matrix, mixingYears)),
      );
    this.cohorts.unshift(mixingYears > 0 ? mixing() : surviving);
  }

  endYear(): Fish {
    const { scenario, stock, population } = this.world;
    const liberty = libertyOf(scenario);
    const kept = (years: number): number => (years < liberty ? keptAnotherYear(scenario.tagging.rates, years) : 0);
    const alive = this.cohorts.map((fish) => scaled(fish, stock.survivalAfter));
    this.cohorts = alive.slice(0, liberty).map((fish, years) => population.aged(scaled(fish, kept(years))));
    return added(alive.map((fish, years) => scaled(fish, 1 - kept(years))));
  }
}
