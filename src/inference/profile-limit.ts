// The likelihood-profile limits of one parameter: where the objective, with the others refitted, has risen by 1.92.
import { NORMAL_975 } from '../statistics/normal.js';
import { clamp } from '../statistics/scalars.js';
import { type Minimum, minimise } from './minimise.js';
import type { Bounds, Objective } from './objective.js';
import { type Position, clamped, descend, freeAt, largestGradient, positionAt } from './quasi-newton.js';

/** The rise of the objective at a 95% limit. */
export const PROFILE_RISE = NORMAL_975 ** 2 / 2;

/** A limit is found once √(2 × rise) is this near 1.96. Interpolation does the rest. */
const NEAR_ENOUGH = 0.04;
const MOST_STEPS = 30;
/** Along the coordinate. Longer steps lose the valley that the other parameters follow. */
const LONGEST_STEP = 0.7;
/** The objective at a point of a profile is needed far less closely than the place of a minimum. */
const GRADIENT_TOLERANCE = 0.01;

export interface ProfileSide {
  /** Each refit, in the order in which they were made. */
  readonly visited: readonly Position[];
  /** The parameters at the limit. Absent where the objective does not rise that far within reach. */
  readonly limit?: readonly number[];
}

/** The best position with one coordinate held at its value in `start`, even if that is beyond its own bounds. */
export function refitHolding(
  objective: Objective,
  minimum: Minimum,
  index: number,
  start: readonly number[],
): Position {
  const hold = (bounds: ArrayLike<number>): number[] => Array.from(bounds).with(index, start[index]);
  const bounds: Bounds = { lower: hold(minimum.bounds.lower), upper: hold(minimum.bounds.upper) };
  const from = positionAt(objective, clamped(start, bounds));
  if (!Number.isFinite(from.value)) return from;
  const limits = { tolerance: GRADIENT_TOLERANCE, promise: 0, iterations: 20 + start.length };
  const quick = descend(objective, from, minimum.hessian, bounds, limits);
  return largestGradient(quick, freeAt(quick, bounds)) <= GRADIENT_TOLERANCE
    ? quick
    : minimise(objective, quick.point, bounds);
}

/** Walks from a minimum along the coordinate at `index`, by no more than `reach`, whose sign gives the direction. */
export function profileSide(objective: Objective, minimum: Minimum, index: number, reach: number): ProfileSide {
  const { point: centre, covariance } = minimum;
  const rootAt = ({ value }: Position): number => Math.sqrt(2 * Math.max(0, value - minimum.value));
  const distanceOf = ({ point }: Position): number => Math.abs(point[index] - centre[index]);
  const between = (inside: Position, outside: Position, least = 0): number[] => {
    const share = (NORMAL_975 - rootAt(inside)) / (rootAt(outside) - rootAt(inside));
    const step = least > 0 ? clamp(share || 0.5, least, 1 - least) : share;
    return inside.point.map((value, at) => value + step * (outside.point[at] - value));
  };

  const variance = covariance?.[index][index] ?? Infinity;
  const first = Math.sign(reach) * Math.min(LONGEST_STEP, NORMAL_975 * Math.sqrt(variance));
  // The others start where their regression on this one puts them, unless the data hardly fix them.
  let start = centre.map((value, at) => {
    const shift = at === index ? first : ((covariance?.[at][index] ?? 0) / variance) * first;
    return value + (Math.abs(shift) <= LONGEST_STEP ? shift : 0);
  });

  const visited: Position[] = [];
  let inside: Position = minimum;
  let outside: Position | undefined;
  while (visited.length < MOST_STEPS) {
    const here = refitHolding(objective, minimum, index, start);
    visited.push(here);
    if (Math.abs(rootAt(here) - NORMAL_975) <= NEAR_ENOUGH) {
      return { visited, limit: rootAt(inside) < NORMAL_975 / 2 ? between(inside, here) : here.point };
    }
    if (rootAt(here) < NORMAL_975) inside = here;
    else outside = here;

    if (outside) {
      // Where the objective jumps, the last point inside is the limit.
      if (distanceOf(outside) - distanceOf(inside) <= 0.01 * distanceOf(outside)) break;
      start = inside.point.with(index, between(inside, outside, 0.1)[index]);
    } else {
      if (distanceOf(here) >= Math.abs(reach)) return { visited };
      const step = Math.min(LONGEST_STEP, distanceOf(here) * (NORMAL_975 / rootAt(here) - 1));
      start = here.point.with(index, here.point[index] + Math.sign(reach) * step);
    }
  }
  return { visited, limit: outside && inside.point };
}
