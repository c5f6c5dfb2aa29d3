// How many tags a year, or how many years of them, meet the target.
import { libertyOf } from '../scenario/context.js';
import { tabulate } from '../statistics/vectors.js';
import { fewestTags, mostTags, tagsOf, withEndlessTags } from './fewest-tags.js';
import { type SpreadName, USUAL_SPREADS } from './programme.js';
import type { Amount, CurvePoint, Need } from './results.js';
import type { Outline } from './search.js';
import type { Trial, Trials } from './trials.js';

/** The curve runs by doublings, from where this few recaptures are expected to this many times the tags in question. */
const FEWEST_RECAPTURES = 5;
const HEADROOM = 8;

interface Answer {
  readonly curve: CurvePoint[];
  /** Where there is a target. */
  readonly need?: { readonly trial: Trial; readonly amount: number };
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
      const isMet = trials.meets(need.trial);
      const outcome = spread === 'best' && isMet ? await trials.confirmed(need.trial) : need.trial.outcome;
      const { obstacle, error } = withEndlessTags(trials, spread, need.trial.programme);
      needs.push({ varying, amount: need.amount, status: isMet ? 'met' : obstacle, least_error: error, ...outcome });
    }
  }
  return { curves, needs };
}

/** The doublings are those of today's tags, where the search for the recommendation also starts. */
function byTags(trials: Trials, spread: SpreadName, design: Outline): Answer {
  const { target, tagsPerYear: today } = trials.forecaster.problem;
  const at = (tagsPerYear: number): Trial => trials.atWorst(spread, { ...design, tagsPerYear });
  const most = mostTags(trials, design);
  const tried = [at(Math.min(today, most))];
  while (
    tagsOf(tried[0]) > 1 &&
    (tried[0].outcome.expected_recaptures > 2 * FEWEST_RECAPTURES || trials.meets(tried[0]))
  ) {
    tried.unshift(at(Math.floor(tagsOf(tried[0]) / 2)));
  }
  const last = Math.min(most, Math.max(HEADROOM * today, 2 * design.tagsPerYear));
  for (let tags = today; tags < last;) tried.push(at((tags = Math.min(most, 2 * tags))));
  const curve = tried.map((trial) => pointOf('tags', tagsOf(trial), trial));
  if (!target) return { curve };
  // The usual spreads have no research hooks, and so none of the room that those make.
  const research = spread === 'best' ? design.research : undefined;
  const trial = fewestTags(trials, spread, { ...design, research, tagsPerYear: today }, target.value);
  return { curve, need: { trial, amount: tagsOf(trial) } };
}

/** Today's tags start ever earlier before the first year that counts, and end when the design's do. */
function byYears(trials: Trials, spread: SpreadName, design: Outline): Answer {
  const { scored, context, cases, target, estimator, tagsPerYear: today } = trials.forecaster.problem;
  const tagsPerYear = Math.min(today, mostTags(trials, design));
  const counts = scored[0].year ?? context.years[context.years.length - 1];
  // Only a fitted model has a use for tags that are past the limit on years at liberty by then.
  const longest = Math.min(
    counts - context.years[0],
    estimator.method === 'integrated' ? Infinity : libertyOf(cases[0].scenario),
  );
  const amounts = tabulate(longest, (index) => index + 1).filter((years) => counts - years <= design.years[1]);
  const tried = amounts.map((years) =>
    trials.atWorst(spread, { ...design, tagsPerYear, years: [counts - years, design.years[1]] }),
  );
  const curve = tried.map((trial, index) => pointOf('years', amounts[index], trial));
  if (!target || tried.length === 0) return { curve };
  const trial = tried.find((each) => trials.meets(each)) ?? trials.nearest(tried);
  return { curve, need: { trial, amount: amounts[tried.indexOf(trial)] } };
}

function pointOf(varying: Amount, amount: number, { outcome }: Trial): CurvePoint {
  return { varying, amount, ...outcome };
}
