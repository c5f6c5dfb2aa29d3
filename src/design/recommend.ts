// The one programme to carry out.
import { InputError } from '../input/errors.js';
import { fewestTags, leastError, mostTags, withEndlessTags } from './fewest-tags.js';
import { costPerYear, outlineOf } from './programme.js';
import type { Recommendation } from './results.js';
import { type Outline, bestResearch } from './search.js';
import type { Trial, Trials } from './trials.js';

/** Where the target is out of reach, the recommendation is the cheapest programme within this factor of the least error. */
const NEAR_ENOUGH = 1.05;

export interface Choice extends Pick<Recommendation, 'basis' | 'obstacle'> {
  readonly trial: Trial;
}

/** Today's tags with the file's research hooks and, where prices can decide among them, with none and with half. */
export function researchLevels(trials: Trials): Outline[] {
  const { forecaster } = trials;
  const { problem } = forecaster;
  const today = outlineOf(problem);
  const withResearch = (research: Outline['research']): Outline[] => {
    const tagsPerYear = Math.min(today.tagsPerYear, mostTags(trials, { ...today, research }));
    return tagsPerYear > 0 ? [{ ...today, tagsPerYear, research }] : [];
  };
  const { researchShare: share, prices } = problem;
  const [full] = withResearch(share > 0 ? bestResearch(forecaster, share, today) : undefined);
  if (!full) {
    const message = 'too few fish are caught in the open boxes to tag any';
    throw new InputError({ field: 'max_tagged_share', message, remedy: 'Raise it, or open more boxes' });
  }
  if (!full.research || !prices) return [full];
  const half = bestResearch(forecaster, share / 2, full, trials.programme('best', full));
  return [...withResearch(undefined), ...withResearch(half), full];
}

/** `levels` are in order of their research hooks. */
export function recommend(trials: Trials, levels: readonly Outline[]): Choice {
  const { target, budget } = trials.forecaster.problem;
  if (!target) {
    return budget === undefined
      ? { basis: 'spread', obstacle: null, trial: withTodaysTags(trials, levels) }
      : { basis: 'budget', obstacle: null, trial: bestFor(trials, levels, budget) };
  }
  const cheapest = cheapestWithin(trials, levels, target.value);
  const isMet = trials.meets(cheapest);
  const obstacle = isMet ? null : withEndlessTags(trials, 'best', cheapest.programme).obstacle;
  const trial = isMet ? cheapest : cheapestWithin(trials, levels, NEAR_ENOUGH * trials.errorOf(cheapest));
  return budget !== undefined && trial.outcome.cost_per_year > budget
    ? { basis: 'budget', obstacle: obstacle ?? 'budget', trial: bestFor(trials, levels, budget) }
    : { basis: isMet ? 'target' : 'nearest', obstacle, trial };
}

/** The tags a year that are left of a budget once the research hooks are paid for, as far as there is room. */
export function affordableTags(trials: Trials, level: Outline, budget: number): number {
  const { problem } = trials.forecaster;
  const left = budget - costPerYear(problem, { ...level, tagsPerYear: 0 });
  return Math.min(mostTags(trials, level), Math.floor(left / (problem.prices?.tag ?? NaN) + 1e-9));
}

/** The cheapest programme whose error is at most `goal` or, if there is none, the nearest. */
function cheapestWithin(trials: Trials, levels: readonly Outline[], goal: number): Trial {
  const { problem } = trials.forecaster;
  const tried: Trial[] = [];
  let cheapest: Trial | undefined;
  for (const level of levels) {
    const toBeat = cheapest?.outcome.cost_per_year ?? Infinity;
    if (costPerYear(problem, { ...level, tagsPerYear: 1 }) >= toBeat) continue;
    const trial = fewestTags(trials, 'best', { ...level, tagsPerYear: problem.tagsPerYear }, goal);
    tried.push(trial);
    if (trials.errorOf(trial) <= goal && !(trial.outcome.cost_per_year >= toBeat)) cheapest = trial;
  }
  return cheapest ?? trials.nearest(tried);
}

function bestFor(trials: Trials, levels: readonly Outline[], budget: number): Trial {
  const tried = levels.flatMap((level) => {
    const tagsPerYear = affordableTags(trials, level, budget);
    return tagsPerYear > 0 ? [leastError(trials, 'best', { ...level, tagsPerYear }, tagsPerYear)] : [];
  });
  if (tried.length > 0) return trials.nearest(tried);
  const message = 'this does not pay for the research hooks, without which there are no fish to tag';
  throw new InputError({ field: 'budget', message, remedy: 'Raise it, or open more boxes' });
}

/** With the most research hooks that do better than fewer hooks would for the same money. */
function withTodaysTags(trials: Trials, levels: readonly Outline[]): Trial {
  const trial = trials.atWorst('best', levels[levels.length - 1]);
  const fewer = levels.slice(0, -1);
  if (fewer.length === 0) return trial;
  const instead = bestFor(trials, fewer, trial.outcome.cost_per_year);
  return trials.errorOf(trial) < trials.errorOf(instead) ? trial : withTodaysTags(trials, fewer);
}
