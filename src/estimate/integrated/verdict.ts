// Whether the data bound a fit's estimates. A small gradient does not show that: a flat likelihood has one too.
import { type Minimum, minimise, polished, withFlatDirections } from '../../inference/minimise.js';
import { PROFILE_RISE, type ProfileSide, profileSide, refitHolding } from '../../inference/profile-limit.js';
import type { Position } from '../../inference/quasi-newton.js';
import { NORMAL_975 } from '../../statistics/normal.js';
import type { Model } from './model.js';

/** With a CV of B0 below this, and no parameter held by a bound, the objective is as good as quadratic. */
const QUADRATIC_CV = 0.1;
/** The profile of B0 reaches this many times the estimate, and as many times less. */
const PROFILE_REACH = 1000;
/** With a parameter on its bound, a profile interval this much wider than the usual one shows that it matters. */
const MOST_WIDENING = 1.5;
/** A fit's CV depends a little on where it started. Within this share of that limit, it is taken again more exactly. */
const CLOSE_CALL = 0.01;
/** On the log scale. A narrower interval for B0 stands, whatever presses on a bound at its ends. */
const WIDE_INTERVAL = Math.log(4);
/** At this gradient, moving a bound by 10% would take a quarter off the rise that marks a limit. */
const STRONG_PULL = 5;
/** Objectives closer than this belong to one minimum, for any purpose of inference. */
export const SAME_OBJECTIVE = 0.01;
/** A profile that finds a lower minimum begins again from there, at most this often. */
const MOST_FRESH_STARTS = 3;

export interface Fit extends Minimum {
  /** `ok`, or a reason that docs/integrated-model.md lists. */
  readonly status: string;
  /** Where B0 was profiled: its place among the parameters, and the parameters at its lower and its upper limit. */
  readonly profile?: { readonly b0: number; readonly limits: readonly (readonly number[])[] };
}

/** The minimum with its status; or a lower one, if the profile of B0 comes upon it. */
export function judged(model: Model, found: Minimum, freshStarts = 0, isPolished = false): Fit {
  const minimum = withFlatDirections(found);
  const { verdict, covariance, free, bounds } = minimum;
  const failure = (status: string): Fit => ({ ...minimum, status: lacksRecaptures(model) ? 'no_recaptures' : status });
  const isEstimated = (index: number): boolean => bounds.lower[index] < bounds.upper[index];
  const b0 = model.parameters.names.findIndex((name) => name === model.description.recruitment.b0);
  if (verdict === 'not_converged') return failure(verdict);
  if (b0 < 0 || !isEstimated(b0)) return covariance ? { ...minimum, status: 'ok' } : failure(verdict);
  if (!free.includes(b0)) return failure('b0_at_bound');

  const isAnyHeld = minimum.point.some((_, index) => isEstimated(index) && !free.includes(index));
  const cv = Math.sqrt(covariance?.[b0][b0] ?? Infinity);
  if (verdict === 'converged' && !isAnyHeld && cv <= QUADRATIC_CV) return { ...minimum, status: 'ok' };

  const sides = [-1, 1].map((sign) => profileSide(model.objective, minimum, b0, sign * Math.log(PROFILE_REACH)));
  const lowest = sides
    .flatMap(({ visited }) => visited)
    .filter(({ point }) => point[b0] >= bounds.lower[b0] && point[b0] <= bounds.upper[b0])
    .reduce((least, each) => (each.value < least.value ? each : least), minimum);
  if (lowest.value < minimum.value - SAME_OBJECTIVE && freshStarts < MOST_FRESH_STARTS) {
    return judged(model, minimise(model.objective, lowest.point, bounds), freshStarts + 1);
  }

  const [lower, upper] = sides.map(({ limit }) => limit);
  if (!lower || !upper || !dataSetUpperLimit(model, minimum, b0, sides[1])) return failure('not_determined');
  if (!covariance) return failure(verdict);
  const width = upper[b0] - lower[b0];
  const widening = width / (2 * NORMAL_975 * cv);
  if (isAnyHeld && !isPolished && Math.abs(widening / MOST_WIDENING - 1) < CLOSE_CALL) {
    return judged(model, polished(model.objective, found), freshStarts, true);
  }
  const boundSetsEstimate = isAnyHeld && widening > MOST_WIDENING;
  const boundSetsLimit = width > WIDE_INTERVAL && sides.some((side) => pullOnBounds(minimum, b0, side) > STRONG_PULL);
  const fit = boundSetsEstimate || boundSetsLimit ? failure('parameter_at_bound') : { ...minimum, status: 'ok' };
  return { ...fit, profile: { b0, limits: [lower, upper] } };
}

/** How much harder any other parameter presses on a bound at the end of a profile than it did at the minimum. */
function pullOnBounds({ bounds, gradient }: Minimum, b0: number, { visited }: ProfileSide): number {
  const last = visited[visited.length - 1];
  const pulls = last.point.map((value, index) => {
    const isHeld = index !== b0 && value <= bounds.lower[index] !== value >= bounds.upper[index];
    return isHeld ? Math.abs(last.gradient[index]) - Math.abs(gradient[index]) : 0;
  });
  return Math.max(...pulls);
}

/** A log-uniform prior closes the profile of even a flat likelihood, so the rest of the objective must rise as far. */
function dataSetUpperLimit(model: Model, minimum: Minimum, b0: number, { visited }: ProfileSide): boolean {
  if (!model.recorded.terms.some(({ isLogUniform }) => isLogUniform)) return true;
  const evidenceAt = ({ value, point }: Position): number => value - model.logUniformPriors(point);
  let here = visited[visited.length - 1];
  let least = Math.min(...[minimum, ...visited].map(evidenceAt));
  while (evidenceAt(here) < least + PROFILE_RISE) {
    const distance = here.point[b0] - minimum.point[b0];
    if (distance >= Math.log(PROFILE_REACH)) return false;
    here = refitHolding(model.objective, minimum, b0, here.point.with(b0, here.point[b0] + Math.min(distance / 2, 1)));
    least = Math.min(least, evidenceAt(here));
  }
  return true;
}

/** Whether tags are fitted and none came back in the years that count. */
function lacksRecaptures({ description: { tagging, years }, inputs }: Model): boolean {
  const { recaptures } = inputs.observations;
  return !!tagging?.cohorts.every(({ year, recaptureYears }) =>
    recaptureYears.every((later) => !(recaptures[year - years[0]][later - years[0]] > 0)),
  );
}
