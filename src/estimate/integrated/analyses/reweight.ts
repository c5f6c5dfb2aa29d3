// Fits, weights each series by its residuals, and fits again, until the weights settle.
import { suggest } from '../../../input/nearest.js';
import { UnsuitableError } from '../../estimator.js';
import type { SeriesWeight, Weights } from '../description.js';
import { findMode } from '../fit.js';
import type { Model, Point, SeriesFit } from '../model.js';
import { type Fit, judged } from '../verdict.js';
import { compositionOverdispersion, processErrorCv } from './lack-of-fit.js';
import type { Reweighting } from './options.js';
import { francisOverdispersion, tagDispersion } from './overdispersion.js';
import { isComposition, isLognormal } from './residuals.js';

/** Weights have settled when no factor would change by this share, nor any process error by this much. */
const TOLERANCE = 1e-3;
const MOST_ROUNDS = 40;
/** Data that the model fits exactly would otherwise gain an infinite weight. */
const LEAST_OVERDISPERSION = 1e-4;

/** The last fit of a model. The model is left with its weights loaded. */
export interface WeightedFit extends Fit {
  /** The weights of each fit in turn, from those that were given. */
  readonly rounds: readonly Weights[];
  /** The series that were to be reweighted, but have too few observations. */
  readonly tooShort: readonly string[];
}

/**
 * From the description's own weights, whatever was loaded before; or from a `start` and the `rounds` that led to it.
 * Without `options` it is one plain fit.
 */
export function fitWeighted(
  model: Model,
  options?: Reweighting,
  from?: { readonly start: Point; readonly metric?: Fit['hessian']; readonly rounds: readonly Weights[] },
): WeightedFit {
  const rounds = [...(from?.rounds ?? [model.description.weights])];
  if (model.inputs.weights !== rounds.at(-1)) model.load({ weights: rounds.at(-1) });
  let fit = findMode(model, { start: from?.start, metric: from?.metric });
  let tooShort: readonly string[] = [];
  while (options && Number.isFinite(fit.value) && rounds.length <= (options.rounds ?? Infinity)) {
    const next = weightsAt(model, fit.point, options);
    tooShort = next.tooShort;
    if (largestChange(model.inputs.weights, next.weights) < TOLERANCE) break;
    if (options.rounds === undefined && rounds.length > MOST_ROUNDS) {
      const last = judged(model, fit);
      return { ...last, status: last.status === 'ok' ? 'weights_not_settled' : last.status, rounds, tooShort };
    }
    rounds.push(next.weights);
    model.load({ weights: next.weights });
    fit = findMode(model, { start: fit.point, metric: fit.hessian });
  }
  return { ...judged(model, fit), rounds, tooShort };
}

/** The weights that the residuals at `point` call for. They replace those given, and do not depend on them. */
export function weightsAt(model: Model, point: Point, options: Reweighting): { weights: Weights; tooShort: string[] } {
  const all = unweightedFits(model, point);
  refuseUnknown(options.keep, all);
  const estimated = model.description.series.filter((each) => each.processError !== undefined).map(({ name }) => name);
  const series = all.filter(({ name }) => !options.keep.includes(name) && !estimated.includes(name));
  const pooled = tagDispersion(series.filter(({ kind }) => kind === 'recaptures'));
  const limited = (overdispersion: number): number =>
    Math.max(overdispersion, options.upweighting ? LEAST_OVERDISPERSION : 1);

  function weightOf(each: SeriesFit): SeriesWeight | undefined {
    if (isComposition(each) && options.compositions !== 'none') {
      const measure = options.compositions === 'francis' ? francisOverdispersion : compositionOverdispersion;
      return { multiplier: 1 / limited(measure(each)) };
    }
    if (isLognormal(each) && options.indices !== 'none') return { processError: processErrorCv(each) };
    if (each.kind !== 'recaptures' || options.tags === 'none') return undefined;
    const own = options.tags === 'by_cohort' ? tagDispersion([each]) : NaN;
    return { dispersion: limited(Number.isNaN(own) ? pooled : own) };
  }

  const weights = new Map(Object.entries(model.description.weights));
  const tooShort: string[] = [];
  for (const each of series) {
    const weight = weightOf(each);
    if (!weight) continue;
    if (Object.values(weight).every(Number.isFinite)) weights.set(each.name, weight);
    else tooShort.push(each.name);
  }
  return { weights: Object.fromEntries(weights), tooShort };
}

/** The expected values under the loaded weights, on which a nuisance q depends, beside the data's own precision. */
function unweightedFits(model: Model, point: Point): SeriesFit[] {
  const { weights } = model.inputs;
  const weighted = model.fits(point);
  model.load({ weights: {} });
  const plain = model.fits(point);
  model.load({ weights });
  return weighted.map((series, index) => ({ ...series, precision: plain[index].precision }));
}

function largestChange(before: Weights, after: Weights): number {
  const changes = Object.entries(after).flatMap(([name, { multiplier = 1, dispersion = 1, processError = 0 } = {}]) => [
    Math.log(multiplier / (before[name]?.multiplier ?? 1)),
    Math.log(dispersion / (before[name]?.dispersion ?? 1)),
    processError - (before[name]?.processError ?? 0),
  ]);
  return Math.max(0, ...changes.map(Math.abs));
}

function refuseUnknown(keep: readonly string[], series: readonly SeriesFit[]): void {
  const names = series.map(({ name }) => name);
  const unknown = keep.findIndex((name) => !names.includes(name));
  if (unknown < 0) return;
  const message = `"${keep[unknown]}" is not among the series and cohorts that are fitted`;
  throw new UnsuitableError(message, suggest(keep[unknown], names), ['reweighting', 'keep', unknown]);
}
