// Runs an assessment whole: every estimator, and the analyses of its integrated model.
import { type Estimate, type Target, located, rethrowLocated } from '../estimate/estimator.js';
import type { ChainRunner } from '../estimate/integrated/analyses/posterior/chains.js';
import { type PosteriorSample, samplePosterior } from '../estimate/integrated/analyses/posterior/mcmc.js';
import { type Profile, profiler } from '../estimate/integrated/analyses/profile.js';
import { type Restart, restartFrom } from '../estimate/integrated/analyses/restarts.js';
import { type Retrospective, retrospector } from '../estimate/integrated/analyses/retrospective.js';
import { type WeightedFit, fitWeighted, weightsAt } from '../estimate/integrated/analyses/reweight.js';
import { correctedEstimatesAt } from '../estimate/integrated/corrected.js';
import { Model } from '../estimate/integrated/model.js';
import { NO_BOX_DATA } from '../estimate/overlap/factors.js';
import type { ModelCorrection } from '../estimate/overlap/multipliers.js';
import { projector } from '../manage/project-model.js';
import type { Projection } from '../manage/projection.js';
import type { Observations } from '../observations/observations.js';
import type { Analyses } from './analyses.js';
import { type Assessment, type EstimateRow, runAssessment } from './assessment.js';
import type { BaseModel } from './base-model.js';
import type { ParameterSets } from './parameter-file.js';
import type { SpatialResults } from './spatial.js';

interface AnalysisOptions {
  /** Sets of the parameters' values, to use in place of a fit. The first gives the estimates; all are projected. */
  readonly at?: ParameterSets;
  readonly runChains?: ChainRunner;
  /** Told of each analysis as it begins. */
  readonly onStart?: (analysis: keyof Analyses) => void;
}

export interface ModelResults {
  readonly base: BaseModel;
  /** With its final weights loaded. */
  readonly model: Model;
  readonly point: readonly number[];
  /** Absent where the parameters were given. */
  readonly fit?: WeightedFit;
  readonly status: string;
  /** One for each of the model's targets. */
  readonly derived: readonly (Target & Estimate)[];
  readonly restarts?: readonly Restart[];
  /** Whether the fit is one that a restart found. */
  readonly restarted?: boolean;
  readonly profiles?: readonly Profile[];
  readonly retrospective?: Retrospective;
  readonly posterior?: PosteriorSample;
  readonly projection?: Projection;
}

export interface Results {
  readonly estimates: readonly EstimateRow[];
  /** Absent without an integrated model, or without the data that its spatial correction needs. */
  readonly integrated?: ModelResults;
  readonly spatial?: SpatialResults;
}

export async function analyseAssessment(assessment: Assessment, options: AnalysisOptions = {}): Promise<Results> {
  const { base, observations, estimators } = assessment;
  const others = runAssessment({ observations, estimators: estimators.filter(({ label }) => label !== base?.label) });
  const correction = base?.correct?.(observations);
  const fault = correction?.status === 'ok' ? undefined : correction?.status;
  const integrated =
    base && !fault ? await analyseModel({ ...base, ...options.at?.model }, options, correction) : undefined;
  const estimates = estimators.flatMap(({ label, targets }) =>
    label === base?.label
      ? rowsOf(label, targets, integrated, fault)
      : others.filter(({ estimator }) => estimator === label),
  );
  return { estimates, integrated };
}

function rowsOf(
  estimator: string,
  targets: readonly Target[],
  results?: ModelResults,
  fault = NO_BOX_DATA,
): EstimateRow[] {
  const limits = results?.base.catchLimit?.estimates(results.model, results) ?? [];
  return targets.map(({ quantity, year }) => {
    const found = results?.derived.find((each) => each.quantity === quantity && each.year === year) ?? limits[0];
    const { estimate = NaN, se = NaN, lower = NaN, upper = NaN, status = fault } = found ?? {};
    return { estimator, quantity, year, estimate, se, lower, upper, status };
  });
}

async function analyseModel(
  base: BaseModel,
  options: AnalysisOptions,
  correction?: ModelCorrection,
): Promise<ModelResults> {
  const { settings, analyses, correct } = base;
  const multipliersFor = correct && ((observations: Observations) => correct(observations).multipliers);
  const model = new Model(base);
  model.load({ recaptureMultipliers: correction?.multipliers });

  // Whatever does not suit the model is refused now, before any long work.
  const { profiles, retrospectives, projection, mcmc } = analyses;
  const profilers = profiles?.map((each, index) => located(settings, ['profiles', index], () => profiler(model, each)));
  const lookBack =
    retrospectives &&
    located(settings, ['retrospectives'], () => retrospector(model, retrospectives.years, multipliersFor));
  const project = projection && located(settings, ['projection'], () => projector(model, projection));
  const run = <Result>(analysis: keyof Analyses, work: () => Result): Result => {
    options.onStart?.(analysis);
    return work();
  };

  if (options.at) {
    const points = options.at.map((values) => values.map((value, at) => model.parameters.coordinateOf(at, value)));
    const given = located(settings, base.path, () => evaluated(base, model, points[0]));
    return { ...given, projection: project && run('projection', () => project(points)) };
  }

  const results = located(settings, base.path, () => fitted(base, model, options, correction));
  const { fit } = results;
  const profiled = profilers && run('profiles', () => profilers.map((profile) => profile(fit)));
  const retrospective = lookBack && run('retrospectives', () => lookBack(fit));
  const posterior =
    mcmc &&
    (await run('mcmc', () => samplePosterior(model, fit.point, mcmc, options.runChains)).catch((error) =>
      rethrowLocated(settings, [], error),
    ));
  const points = posterior?.chains.flatMap(({ draws }) => draws) ?? [fit.point];
  // A stock that the data do not bound is arbitrary, so a catch limit from it would be too, even by way of its posterior.
  const projected = project && fit.status === 'ok' ? run('projection', () => project(points)) : undefined;
  return { ...results, profiles: profiled, retrospective, posterior, projection: projected };
}

/** Fits and reweights. Where a restart finds a better minimum, it does so again from there. */
function fitted(
  base: BaseModel,
  model: Model,
  { onStart }: AnalysisOptions,
  correction?: ModelCorrection,
): ModelResults & { fit: WeightedFit } {
  const first = fitWeighted(model, base.reweighting);
  if (base.analyses.restarts) onStart?.('restarts');
  const { restarts, better } = base.analyses.restarts ? restartFrom(model, first, base.analyses.restarts) : {};
  const fit = better ? fitWeighted(model, base.reweighting, { start: better.point, rounds: first.rounds }) : first;
  const { targets } = model;
  const derived = correctedEstimatesAt(model, fit, model.quantities(targets), correction).map((each, index) => ({
    ...targets[index],
    ...each,
  }));
  return { base, model, point: fit.point, fit, status: fit.status, derived, restarts, restarted: !!better };
}

/** Nothing is fitted, so nothing has a standard error. Reweighting takes one step, from the residuals at the point. */
function evaluated(base: BaseModel, model: Model, point: readonly number[]): ModelResults {
  if (base.reweighting) model.load({ weights: weightsAt(model, point, base.reweighting).weights });
  const status = Number.isFinite(model.objective.value(point)) ? 'ok' : 'not_finite';
  const values = model.quantities(model.targets)(point);
  const derived = model.targets.map((target, index) => {
    return { ...target, estimate: values[index], se: NaN, lower: NaN, upper: NaN, status };
  });
  return { base, model, point, status, derived };
}
