import { categorical } from '../../random/categorical.js';
import type { Random } from '../../random/philox.js';
import { libertyOf } from '../../scenario/context.js';
import { dot, sum } from '../../statistics/vectors.js';
import { Fate } from '../fates.js';
import type { Counts } from '../tally.js';
import type { Tagged, World } from './age-model.js';
import { resumableRandom } from './noise.js';
import type { Fish, Harvest } from './population.js';
import { attachTags, shedTags } from './shedding.js';
import { type Swimmer, swimFor, swimmersOf } from './swim.js';

interface TaggedFish {
  box: number;
  fishClass: number;
  tags: number;
  readonly releaseYear: number;
  readonly origin: number;
}

/** Tagged fish followed one by one. */
export class WholeTags implements Tagged {
  private alive: TaggedFish[];
  private readonly random: Random;
  private readonly saveRandom: () => unknown;

  constructor(
    private readonly world: World,
    replicate: number,
    saved?: unknown,
  ) {
    const { alive = [], generator } = (saved ?? {}) as { alive?: TaggedFish[]; generator?: unknown };
    this.alive = alive;
    [this.random, this.saveRandom] = resumableRandom([world.scenario.seed, replicate, 'tags'], generator);
  }

  save(): unknown {
    return { alive: this.alive, generator: this.saveRandom() };
  }

  numbers(): Fish {
    const fish = this.world.population.none();
    for (const { fishClass, box } of this.alive) fish[fishClass][box]++;
    return fish;
  }

  move(meanlogs?: readonly number[]): void {
    const swimmers = swimmersOf(this.world.scenario, meanlogs);
    for (const one of this.alive) one.box = this.swimmerFor(one, swimmers)(one.box, this.random);
  }

  surviveToFishing(year: number): void {
    this.survive(this.world.stock.survivalBefore, this.world.tally.deathsBefore, year);
  }

  fish({ rates }: Harvest, year: number): Fish[] {
    const { scenario, population, tally } = this.world;
    const catches = scenario.fisheries.map(() => population.none());
    const detection = scenario.fisheries.map((fishery) => fishery.detection[year] * fishery.reportedShare[year]);
    this.alive = this.alive.filter((one) => {
      const chances = scenario.fisheries.map(
        ({ selectivity }, index) => rates[index][one.box] * selectivity[year][one.fishClass],
      );
      const recaptureRow = year * libertyOf(scenario) + (year - one.releaseYear - 1);
      const report = (amount: number): void => {
        this.count(tally.recaptures, recaptureRow, one, amount);
        this.world.log({ ...one, years: year - one.releaseYear }, year);
      };
      if (scenario.recapture === 'expected') report(dot(chances, detection));
      if (this.random() >= sum(chances)) return true;

      const fishery = categorical(this.random, chances);
      catches[fishery][one.fishClass][one.box]++;
      if (scenario.recapture === 'sampled' && this.random() < detection[fishery]) report(1);
      this.record(one, Fate.Caught);
      return false;
    });
    return catches;
  }

  release(untagged: Fish, landed: Fish, tagsDue: readonly number[], harvest: Harvest, year: number): void {
    const { scenario, population, tally } = this.world;
    const { rates, mixingYears } = scenario.tagging;
    const swimmers = swimmersOf(scenario);
    // A fraction of a tag is carried on to the next box, from a random start.
    let owed = this.random();
    tagsDue.forEach((due, box) => {
      const weights = population.taggingWeights(untagged, landed, box, year);
      for (owed += due; owed >= 1; owed--) {
        const fishClass = categorical(this.random, weights);
        if (fishClass < 0 || untagged[fishClass][box] < 1) continue;
        const one = { box, fishClass, tags: attachTags(rates, this.random), releaseYear: year, origin: box };
        untagged[fishClass][box]--;
        tally.releasesByBox[year * scenario.boxes.length + box]++;
        this.count(tally.releasesAtAge, year, one);
        this.record(one, Fate.Released);
        if (this.random() < population.taggingMortality(harvest, fishClass, box, year)) {
          this.count(tally.deathsAfter, year, one);
          this.record(one, Fate.KilledByTagging);
        } else {
          one.box = swimFor(mixingYears, this.swimmerFor(one, swimmers), box, this.random);
          this.alive.push(one);
        }
      }
    });
  }

  endYear(year: number): Fish {
    const { scenario, stock, population, tally } = this.world;
    const rejoining = population.none();
    this.survive(stock.survivalAfter, tally.deathsAfter, year);
    this.alive = this.alive.filter((one) => {
      one.tags = shedTags(one.tags, scenario.tagging.rates, this.random);
      if (one.tags > 0 && year - one.releaseYear < libertyOf(scenario)) return true;
      rejoining[one.fishClass][one.box]++;
      this.record(one, Fate.Untagged);
      return false;
    });
    for (const one of this.alive) one.fishClass = population.older(one.fishClass);
    if (year === scenario.years.length - 1) for (const one of this.alive) this.record(one, Fate.StillAtLiberty);
    return rejoining;
  }

  private survive(chance: number, deaths: Counts, year: number): void {
    this.alive = this.alive.filter((one) => {
      if (chance === 1 || this.random() < chance) return true;
      this.count(deaths, year, one);
      this.record(one, Fate.Died);
      return false;
    });
  }

  private swimmerFor({ fishClass }: TaggedFish, swimmers: readonly Swimmer[]): Swimmer {
    return swimmers[this.world.scenario.movement.ruleOfClass[fishClass]];
  }

  private count(byClass: Counts, row: number, { fishClass }: TaggedFish, amount = 1): void {
    byClass[row * this.world.stock.weight.length + fishClass] += amount;
  }

  private record({ fishClass, releaseYear }: TaggedFish, fate: Fate): void {
    const { sexes, maxAge } = this.world.scenario.population;
    this.world.tally.tagLedger[(releaseYear * sexes.length + Math.floor(fishClass / maxAge)) * Fate.Count + fate]++;
  }
}
