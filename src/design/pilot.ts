// The error of a fitted model, or of fitted movement, has no formula. Two short simulations measure it.
import { estimatesMovement } from '../estimate/overlap/options.js';
import { InputError } from '../input/errors.js';
import type { Executor } from '../study/run/executor.js';
import { withMovementKnown } from './expected/case-fisheries.js';
import { searchSeed } from './expected/effort.js';
import type { MovementError, Response } from './expected/moments.js';
import { Forecaster } from './forecast.js';
import type { DesignProblem } from './problem.js';
import { outlineOf, usualSpread } from './programme.js';
import { recommend, researchLevels } from './recommend.js';
import type { Simulated } from './results.js';
import { jobFor, simulate } from './simulation.js';
import { Trials } from './trials.js';

const PILOT_REPLICATES = 60;
/** In the second simulation only this share of the recaptures is reported, and the estimator is not told. */
const REPORTED = 0.8;

/** `announce` is told if that takes a simulation. */
export async function calibratedForecaster(
  problem: DesignProblem,
  executor: Executor,
  announce: (stage: string) => void = () => {},
): Promise<Forecaster> {
  if (problem.estimator.method === 'integrated') {
    announce('measuring how the model responds to tags');
    return new Forecaster(problem, { response: await measureResponse(problem, executor) });
  }
  if (!estimatesMovement(problem.estimator.options)) return new Forecaster(problem);
  announce('measuring the error of estimating the movement');
  return new Forecaster(problem, { movementError: await measureMovementError(problem, executor) });
}

/** The same replicates are assessed with the movement estimated and known, for the programme that suits the latter. */
async function measureMovementError(problem: DesignProblem, executor: Executor): Promise<MovementError> {
  const trials = new Trials(new Forecaster(problem), executor);
  const { programme } = recommend(trials, researchLevels(trials)).trial;
  const { estimator, cases } = problem;
  const scenario = { ...cases[0].scenario, seed: searchSeed(cases[0].scenario) };
  const told = { ...estimator, options: { ...estimator.options, spatial_correction: withMovementKnown(estimator) } };
  const estimated = await simulate(problem, executor, jobFor(problem, scenario, programme), PILOT_REPLICATES);
  const known = await simulate(
    problem,
    executor,
    jobFor({ ...problem, estimator: told }, scenario, programme),
    PILOT_REPLICATES,
  );
  refuseFailures(problem, [estimated, known]);
  return {
    scale: (1 + estimated.rel_bias) / (1 + known.rel_bias),
    inflation: known.cv > 0 ? estimated.cv / known.cv : 1,
  };
}

/** Both simulations tag by density, on the search's own seed. */
async function measureResponse(problem: DesignProblem, executor: Executor): Promise<Response> {
  const { taggingYears, cases } = problem;
  const programme = { ...outlineOf(problem), spread: usualSpread(problem, 'density', taggingYears) };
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
  refuseFailures(problem, [usual, fewer]);
  const elasticity = Math.log((1 + usual.rel_bias) / (1 + fewer.rel_bias)) / Math.log(REPORTED);
  const ofTagsAlone = new Forecaster(problem, { response: { scale: 1, elasticity, floor: 0 } }).forecast(programme, 0);
  return {
    scale: (1 + usual.rel_bias) / (1 + ofTagsAlone.bias),
    elasticity,
    floor: Math.max(0, usual.cv ** 2 - ofTagsAlone.cv ** 2),
  };
}

function refuseFailures({ estimator }: DesignProblem, pilots: readonly Simulated[]): void {
  const failures = Math.max(...pilots.map(({ n_failed }) => n_failed));
  if (failures <= PILOT_REPLICATES / 2) return;
  throw new InputError({
    field: 'estimator',
    message: `${estimator.label} failed in ${failures} of ${PILOT_REPLICATES} trial replicates`,
    remedy: 'Run the scenario with isobath bench to see why',
  });
}
