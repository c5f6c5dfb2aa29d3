// A fitted model's error has no formula, so two short simulations measure how its estimate follows the tags.
import { InputError } from '../input/errors.js';
import type { Executor } from '../study/run/executor.js';
import { searchSeed } from './expected/effort.js';
import type { Response } from './expected/moments.js';
import { Forecaster } from './forecast.js';
import type { DesignProblem } from './problem.js';
import { usualSpread } from './programme.js';
import { jobFor, simulate } from './simulation.js';

const PILOT_REPLICATES = 60;
/** In the second simulation only this share of the recaptures is reported, and the estimator is not told. */
const REPORTED = 0.8;

/** Both simulations tag by density, on the search's own seed. */
export async function measureResponse(problem: DesignProblem, executor: Executor): Promise<Response> {
  const { tagsPerYear, taggingYears: years, cases } = problem;
  const programme = { tagsPerYear, years, spread: usualSpread(problem, 'density', years) };
  const scenario = { ...cases[0].scenario, seed: searchSeed(cases[0].scenario) };
  const fisheries = scenario.fisheries.map((fishery) => ({
    ...fishery,
    detection: fishery.detection.map((rate) => REPORTED * rate),
  }));
  const usual = await simulate(problem, executor, jobFor(problem, scenario, programme), PILOT_REPLICATES);
  const fewer = await simulate(
    problem,
    executor,
    jobFor(problem, { ...scenario, fisheries }, programme),
    PILOT_REPLICATES,
  );
  const failures = Math.max(usual.n_failed, fewer.n_failed);
  if (failures > PILOT_REPLICATES / 2) {
    throw new InputError({
      field: 'estimator',
      message: `${problem.estimator.label} failed in ${failures} of ${PILOT_REPLICATES} trial replicates`,
      remedy: 'Run the scenario with isobath bench to see why',
    });
  }
  const elasticity = Math.log((1 + usual.rel_bias) / (1 + fewer.rel_bias)) / Math.log(REPORTED);
  const ofTagsAlone = new Forecaster(problem, { scale: 1, elasticity, floor: 0 }).forecast(programme, 0);
  return {
    scale: (1 + usual.rel_bias) / (1 + ofTagsAlone.bias),
    elasticity,
    floor: Math.max(0, usual.cv ** 2 - ofTagsAlone.cv ** 2),
  };
}
