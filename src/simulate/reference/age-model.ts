// The age-structured operating model, as plainly as it can be put.
import type { AgeScenario } from '../../scenario/scenario.js';
import { releaseRuleIn, tagsDue } from '../../scenario/tagging.js';
import { dot, listOf, sum } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { AgeConditions } from '../conditions.js';
import { type AgeModel, type AgeRun, wholeRun } from '../simulator.js';
import type { Stock } from '../stock.js';
import { type Tag, packTag } from '../tag-word.js';
import { type AgeTally, ageTallySizes, asLog, emptyTally, rowOf } from '../tally.js';
import { type Fish, type Harvest, Population, added, byBoxOf, scaled } from './population.js';

export interface World {
  readonly scenario: AgeScenario;
  readonly stock: Stock;
  readonly population: Population;
  readonly tally: Omit<AgeTally, 'recaptureLog'>;
  /** Enters a tag in the year's log. */
  log(tag: Tag, year: number): void;
}

/** The tagged part of a population. Its steps write their own releases, recaptures and deaths to the tally. */
export interface Tagged {
  numbers(): Fish;
  move(meanlogs?: readonly number[]): void;
  surviveToFishing(year: number): void;
  /** Gives the fish caught, by fishery. */
  fish(harvest: Harvest, year: number): Fish[];
  /** Takes the fish that it tags out of `untagged`. */
  release(untagged: Fish, landed: Fish, due: readonly number[], harvest: Harvest, year: number): void;
  /** The rest of natural mortality, tag loss and ageing. Gives the fish that no longer count as tagged, not yet aged. */
  endYear(year: number): Fish;
  /** All that is needed to go on from here, as plain data. */
  save(): unknown;
}

/** A replicate between two years. Plain data. */
interface State {
  year: number;
  untagged: Fish;
  spawners: number;
  readonly tally: Record<keyof World['tally'], Float64Array>;
  readonly logs: number[][];
  readonly tagged?: unknown;
}

/** `saved` is what an earlier `Tagged` gave, if the replicate is resumed. */
type TaggedFish = (world: World, replicate: number, saved?: unknown) => Tagged;

export function plainAgeModel(plan: AgePlan, taggedFish: TaggedFish): AgeModel {
  return wholeRun(plan, plainAgeRun(plan, taggedFish));
}

export function plainAgeRun({ scenario, stock, kernel }: AgePlan, taggedFish: TaggedFish): AgeRun<State> {
  const population = new Population(scenario, stock);
  let state: State;
  let tagged: Tagged;
  let conditions: AgeConditions;
  return {
    begin(replicate, dealt, from) {
      conditions = dealt;
      state = structuredClone(from) ?? {
        year: 0,
        untagged: population.unfished,
        spawners: scenario.population.b0Tonnes,
        tally: emptyTally(ageTallySizes(scenario)),
        logs: scenario.years.map(() => []),
      };
      const { tally, logs } = state;
      const log = (tag: Tag, year: number): void => void (kernel.keepsLog && logs[year].push(packTag(kernel, tag)));
      tagged = taggedFish({ scenario, stock, population, tally, log }, replicate, state.tagged);
    },
    runYear(sought) {
      const { year, tally } = state;
      let { untagged, spawners } = state;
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

      const harvest = population.harvest(all, year, conditions, sought);
      const untaggedCatches = population.catches(untagged, harvest, year);
      const catches = tagged.fish(harvest, year).map((caught, fishery) => added([caught, untaggedCatches[fishery]]));
      const landed = added(untaggedCatches);
      const catchTonnes = byBoxOf(added(catches), stock.weight);
      untagged = added([untagged, scaled(landed, -1)]);
      record(tally.vulnerableByBox, harvest.vulnerableTonnes.flat());
      record(tally.harvestByBox, harvest.rates.flat());
      record(tally.shortfall, [harvest.shortfallTonnes]);
      record(
        tally.catchAtAge,
        catches.flatMap((caught) => caught.map(sum)),
      );
      record(tally.catchByBox, catchTonnes);
      const fishCaught = byBoxOf(
        added(catches),
        stock.weight.map(() => 1),
      );
      record(tally.fishCaughtByBox, fishCaught);

      const [fixedShares, open] = [conditions.releaseShare, conditions.releaseOpen].map((table) =>
        listOf(rowOf(table, scenario.boxes.length, year)),
      );
      const rule = { ...releaseRuleIn(scenario, year), fixedShares, open };
      const due = tagsDue(
        scenario.tagging.releases,
        year,
        rule,
        sum(catchTonnes),
        byBoxOf(landed, stock.tagPreference),
        { fish: fishCaught, tonnes: catchTonnes },
      );
      tagged.release(untagged, landed, due, harvest, year);

      record(tally.deathsAfter, scaled(untagged, 1 - stock.survivalAfter).map(sum));
      untagged = population.aged(added([scaled(untagged, stock.survivalAfter), tagged.endYear(year)]));
      state = { ...state, year: year + 1, untagged, spawners };
    },
    tally: () => ({ ...state.tally, ...asLog(state.logs) }),
    save: () => structuredClone({ ...state, tagged: tagged.save() }),
  };
}
