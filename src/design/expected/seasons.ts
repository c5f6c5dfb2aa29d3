// The operating model at its expectation, on vectors that can be differentiated by where the research hooks go. It
// leaves out the few fish that tagging kills, and takes movement as in the unfished state.
import { type Vector, constant, sumOf } from '../../inference/tape/vector.js';
import type { ByBox } from '../../observations/observations.js';
import type { Fishery, Scenario } from '../../scenario/scenario.js';
import { sharesTaggingMortality } from '../../scenario/tagging.js';
import type { AgePlan } from '../../simulate/age-plan.js';
import { chanceOfReport } from '../../simulate/observe/reporting.js';
import type { Plan } from '../../simulate/plan.js';
import { MOST_HARVEST } from '../../simulate/stock.js';
import { sum } from '../../statistics/vectors.js';
import { usualCpue } from '../programme.js';
import type { ClassesByBox } from './classes-by-box.js';

/** Keeps 0 / 0 out of empty boxes and years. */
export const NEXT_TO_NOTHING = 1e-30;

/** By box: thousand hooks, before they follow the fish, and their catchability over the usual. */
export type Effort = (year: number, fishery: number) => { hooks: Vector; catchability: ByBox };

/** One year's fishing. */
export interface Season {
  /** By class and box: the share that is caught, and the share that would be caught and reported. */
  readonly harvest: Vector;
  readonly reported: Vector;
  /** By class and box: the share of a box's releases that are of this class and live through being tagged. */
  readonly taggedShares: Vector;
  /** By box. */
  readonly taggableCatch: Vector;
  readonly caught: Readonly<Record<Unit, Vector>>;
  /** The catch that the estimator is told of. */
  readonly declared: Readonly<Record<Unit, Vector>>;
  readonly vulnerable: Readonly<Record<Unit, Vector>>;
  /** By fishery: its declared tonnes, and its catchability over the usual in each box. */
  readonly landed: readonly Vector[];
  readonly catchability: readonly ByBox[];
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

/** `strengths` are one draw of the year classes, in place of their means. */
export function expectedSeasons(
  plan: Plan,
  grid: ClassesByBox,
  effort: Effort,
  strengths?: ArrayLike<number>,
): Season[] {
  if (plan.model !== 'static')
    return ageSeasons(plan, grid, effort, strengths ?? plan.scenario.population.meanStrengths);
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

function ageSeasons(
  { scenario, stock, kernel }: AgePlan,
  grid: ClassesByBox,
  effort: Effort,
  strengths: ArrayLike<number>,
): Season[] {
  const { b0Tonnes, steepness: h, sexes } = scenario.population;
  const [weight, spawningWeight, tagPreference] = [stock.weight, stock.spawningWeight, stock.tagPreference].map(
    (byClass) => grid.ofClasses(byClass),
  );
  const settling = grid.ofBoxes(constant(kernel.recruitShare)).times(grid.ofAge(1)).over(sexes.length);
  let survivors = constant(kernel.initialFish);
  let spawners = constant(b0Tonnes);
  return scenario.years.map((_, year) => {
    const recruits = spawners.times(4 * h * stock.r0).over(spawners.times(5 * h - 1).plus(b0Tonnes * (1 - h)));
    const fish = grid
      .moved(survivors.plus(settling.times(recruits.times(strengths[year]))))
      .times(stock.survivalBefore);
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
    const { hooks: planned, catchability } = effort(year, index);
    let hooks = planned;
    if (fishery.followsFish > 0) {
      const drawn = hooks.times(vulnerable.tonnes.over(areas).plus(NEXT_TO_NOTHING).pow(fishery.followsFish));
      hooks = sharesOf(drawn).times(hooks.sum());
    }
    let sought = hooks.times(
      constant(scenario.boxes.map(({ areaKm2 }, box) => (scenario.catchability * catchability[box]) / areaKm2)),
    );
    if (fishery.catchByBox) {
      const tonnes = sharesOf(hooks.times(constant(usualCpue(scenario)))).times(sum(fishery.catchByBox[year]));
      sought = tonnes.over(vulnerable.tonnes.plus(NEXT_TO_NOTHING));
    } else if (fishery.catchTonnes) {
      sought = sought.times(sought.dot(vulnerable.tonnes).plus(NEXT_TO_NOTHING).into(fishery.catchTonnes[year]));
    }
    const declaredShare = fishery.reportedShare[year] * fishery.misreporting.mean[year];
    return { selectivity, vulnerable, sought, catchability, declaredShare, detection: chanceOfReport(fishery, year) };
  });
  const allowed = sumOf(fleets.map(({ sought }) => sought))
    .max(stock.mostHarvest)
    .into(stock.mostHarvest);
  const rates = fleets.map(({ sought }) => sought.times(allowed));
  const harvests = fleets.map(({ selectivity }, index) => grid.ofBoxes(rates[index]).times(selectivity));
  const harvest = sumOf(harvests);

  const pooled = (unit: Unit, weights: readonly Vector[]): Vector =>
    sumOf(fleets.map(({ vulnerable }, index) => vulnerable[unit].times(weights[index])));
  const declaredRates = rates.map((rate, index) => rate.times(fleets[index].declaredShare));
  const declaredBy = (unit: Unit): Vector[] =>
    fleets.map(({ vulnerable }, index) => vulnerable[unit].dot(declaredRates[index]).plus(NEXT_TO_NOTHING));
  // Several fisheries count as one, whose stock is their declared catch over the sum of its harvest rates.
  const vulnerableIn = (unit: Unit): Vector => {
    if (fleets.length === 1) return fleets[0].vulnerable[unit];
    const weights = declaredBy(unit).map((caught, index) =>
      caught.over(fleets[index].vulnerable[unit].sum().plus(NEXT_TO_NOTHING)),
    );
    return pooled(unit, weights).over(sumOf(weights));
  };
  // Fish are tagged as they come in the catch or, in a box with none, as the first fishery would catch them.
  const taggable = stock.fish.times(stock.tagPreference);
  const ofFirst = fleets[0].selectivity.times(1e-12);
  const tagged = taggable.times(harvest.plus(ofFirst)).plus(NEXT_TO_NOTHING);
  const surviving = scenario.fisheries.map(({ taggingMortality }) => 1 - taggingMortality[year]);
  const survivors = sharesTaggingMortality(scenario.fisheries)
    ? tagged.times(surviving[0])
    : taggable.times(
        sumOf(harvests.map((each, index) => each.times(surviving[index]))).plus(ofFirst.times(surviving[0])),
      );
  return {
    harvest,
    reported: sumOf(fleets.map(({ detection }, index) => harvests[index].times(detection))),
    taggedShares: survivors.over(grid.ofBoxes(grid.byBox(tagged))),
    landed: declaredBy('tonnes'),
    catchability: fleets.map(({ catchability }) => catchability),
    taggableCatch: grid.byBox(taggable.times(harvest)),
    caught: { fish: pooled('fish', rates), tonnes: pooled('tonnes', rates) },
    declared: { fish: pooled('fish', declaredRates), tonnes: pooled('tonnes', declaredRates) },
    vulnerable: { fish: vulnerableIn('fish'), tonnes: vulnerableIn('tonnes') },
  };
}

export function sharesOf(amounts: Vector): Vector {
  return amounts.over(amounts.sum().plus(NEXT_TO_NOTHING));
}
