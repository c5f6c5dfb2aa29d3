// Where the fish, the effort and the tags are expected to be in each year. For maps: no estimate depends on it.
import { movementOverYears } from '../habitat/movement.js';
import type { ByBox, ByYear } from '../observations/observations.js';
import { closedBoxes } from '../scenario/closures.js';
import { libertyOf, taggingMortalityOf } from '../scenario/context.js';
import type { Scenario } from '../scenario/scenario.js';
import { plannedEffort, reweighted } from '../scenario/static-fishing.js';
import { unfishedMovement, usualRule } from '../scenario/unfished.js';
import { listOf, sum, zeros } from '../statistics/vectors.js';
import { followCohort, plainTagYear } from '../tags/cohort.js';
import { tagSurvival } from '../tags/rates.js';
import type { AgePlan } from './age-plan.js';
import { ageConditionsOf } from './conditions.js';
import type { Plan } from './plan.js';
import { staticConditionsOf } from './static-conditions.js';
import type { StaticPlan } from './static-plan.js';
import { rowOf } from './tally.js';
import { wasmAgeModel } from './wasm/models.js';

/** Plain data. Fish and tags are those present when the year's fishing starts. */
export interface ExpectedByBox {
  readonly years: readonly number[];
  /** A static population is counted; an age-structured one is the first fishery's vulnerable biomass. */
  readonly fishUnit: 'fish' | 'tonnes';
  readonly fish: ByYear<ByBox>;
  /** Thousand hooks of all fisheries, before any random shifts or scaling to a catch; or those that a catch by box takes. */
  readonly effort: ByYear<ByBox>;
  readonly harvestRate: ByYear<ByBox>;
  readonly releases: ByYear<ByBox>;
  readonly tags: ByYear<ByBox>;
  /** To any fishery. */
  readonly closed: ByYear<readonly boolean[]>;
}

type Fishing = Omit<ExpectedByBox, 'years' | 'tags' | 'closed'>;

/**
 * With average recruitment and effort as planned. In an age-structured population the tags are approximate: all are
 * taken to be fully selected, and to move as most of the catch does in the unfished state.
 */
export function expectedByBox(plan: Plan): ExpectedByBox {
  const fishing = plan.model === 'static' ? staticFishing(plan) : ageFishing(plan);
  const { years, boxes, closures } = plan.scenario;
  const closed = years.map((_, year) => closedBoxes(closures, boxes.length, year));
  return { years, ...fishing, tags: expectedTags(plan.scenario, fishing), closed };
}

function staticFishing({ scenario }: StaticPlan): Fishing {
  const { years, boxes, fisheries } = scenario;
  const { caught, releasesByBox } = staticConditionsOf(scenario)();
  const fish = boxes.map((box) => box.fish);
  return {
    fishUnit: 'fish',
    fish: years.map(() => fish),
    effort: years.map((_, year) => plannedEffort(boxes, fisheries[0], year)),
    harvestRate: caught.map((byBox) => byBox.map((number, box) => number && Math.min(1, number / fish[box]))),
    releases: releasesByBox,
  };
}

function ageFishing(plan: AgePlan): Fishing {
  const { years, boxes, fisheries, catchability } = plan.scenario;
  const tally = wasmAgeModel(plan)(0, ageConditionsOf(plan.scenario)());
  const vulnerable = (year: number, fishery: number): number[] =>
    listOf(rowOf(tally.vulnerableByBox, boxes.length, year * fisheries.length + fishery));
  const effortIn = (year: number): number[] => {
    const byFishery = fisheries.map(({ effort, followsFish, catchByBox }, fishery) =>
      catchByBox
        ? listOf(rowOf(tally.harvestByBox, boxes.length, year * fisheries.length + fishery)).map(
            (rate, box) => (rate * boxes[box].areaKm2) / catchability,
          )
        : reweighted(
            effort[year],
            vulnerable(year, fishery).map((tonnes, box) => (tonnes / boxes[box].areaKm2) ** followsFish),
          ),
    );
    return boxes.map((_, box) => sum(byFishery.map((hooks) => hooks[box])));
  };
  const fish = years.map((_, year) => vulnerable(year, 0));
  return {
    fishUnit: 'tonnes',
    fish,
    effort: years.map((_, year) => effortIn(year)),
    harvestRate: fish.map((byBox, year) =>
      listOf(rowOf(tally.catchByBox, boxes.length, year)).map(
        (tonnes, box) => tonnes && Math.min(1, tonnes / byBox[box]),
      ),
    ),
    releases: years.map((_, year) => listOf(rowOf(tally.releasesByBox, boxes.length, year))),
  };
}

/** Each cohort of tags moves by the matrix, and is thinned by death, shedding and recapture. */
function expectedTags(scenario: Scenario, { harvestRate, releases }: Fishing): number[][] {
  const { rates, mixingYears } = scenario.tagging;
  const movement = unfishedMovement(scenario)[usualRule(scenario)];
  const dying = taggingMortalityOf(scenario);
  const mixing = mixingYears > 0 ? movementOverYears(movement, mixingYears) : undefined;
  const steps = plainTagYear({ movement, mixing }, (year) => harvestRate[year]);
  const liberty = libertyOf(scenario);
  const present = scenario.years.map(() => zeros(scenario.boxes.length));
  releases.forEach((released, releaseYear) => {
    if (sum(released) === 0) return;
    const course = followCohort(steps, released, releaseYear);
    present.slice(releaseYear + 1, releaseYear + 1 + liberty).forEach((total, elapsed) => {
      const surviving = (1 - dying[releaseYear]) * tagSurvival(rates, elapsed + 1);
      course.next().value.forEach((number, box) => (total[box] += number * surviving));
    });
  });
  return present;
}
