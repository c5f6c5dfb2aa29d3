import type { Executor } from '../study/run/executor.js';
import { Forecaster } from './forecast.js';
import { frontierOf } from './frontier.js';
import { howMany } from './how-many.js';
import { measureResponse } from './pilot.js';
import type { DesignProblem } from './problem.js';
import { type Programme, USUAL_SPREADS, spreadByWeights } from './programme.js';
import type { BoxPlan, DesignResults, Outcome } from './results.js';
import { bestResearch, tagCapsOf, wholeTags } from './search.js';
import { Trials } from './trials.js';

export interface Design {
  /** The one chosen. */
  readonly programme: Programme;
  readonly results: DesignResults;
}

/** Searches on expectations, and confirms by simulation. `announce` is told of each stage as it starts. */
export async function runDesign(
  problem: DesignProblem,
  executor: Executor,
  announce: (stage: string) => void = () => {},
): Promise<Design> {
  const { tagsPerYear, taggingYears: years, researchShare, scored } = problem;
  const isFitted = problem.estimator.method === 'integrated';
  if (isFitted) announce('measuring how the model responds to tags');
  const forecaster = new Forecaster(problem, isFitted ? await measureResponse(problem, executor) : undefined);
  const trials = new Trials(forecaster, executor);

  announce('searching for the best spread');
  const research = researchShare > 0 ? bestResearch(forecaster, researchShare, { tagsPerYear, years }) : undefined;
  const outline = { tagsPerYear, years, research };
  const tags = wholeTags(trials.programme('best', outline));
  const programme = { ...outline, spread: spreadByWeights(tags) };

  announce('simulating it, beside the usual spreads and in the other cases');
  const comparison = await compared(trials, programme);
  announce('varying the number of tags and of years');
  const { curves, needs } = await howMany(trials, outline);
  if (problem.prices) announce('setting cost against error');
  const frontier = problem.prices ? await frontierOf(trials, outline) : [];

  const [first, last] = [scored[0].year, scored[scored.length - 1].year];
  const results: DesignResults = {
    name: problem.name,
    estimator: problem.estimator.label,
    quantity: scored[0].quantity,
    years: first === null || last === null ? null : [first, last],
    optimise: problem.optimise,
    target: problem.target ?? null,
    tags_per_year: tagsPerYear,
    tagging_years: years,
    research_share: researchShare,
    catch_t: problem.fleet.catchTonnes,
    boxes: boxPlans(forecaster, programme, tags),
    comparison,
    curves,
    needs,
    frontier,
  };
  return { programme, results };
}

/** The design is simulated in every case, and the usual spreads in the scenario as given. */
async function compared(trials: Trials, design: Programme): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const caseIndex of trials.forecaster.problem.cases.keys()) {
    outcomes.push(await trials.confirmed(trials.inCase('best', design, caseIndex)));
    for (const spread of USUAL_SPREADS) {
      const trial = trials.inCase(spread, trials.programme(spread, design), caseIndex);
      outcomes.push(caseIndex === 0 ? await trials.confirmed(trial) : trial.outcome);
    }
  }
  return outcomes;
}

function boxPlans(forecaster: Forecaster, { research }: Programme, tags: readonly number[]): BoxPlan[] {
  const { cases, fleet } = forecaster.problem;
  return cases[0].scenario.boxes.map(({ name }, box) => ({
    box: name,
    tags: tags[box],
    max_tags: tagCapsOf(forecaster, research)[box],
    research_thousand_hooks: research ? research.share * fleet.thousandHooks * research.byBox[box] : 0,
    stock_share: fleet.stockShares[box],
    catch_share: fleet.catchShares[box],
  }));
}
