// The age-structured model's processes for fish that are real numbers.
import type { ByClass } from '../../biology/single-area/stock.js';
import { meanlogAtDensity } from '../../habitat/distance.js';
import type { Movement } from '../../habitat/movement.js';
import { matrixOf } from '../../habitat/movement-rule.js';
import type { AgeScenario } from '../../scenario/scenario.js';
import { reweighted } from '../../scenario/static-fishing.js';
import { unfishedMovement } from '../../scenario/unfished.js';
import { dot, expectedScatter, listOf, shares, sum, zeros } from '../../statistics/vectors.js';
import type { AgeConditions } from '../conditions.js';
import { MOST_HARVEST, type Stock } from '../stock.js';
import { rowOf } from '../tally.js';

/** Numbers by class and box. */
export type Fish = number[][];

export interface Harvest {
  /** By fishery and box. */
  readonly vulnerableTonnes: number[][];
  readonly rates: number[][];
  readonly shortfallTonnes: number;
}

export class Population {
  /** The unfished equilibrium, at the start of a year. */
  readonly unfished: Fish;
  private unfishedMatrices?: Movement[];

  constructor(
    private readonly scenario: AgeScenario,
    private readonly stock: Stock,
  ) {
    this.unfished = this.burnIn();
  }

  none(): Fish {
    return this.stock.weight.map(() => zeros(this.scenario.boxes.length));
  }

  ageOf(fishClass: number): number {
    return (fishClass % this.scenario.population.maxAge) + 1;
  }

  /** The class that a fish is in a year later. */
  older(fishClass: number): number {
    return this.ageOf(fishClass) === this.scenario.population.maxAge ? fishClass : fishClass + 1;
  }

  /** Beverton–Holt, from last year's SSB. */
  recruited(fish: Fish, spawners: number, strength: number): Fish {
    const { b0Tonnes, steepness: h, sexes } = this.scenario.population;
    const recruits = (strength * 4 * h * this.stock.r0 * spawners) / (b0Tonnes * (1 - h) + spawners * (5 * h - 1)) || 0;
    const settling = this.scenario.population.settlement.map((share) => (share * recruits) / sexes.length);
    return fish.map((byBox, fishClass) => (this.ageOf(fishClass) === 1 ? settling : byBox));
  }

  /** This year's `move_meanlog` by box, where it follows the vulnerable fish that `all` holds. */
  meanlogs(all: Fish): number[] | undefined {
    const { movement, fisheries, population } = this.scenario;
    if (!movement.response) return undefined;
    const rule = movement.response;
    const [now, unfished] = [all, this.recruited(this.unfished, population.b0Tonnes, 1)].map((fish) =>
      byBoxOf(fish, fisheries[0].selectivity[0]),
    );
    return rule.fishPerKm.map((density, box) => meanlogAtDensity(rule, (density * now[box]) / unfished[box] || 0));
  }

  /** By the movement's rules. */
  matrices(meanlogs?: readonly number[]): Movement[] {
    const { movement, network } = this.scenario;
    if (!meanlogs) return (this.unfishedMatrices ??= unfishedMovement(this.scenario));
    return movement.rules.map((rule) => matrixOf(network, rule.model === 'lognormal' ? { ...rule, meanlogs } : rule));
  }

  moved(fish: Fish, matrices: readonly Movement[]): Fish {
    return fish.map((byBox, fishClass) =>
      expectedScatter(matrices[this.scenario.movement.ruleOfClass[fishClass]], byBox),
    );
  }

