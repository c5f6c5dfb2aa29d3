import { recaptureYearsOf } from '../scenario/context.js';
import { mean, sumOver } from '../statistics/vectors.js';
import type { Executor } from '../study/run/executor.js';
import { jobOf } from '../study/run/job.js';
import { isNoisy } from './expected/effort.js';
import type { Forecaster } from './forecast.js';
import { frontierOf } from './frontier.js';
import { howMany } from './how-many.js';
import { calibratedForecaster } from './pilot.js';
import type { DesignProblem } from './problem.js';
import { type Programme, USUAL_SPREADS, costPerYear } from './programme.js';
import { recommend, researchLevels } from './recommend.js';
import type { BoxPlan, Current, DesignResults, Outcome, Recommendation, Zone } from './results.js';
import { wholeTags } from './search.js';
import { simulate } from './simulation.js';
import { Trials } from './trials.js';
import { type ZonedRule, zonedRule } from './zones.js';

export interface Design {
  /** The one recommended. */
  readonly programme: Programme;
  readonly results: DesignResults;
}

/** Searches on expectations, and confirms by simulation. `announce` is told of each stage as it starts. */
export async function runDesign(
  problem: DesignProblem,
  executor: Executor,
  announce: (stage: string) => void = () => {},
): Promise<Design> {
  const { scored, caps, cases } = problem;
  const forecaster = await calibratedForecaster(problem, executor, announce);
  const trials = new Trials(forecaster, executor);

  announce('searching for the programme to recommend');
  const levels = researchLevels(trials);
  const { trial, basis, obstacle } = recommend(trials, levels);
  const { programme } = trial;
  const rule = zonedRule(forecaster, programme);

  announce("simulating it, beside today's tagging and the usual spreads, and in the other cases");
  const { comparison, zoned } = await compared(trials, programme, rule?.programme);
  const current = await currentOf(problem, executor);
  announce('varying the number of tags and of years');
  const { curves, needs } = await howMany(trials, programme);
  if (problem.prices) announce('setting cost against error');
  const frontier = problem.prices ? await frontierOf(trials, levels, programme) : [];

  const [first, last] = [scored[0].year, scored[scored.length - 1].year];
  const boxes = boxPlans(forecaster, programme, rule);
  const results: DesignResults = {
    name: problem.name,
    estimator: problem.estimator.label,
    quantity: scored[0].quantity,
    years: first === null || last === null ? null : [first, last],
    optimise: problem.optimise,
    target: problem.target ?? null,
    budget: problem.budget ?? null,
    tags_per_year: programme.tagsPerYear,
    tagging_years: programme.years,
    research_share: programme.research?.share ?? 0,
    catch_t: problem.fleet.catchTonnes,
    max_tagged_share: caps.share === Infinity ? null : caps.share,
    max_tags_per_tonne: caps.perTonne === Infinity ? null : caps.perTonne,
    recommendation: {
      basis,
      obstacle,
      offered_tags_per_year: problem.tagsPerYear,
      offered_research_share: problem.researchShare,
      is_lower_bound: !isNoisy(cases[0].scenario),
      binding_caps: bindingCaps(forecaster, programme),
      ...(await trials.confirmed(trial)),
    },
    current,
    boxes,
    zones: rule ? zonesOf(forecaster, rule) : [],
    zoned,
    comparison,
    curves,
    needs,
    frontier,
  };
  return { programme, results };
}

/** The design is simulated in every case; the usual spreads and the rule by zone, in the scenario as given. */
async function compared(
  trials: Trials,
  design: Programme,
  byZone?: Programme,
): Promise<Record<'comparison' | 'zoned', Outcome[]>> {
  const [comparison, zoned]: Outcome[][] = [[], []];
  for (const caseIndex of trials.forecaster.problem.cases.keys()) {
    const outcomeOf = (spread: Outcome['spread'], programme: Programme): Outcome | Promise<Outcome> => {
      const trial = trials.inCase(spread, programme, caseIndex);
      return spread === 'best' || caseIndex === 0 ? trials.confirmed(trial) : trial.outcome;
    };
    comparison.push(await outcomeOf('best', design));
    for (const spread of USUAL_SPREADS) comparison.push(await outcomeOf(spread, trials.programme(spread, design)));
    if (byZone) zoned.push(await outcomeOf('zones', byZone));
  }
  return { comparison, zoned };
}

/** The scenario's own tagging, as it is written. */
async function currentOf(problem: DesignProblem, executor: Executor): Promise<Current | null> {
  const { cases, estimator, scored, currentTags: tagsPerYear } = problem;
  const [{ scenario }] = cases;
  const years = recaptureYearsOf(scenario);
  if (
    years.length === 0 ||
    (estimator.method !== 'integrated' && scored.some(({ year }) => !years.includes(year ?? NaN)))
  )
    return null;
  const job = jobOf({ ...scenario, estimators: [estimator] });
  return {
    tags_per_year: tagsPerYear,
    cost_per_year: costPerYear(problem, { tagsPerYear }),
    ...(await simulate(problem, executor, job, scenario.replicates)),
  };
}

/** Each box that has no room for another tag is put down to the first constraint that allows it no more. */
function bindingCaps(forecaster: Forecaster, programme: Programme): Recommendation['binding_caps'] {
  const { constraints } = forecaster.room(programme.research);
  const binding = wholeTags(programme).map((tags, box) => constraints.find(({ most }) => tags >= most[box]));
  return constraints
    .map((constraint) => ({ name: constraint.name, boxes: binding.filter((each) => each === constraint).length }))
    .filter(({ boxes }) => boxes > 0)
    .sort((a, b) => b.boxes - a.boxes);
}

function boxPlans(forecaster: Forecaster, programme: Programme, rule?: ZonedRule): BoxPlan[] {
  const { cases, fleet } = forecaster.problem;
  const { research } = programme;
  const [tags, released] = [wholeTags(programme), forecaster.meanReleases(programme, 0)];
  const years = forecaster.taggingYears(research);
  return cases[0].scenario.boxes.map(({ name }, box) => ({
    box: name,
    tags: tags[box],
    max_tags: forecaster.room(research).byBox[box],
    research_thousand_hooks: research ? research.share * fleet.thousandHooks * research.byBox[box] : 0,
    stock_share: fleet.stockShares[box],
    catch_share: fleet.catchShares[box],
    tags_released: released[box],
    fish_caught: mean(years.map(({ caught, reported }) => reported[box] * caught.fish[box])),
    zone: (rule?.zones.findIndex((zone) => zone.includes(box)) ?? -1) + 1 || NaN,
    zone_tags_per_tonne: rule?.programme.spread.open[box] ?? NaN,
  }));
}

function zonesOf(forecaster: Forecaster, { zones, programme }: ZonedRule): Zone[] {
  const { boxes } = forecaster.problem.cases[0].scenario;
  const released = forecaster.meanReleases(programme, 0);
  return zones.map((zone, index) => ({
    zone: index + 1,
    tags_per_tonne: programme.spread.open[zone[0]],
    tags_released: sumOver(zone, (box) => released[box]),
    boxes: zone.map((box) => boxes[box].name),
  }));
}
