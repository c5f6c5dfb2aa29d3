// The operating model at its expectation, on vectors that can be differentiated by where the research hooks go. It
// leaves out the few fish that tagging kills, and takes recruitment as average and movement as in the unfished state.
import { type Vector, constant, sumOf } from '../../inference/tape/vector.js';
import type { ByBox } from '../../observations/observations.js';
import type { Fishery, Scenario } from '../../scenario/scenario.js';
import type { AgePlan } from '../../simulate/age-plan.js';
import { chanceOfReport } from '../../simulate/observe/reporting.js';
import type { Plan } from '../../simulate/plan.js';
import { MOST_HARVEST } from '../../simulate/stock.js';
import type { ClassesByBox } from './classes-by-box.js';

/** Keeps 0 / 0 out of empty boxes and years. */
export const NEXT_TO_NOTHING = 1e-30;

/** Thousand hooks by box, before they follow the fish. */
export type Effort = (year: number, fishery: number) => Vector;

/** One year's fishing. */
export interface Season {
  /** By class and box: the share that is caught, the share that would be caught and reported, and the fish tagged. */
  readonly harvest: Vector;
  readonly reported: Vector;
  readonly taggedShares: Vector;
  /** By box. */
  readonly taggableCatch: Vector;
  readonly caught: Readonly<Record<Unit, Vector>>;
  readonly vulnerable: Readonly<Record<Unit, Vector>>;
  /** Each fishery's tonnes. */
  readonly landed: readonly Vector[];
}

export type Unit = 'fish' | 'tonnes';

/** By class and box, as fishing starts. */
interface Stock {
  readonly fish: Vector;
  readonly weight: Vector;
  readonly tagPreference: Vector;
  selectivity(fishery: Fishery): Vector;
  readonly mostHarvest: number;
}

export function expectedSeasons(plan: Plan, grid: ClassesByBox, effort: Effort): Season[] {
  if (plan.model !== 'static') return ageSeasons(plan, grid, effort);
  const { scenario } = plan;
  const byBox = (values: ByBox): Vector => constant(values);
  const stock: Stock = {
    fish: byBox(scenario.boxes.map(({ fish }) => fish)),
    weight: byBox(scenario.boxes.map(({ meanWeightTonnes }) => meanWeightTonnes)),
    tagPreference: constant(1),
    // Nothing is caught in a box without fish of its own, not even a tag that strays there.
    selectivity: () => byBox(scenario.boxes.map(({ fish }) => Number(fish > 0))),
    mostHarvest: 1,
  };
  return scenario.years.map((_, year) => fishing(scenario, grid, stock, year, effort));
}

function ageSeasons({ scenario, stock, kernel }: AgePlan, grid: ClassesByBox, effort: Effort): Season[] {
  const { b0Tonnes, steepness: h, sexes } = scenario.population;
  const [weight, spawningWeight, tagPreference] = [stock.weight, stock.spawningWeight, stock.tagPreference].map(
    (byClass) => grid.ofClasses(byClass),
  );
  const settling = grid.ofBoxes(constant(kernel.recruitShare)).times(grid.ofAge(1)).over(sexes.length);
  let survivors = constant(kernel.initialFish);
  let spawners = constant(b0Tonnes);
  return scenario.years.map((_, year) => {
    const recruits = spawners.times(4 * h * stock.r0).over(spawners.times(5 * h - 1).plus(b0Tonnes * (1 - h)));
    const fish = grid.moved(survivors.plus(settling.times(recruits))).times(stock.survivalBefore);
    const selectivity = (fishery: Fishery): Vector => grid.ofClasses(fishery.selectivity[year]);
    const present = { fish, weight, tagPreference, selectivity, mostHarvest: MOST_HARVEST };
    const season = fishing(scenario, grid, present, year, effort);
    spawners = fish.dot(spawningWeight);
    survivors = grid.aged(fish.times(season.harvest.from(1)).times(stock.survivalAfter));
    return season;
  });
}

/** Harvest rates in proportion to effort over area, scaled to the catch where one is given, and capped in each box. */
function fishing(scenario: Scenario, grid: ClassesByBox, stock: Stock, year: number, effort: Effort): Season {
  const areas = constant(scenario.boxes.map(({ areaKm2 }) => areaKm2));
  const fleets = scenario.fisheries.map((fishery, index) => {
    const selectivity = stock.selectivity(fishery);
    const selected = stock.fish.times(selectivity);
    const vulnerable = { fish: grid.byBox(selected), tonnes: grid.byBox(selected.times(stock.weight)) };
    let hooks = effort(year, index);
    if (fishery.followsFish > 0) {
      const drawn = hooks.times(vulnerable.tonnes.over(areas).plus(NEXT_TO_NOTHING).pow(fishery.followsFish));
      hooks = sharesOf(drawn).times(hooks.sum());
    }
    let sought = hooks.over(areas).times(scenario.catchability);
    if (fishery.catchByBox) {
      sought = constant(fishery.catchByBox[year]).over(vulnerable.tonnes.plus(NEXT_TO_NOTHING));
    } else if (fishery.catchTonnes) {
      sought = sought.times(sought.dot(vulnerable.tonnes).plus(NEXT_TO_NOTHING).into(fishery.catchTonnes[year]));
    }
    return { selectivity, vulnerable, sought, detection: chanceOfReport(fishery, year) };
  });
  const allowed = sumOf(fleets.map(({ sought }) => sought))
    .max(stock.mostHarvest)
    .into(stock.mostHarvest);
  const rates = fleets.map(({ sought }) => sought.times(allowed));
  const harvests = fleets.map(({ selectivity }, index) => grid.ofBoxes(rates[index]).times(selectivity));
  const harvest = sumOf(harvests);

  const pooled = (unit: Unit, weights: readonly Vector[]): Vector =>
    sumOf(fleets.map(({ vulnerable }, index) => vulnerable[unit].times(weights[index])));
  // Several fisheries count as one, weighted by their shares of the year's catch.
  const landed = fleets.map(({ vulnerable }, index) => vulnerable.tonnes.dot(rates[index]).plus(NEXT_TO_NOTHING));
  const weights = landed.map((tonnes) => tonnes.over(sumOf(landed)));
  // Fish are tagged as they come in the catch or, in a box with none, as the first fishery would catch them.
  const taggable = stock.fish.times(stock.tagPreference);
  const tagged = taggable.times(harvest.plus(fleets[0].selectivity.times(1e-12))).plus(NEXT_TO_NOTHING);
  return {
    harvest,
    reported: sumOf(fleets.map(({ detection }, index) => harvests[index].times(detection))),
    taggedShares: tagged.over(grid.ofBoxes(grid.byBox(tagged))),
    landed,
    taggableCatch: grid.byBox(taggable.times(harvest)),
    caught: { fish: pooled('fish', rates), tonnes: pooled('tonnes', rates) },
    vulnerable: { fish: pooled('fish', weights), tonnes: pooled('tonnes', weights) },
  };
}

export function sharesOf(amounts: Vector): Vector {
  return amounts.over(amounts.sum().plus(NEXT_TO_NOTHING));
}
