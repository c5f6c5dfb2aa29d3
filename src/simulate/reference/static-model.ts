// The static operating model, fish by fish, in the order of Agnew et al. (2006): movement, natural mortality, fishing
// and recapture, releases.
import type { Random } from '../../random/philox.js';
import { libertyOf } from '../../scenario/context.js';
import type { StaticScenario } from '../../scenario/scenario.js';
import type { StaticModel } from '../simulator.js';
import type { StaticPlan } from '../static-plan.js';
import { asLog, emptyTally, staticTallySizes } from '../tally.js';
import { seededRandom } from './noise.js';
import { attachTags, shedTags } from './shedding.js';
import { swimFor, swimmersOf } from './swim.js';

interface TaggedFish {
  box: number;
  tags: number;
  readonly releaseYear: number;
  readonly origin: number;
}

export function referenceStaticModel({ scenario, kernel: { keepsLog } }: StaticPlan): StaticModel {
  const { years, boxes, tagging, seed } = scenario;
  const { rates } = tagging;
  const [{ detection, reportedShare, taggingMortality }] = scenario.fisheries;
  const [swimmer] = swimmersOf(scenario);
  const liberty = libertyOf(scenario);
  const isExpected = scenario.recapture === 'expected';

  return (replicate, conditions) => {
    const tally = emptyTally(staticTallySizes(scenario));
    const history = seededRandom(seed, scenario.redraw === 'fishing' ? 0 : replicate, 'history');
    const fishing = seededRandom(seed, replicate, 'fishing');
    const logs = years.map((): number[] => []);
    let fish: TaggedFish[] = [];

    for (let year = 0; year < years.length; year++) {
      const cohortOf = ({ releaseYear }: TaggedFish): number => year - releaseYear - 1;
      const count = (table: Float64Array, counted: Iterable<TaggedFish>): void => {
        for (const one of counted) table[year * liberty + cohortOf(one)]++;
      };
      const remove = (table: Float64Array, removed: readonly TaggedFish[]): void => {
        const gone = new Set(removed);
        count(table, gone);
        fish = fish.filter((one) => !gone.has(one));
      };

      fish = fish.filter((one) => cohortOf(one) < liberty);
      for (const one of fish) {
        one.box = swimmer(one.box, history);
        one.tags = shedTags(one.tags, rates, history);
      }
      remove(
        tally.tagsLost,
        fish.filter(({ tags }) => tags === 0),
      );
      remove(tally.tagsLost, naturalDeaths(scenario, fish, history));
      count(tally.tagsPresent, fish);

      const inBox = boxes.map((): TaggedFish[] => []);
      for (const one of fish) {
        inBox[one.box].push(one);
        if (isExpected) tally.tagsByBox[(year * boxes.length + one.box) * liberty + cohortOf(one)]++;
      }
      const take = isExpected ? expectedCatch : sampledCatch;
      const caught = inBox.flatMap((tagged, box) =>
        take(tagged, conditions.caught[year][box], boxes[box].fish, fishing),
      );
      for (const one of keepsLog
        ? isExpected
          ? fish.filter(({ box }) => conditions.caught[year][box] > 0)
          : caught
        : []) {
        logs[year].push((one.box * liberty + cohortOf(one)) * boxes.length + one.origin, 1);
      }
      remove(tally.tagsCaught, caught);
      if (!isExpected)
        count(
          tally.tagsReported,
          caught.filter(() => fishing() < detection[year] * reportedShare[year]),
        );

      conditions.releasesByBox[year].forEach((released, box) => {
        for (let one = 0; one < released; one++) {
          // A fish that tagging kills is as one with no tag left.
          const tags = history() < taggingMortality[year] ? 0 : attachTags(rates, history);
          fish.push({ box: swimFor(tagging.mixingYears, swimmer, box, history), tags, releaseYear: year, origin: box });
        }
      });
    }
    return { ...tally, ...asLog(logs, 2) };
  };
}

/** Equation 2: ⌈(1 − e^−M)·G⌉ of the G tags, wherever they are. */
function naturalDeaths(
  { population, tagging }: StaticScenario,
  fish: readonly TaggedFish[],
  random: Random,
): TaggedFish[] {
  const dying = 1 - Math.exp(-tagging.rates.natural_mortality);
  if (population.deaths === 'independent') return fish.filter(() => random() < dying);
  return choose(fish, Math.ceil(dying * fish.length), random);
}

/** Method A, equation 5: C·G/N, rounded at random. */
function expectedCatch(
  tagged: readonly TaggedFish[],
  caught: number,
  population: number,
  random: Random,
): TaggedFish[] {
  return caught > 0 ? choose(tagged, Math.floor((caught * tagged.length) / population + random()), random) : [];
}

/** Method B: the box's fish are drawn one at a time, and each is tagged with the chance that then holds. */
function sampledCatch(tagged: readonly TaggedFish[], caught: number, population: number, random: Random): TaggedFish[] {
  const fish = Math.max(Math.round(population), tagged.length);
  let found = 0;
  for (let drawn = 0; drawn < caught && found < tagged.length; drawn++) {
    if (random() * (fish - drawn) < tagged.length - found) found++;
  }
  return choose(tagged, found, random);
}

/** `count` of the items, without replacement. */
function choose<Item>(items: readonly Item[], count: number, random: Random): Item[] {
  const pool = [...items];
  const chosen: Item[] = [];
  while (chosen.length < count && pool.length > 0) {
    const index = Math.floor(random() * pool.length);
    chosen.push(pool[index]);
    pool[index] = pool[pool.length - 1];
    pool.pop();
  }
  return chosen;
}
