// The number of tags a year that meets a goal, or that gives the least error. More is not always better: once the
// lightly fished boxes are full, further tags must go where the fleet fishes hardest.
import { LIMITS } from '../input/limits.js';
import { clamp } from '../statistics/scalars.js';
import type { SpreadName } from './programme.js';
import type { Need } from './results.js';
import { type Outline, bestSpread } from './search.js';
import type { Trial, Trials } from './trials.js';

/** Enough that chance plays no part. */
const ENDLESS_TAGS = 1e15;
/** The least number of tags is found to within this share of itself. */
const PRECISION = 0.002;
/** The search for the least error takes steps of these powers of 2, while each gains `LEAST_GAIN` of the error. */
const STEPS = [1, -1, 1 / 2, -1 / 2, 1 / 4, -1 / 4, 1 / 8, -1 / 8];
const LEAST_GAIN = 1e-3;

/** The most tags a year that the caps, and the simulator, have room for. */
export function mostTags({ forecaster }: Trials, { years, research }: Omit<Outline, 'tagsPerYear'>): number {
  return Math.floor(Math.min(forecaster.room(research).total, LIMITS.tags / (years[1] - years[0] + 2)));
}

/** Starts from the outline's number of tags, and stops early at an error of `goal`. */
export function leastError(
  trials: Trials,
  spread: SpreadName,
  outline: Outline,
  most: number,
  goal = -Infinity,
): Trial {
  const at = (tags: number): Trial =>
    trials.atWorst(spread, { ...outline, tagsPerYear: clamp(Math.round(tags), 1, most) });
  let best = at(outline.tagsPerYear);
  for (const step of STEPS) {
    while (trials.errorOf(best) > goal) {
      const next = at(tagsOf(best) * 2 ** step);
      if (!(trials.errorOf(next) < (1 - LEAST_GAIN) * trials.errorOf(best))) break;
      best = next;
    }
  }
  return best;
}

/** The fewest tags whose error is at most `goal` or, if there are none, those that come nearest. */
export function fewestTags(trials: Trials, spread: SpreadName, outline: Outline, goal: number): Trial {
  const at = (tagsPerYear: number): Trial => trials.atWorst(spread, { ...outline, tagsPerYear });
  const meets = (trial: Trial): boolean => trials.errorOf(trial) <= goal;
  let enough = leastError(trials, spread, outline, Math.max(1, mostTags(trials, outline)), goal);
  let tooFew = enough;
  while (meets(tooFew) && tagsOf(tooFew) > 1) tooFew = at(Math.floor(tagsOf((enough = tooFew)) / 2));
  if (meets(tooFew)) return tooFew;

  for (let round = 0; ; round++) {
    const [low, high] = [tooFew, enough].map(tagsOf);
    const step = Math.max(1, Math.floor(PRECISION * low));
    if (high - low <= step) return enough;
    // The squared error is close to a straight line in 1 / tags. Halving takes over where it is not.
    const [above, below] = [tooFew, enough].map((trial) => trials.errorOf(trial) ** 2 - goal ** 2);
    const guess = round < 4 ? (above - below) / (above / high - below / low) : (low + high) / 2;
    const middle = at(clamp(Math.round(guess) || low, low + step, Math.max(low + step, high - step)));
    if (meets(middle)) enough = middle;
    else tooFew = middle;
  }
}

/** What would be left of the error with endless tags, free of caps; and so what stands in the way of the target. */
export function withEndlessTags(
  trials: Trials,
  spread: SpreadName,
  { years, research }: Outline,
): { error: number; obstacle: Exclude<Need['status'], 'met'> } {
  const { forecaster, measure } = trials;
  const outline = { tagsPerYear: ENDLESS_TAGS, years, research };
  const uncapped = forecaster.room(research).byBox.map((cap) => cap && Infinity);
  const programme = spread === 'best' ? bestSpread(forecaster, outline, uncapped) : trials.programme(spread, outline);
  const { [measure]: error, cv, rmse } = forecaster.worst(programme, measure);
  if (error < (forecaster.problem.target?.value ?? Infinity)) return { error, obstacle: 'limit' };
  return { error, obstacle: measure === 'rmse' && cv < Math.SQRT1_2 * rmse ? 'bias' : 'other_data' };
}

export function tagsOf({ programme }: Trial): number {
  return programme.tagsPerYear;
}