  /** Rates in proportion to effort over area, scaled to the catch where one is given, and then capped in each box. */
  harvest(
    all: Fish,
    year: number,
    conditions: AgeConditions,
    newCatches: readonly (number | undefined)[] = [],
  ): Harvest {
    const { fisheries, boxes, catchability } = this.scenario;
    const targets = fisheries.map(({ catchTonnes }, index) => newCatches[index] ?? catchTonnes?.[year]);
    /** Hooks; or tonnes, where the catch is given by box. */
    const amounts = fisheries.map(({ catchByBox }, index) => {
      const planned = listOf(rowOf(conditions.effort, boxes.length, year * fisheries.length + index));
      const tonnes = newCatches[index];
      return catchByBox && tonnes !== undefined ? shares(planned).map((share) => share * tonnes) : planned;
    });
    const vulnerableTonnes = fisheries.map(({ selectivity }) =>
      byBoxOf(
        all,
        selectivity[year].map((selected, fishClass) => selected * this.stock.weight[fishClass]),
      ),
    );
    const sought = fisheries.map(({ catchByBox, followsFish }, index) => {
      const [planned, target] = [amounts[index], targets[index]];
      const local = rowOf(conditions.localCatchability, boxes.length, year * fisheries.length + index);
      if (catchByBox)
        return planned.map((tonnes, box) =>
          vulnerableTonnes[index][box] > 0 ? tonnes / vulnerableTonnes[index][box] : 0,
        );
      const effort = reweighted(
        planned,
        boxes.map(({ areaKm2 }, box) => (vulnerableTonnes[index][box] / areaKm2) ** followsFish),
      );
      const rates = effort.map((hooks, box) => (local[box] * catchability * hooks) / boxes[box].areaKm2);
      const tonnes = dot(rates, vulnerableTonnes[index]);
      return target !== undefined && tonnes > 0 ? rates.map((rate) => (rate * target) / tonnes) : rates;
    });
    const allowed = boxes.map((_, box) => Math.min(1, MOST_HARVEST / sum(sought.map((rates) => rates[box]))));
    const rates = sought.map((byBox) => byBox.map((rate, box) => rate * allowed[box]));
    const missing = fisheries.map(({ catchByBox }, index) => {
      const tonnes = catchByBox ? sum(amounts[index]) : dot(sought[index], vulnerableTonnes[index]);
      return tonnes > 0 ? tonnes - dot(rates[index], vulnerableTonnes[index]) : catchByBox ? 0 : (targets[index] ?? 0);
    });
    return { vulnerableTonnes, rates, shortfallTonnes: sum(missing) };
  }

  /** By fishery. */
  catches(fish: Fish, { rates }: Harvest, year: number): Fish[] {
    return this.scenario.fisheries.map(({ selectivity }, index) =>
      fish.map((byBox, fishClass) =>
        byBox.map((number, box) => number * rates[index][box] * selectivity[year][fishClass]),
      ),
    );
  }

  /** The chances, by class, of a fish tagged in a box: as in its catch, or as the first fishery would catch. */
  taggingWeights(untagged: Fish, landed: Fish, box: number, year: number): number[] {
    const isFished = landed.some((byBox) => byBox[box] > 0);
    const selectivity = this.scenario.fisheries[0].selectivity[year];
    return this.stock.tagPreference.map(
      (preference, fishClass) =>
        preference * (isFished ? landed[fishClass][box] : untagged[fishClass][box] * selectivity[fishClass]),
    );
  }

  /** That of the fishery which caught the fish or, in a box with no catch, that of the first. */
  taggingMortality({ rates }: Harvest, fishClass: number, box: number, year: number): number {
    const { fisheries } = this.scenario;
    const caught = fisheries.map(({ selectivity }, index) => rates[index][box] * selectivity[year][fishClass]);
    const dying = fisheries.map(({ taggingMortality }) => taggingMortality[year]);
    return sum(caught) > 0 ? dot(shares(caught), dying) : dying[0];
  }

  aged(fish: Fish): Fish {
    const next = this.none();
    fish.forEach((byBox, fishClass) => byBox.forEach((number, box) => (next[this.older(fishClass)][box] += number)));
    return next;
  }

  /** Average recruitment and no fishing, until the plus group has settled. */
  private burnIn(): Fish {
    const { population, tagging } = this.scenario;
    const mortality = tagging.rates.natural_mortality;
    const matrices = this.matrices();
    let fish = this.none();
    for (let year = 0; year < Math.max(population.maxAge, 30 / mortality); year++) {
      fish = this.aged(
        scaled(this.moved(this.recruited(fish, population.b0Tonnes, 1), matrices), Math.exp(-mortality)),
      );
    }
    return fish;
  }
}

export function scaled(fish: Fish, factor: number): Fish {
  return fish.map((byBox) => byBox.map((number) => number * factor));
}

export function added([first, ...others]: readonly Fish[]): Fish {
  return first.map((byBox, fishClass) =>
    byBox.map((number, box) => others.reduce((total, fish) => total + fish[fishClass][box], number)),
  );
}

/** Each box's total, counting a fish of each class as `perFish`. */
export function byBoxOf(fish: Fish, perFish: ByClass): number[] {
  return expectedScatter(fish, perFish);
}
