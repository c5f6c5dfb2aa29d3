// How many tags a year, or how many years of them, meet the target.
import { LIMITS } from '../input/limits.js';
import { libertyOf } from '../scenario/context.js';
import { sum, tabulate } from '../statistics/vectors.js';
import { type SpreadName, USUAL_SPREADS } from './programme.js';
import type { Amount, CurvePoint, Need } from './results.js';
import { type Outline, bestSpread, tagCapsOf } from './search.js';
import type { Trial, Trials } from './trials.js';

/** Enough that chance plays no part. */
const ENDLESS_TAGS = 1e15;
/** The curve runs by doublings, from where this few recaptures are expected to this many times the tags in question. */
const FEWEST_RECAPTURES = 5;
const HEADROOM = 8;
/** The least number of tags is found to within this share of itself. */
const PRECISION = 0.002;

interface Answer {
  readonly curve: CurvePoint[];
  /** Where there is a target. */
  readonly need?: { readonly trial: Trial; readonly amount: number; readonly isMet: boolean };
}

/** The best spread is searched for anew at each point. Its needs are confirmed by simulation. */
export async function howMany(trials: Trials, design: Outline): Promise<{ curves: CurvePoint[]; needs: Need[] }> {
  const curves: CurvePoint[] = [];
  const needs: Need[] = [];
  for (const [varying, answerFor] of [
    ['tags', byTags],
    ['years', byYears],
  ] as const) {
    for (const spread of ['best', ...USUAL_SPREADS] as const) {
      const { curve, need } = answerFor(trials, spread, design);
      curves.push(...curve);
      if (!need) continue;
      const outcome = spread === 'best' && need.isMet ? await trials.confirmed(need.trial) : need.trial.outcome;
      const { obstacle, error } = withEndlessTags(trials, spread, need.trial.programme);
      needs.push({
        varying,
        amount: need.amount,
        status: need.isMet ? 'met' : obstacle,
        least_error: error,
        ...outcome,
      });
    }
  }
  return { curves, needs };
}

/** The most tags a year that the caps, and the simulator, have room for. */
export function mostTags({ forecaster }: Trials, { years, research }: Outline): number {
  return Math.floor(Math.min(sum(tagCapsOf(forecaster, research)), LIMITS.tags / (years[1] - years[0] + 2)));
}

function byTags(trials: Trials, spread: SpreadName, design: Outline): Answer {
  const at = (tagsPerYear: number): Trial => trials.atWorst(spread, { ...design, tagsPerYear }, measureOf(trials));
  const most = Math.max(design.tagsPerYear, mostTags(trials, design));
  const tried = [at(design.tagsPerYear)];
  const tagsOf = ({ programme }: Trial): number => programme.tagsPerYear;
  while (
    tagsOf(tried[0]) > 1 &&
    (tried[0].outcome.expected_recaptures > 2 * FEWEST_RECAPTURES || meets(trials, tried[0]))
  ) {
    tried.unshift(at(Math.floor(tagsOf(tried[0]) / 2)));
  }
  const { target } = trials.forecaster.problem;
  const isInReach = target && withEndlessTags(trials, spread, design).obstacle === 'limit';
  for (let tags = design.tagsPerYear; tags < most;) {
    if (
      tags >= HEADROOM * design.tagsPerYear &&
      (!isInReach || tried.slice(0, -1).some((trial) => meets(trials, trial)))
    )
      break;
    tried.push(at((tags = Math.min(most, 2 * tags))));
  }
  const curve = tried.map((trial) => pointOf('tags', tagsOf(trial), trial));
  if (!target) return { curve };

  const first = tried.findIndex((trial) => meets(trials, trial));
  let enough = tried[first] ?? nearest(trials, tried);
  for (
    let tooFew = first > 0 ? tagsOf(tried[first - 1]) : Infinity;
    tagsOf(enough) - tooFew > Math.max(1, PRECISION * tooFew);
  ) {
    const middle = at(Math.round((tooFew + tagsOf(enough)) / 2));
    if (meets(trials, middle)) enough = middle;
    else tooFew = tagsOf(middle);
  }
  return { curve, need: { trial: enough, amount: tagsOf(enough), isMet: first >= 0 } };
}

/** Tagging starts ever earlier before the first year that counts, and ends when the design's does. */
function byYears(trials: Trials, spread: SpreadName, design: Outline): Answer {
  const { scored, context, cases, target, estimator } = trials.forecaster.problem;
  const counts = scored[0].year ?? context.years[context.years.length - 1];
  // Only a fitted model has a use for tags that are past the limit on years at liberty by then.
  const longest = Math.min(
    counts - context.years[0],
    estimator.method === 'integrated' ? Infinity : libertyOf(cases[0].scenario),
  );
  const amounts = tabulate(longest, (index) => index + 1).filter((years) => counts - years <= design.years[1]);
  const tried = amounts.map((years) =>
    trials.atWorst(spread, { ...design, years: [counts - years, design.years[1]] }, measureOf(trials)),
  );
  const curve = tried.map((trial, index) => pointOf('years', amounts[index], trial));
  if (!target || tried.length === 0) return { curve };
  const enough = tried.find((trial) => meets(trials, trial));
  const trial = enough ?? nearest(trials, tried);
  return { curve, need: { trial, amount: amounts[tried.indexOf(trial)], isMet: enough !== undefined } };
}

/** What would be left of the error with endless tags, free of caps; and so what stands in the way of the target. */
function withEndlessTags(
  trials: Trials,
  spread: SpreadName,
  { years, research }: Outline,
): { error: number; obstacle: Need['status'] } {
  const { forecaster } = trials;
  const outline = { tagsPerYear: ENDLESS_TAGS, years, research };
  const uncapped = tagCapsOf(forecaster, research).map((cap) => cap && Infinity);
  const programme = spread === 'best' ? bestSpread(forecaster, outline, uncapped) : trials.programme(spread, outline);
  const measure = measureOf(trials);
  const { [measure]: error, cv, rmse } = forecaster.worst(programme, measure);
  if (error < (forecaster.problem.target?.value ?? Infinity)) return { error, obstacle: 'limit' };
  return { error, obstacle: measure === 'rmse' && cv < Math.SQRT1_2 * rmse ? 'bias' : 'other_data' };
}

function measureOf({ forecaster }: Trials): 'cv' | 'rmse' {
  return forecaster.problem.target?.measure ?? 'rmse';
}

function errorOf(trials: Trials, { outcome }: Trial): number {
  return outcome[`predicted_${measureOf(trials)}`];
}

function meets(trials: Trials, trial: Trial): boolean {
  return errorOf(trials, trial) <= (trials.forecaster.problem.target?.value ?? -Infinity);
}

function nearest(trials: Trials, tried: readonly Trial[]): Trial {
  return tried.reduce((best, trial) => (errorOf(trials, trial) < errorOf(trials, best) ? trial : best));
}

function pointOf(varying: Amount, amount: number, { outcome }: Trial): CurvePoint {
  return { varying, amount, ...outcome };
}
