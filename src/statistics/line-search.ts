// Roots and minima of functions of one variable, which need not be smooth.
import { clamp } from './scalars.js';

const GOLDEN = (3 - Math.sqrt(5)) / 2;

/**
 * Where `margin` changes sign between `inside`, at which it is at least 0, and `outside`, at which it is not. The
 * answer is always on the inside. False position with the Illinois rule, and bisection wherever that stalls.
 */
export function lastInside(margin: (x: number) => number, inside: number, outside: number, tolerance: number): number {
  let [above, below] = [margin(inside), margin(outside)];
  let [lastMoved, checkpoint] = ['', Math.abs(outside - inside)];
  for (let step = 1; Math.abs(outside - inside) > tolerance; step++) {
    const width = Math.abs(outside - inside);
    const stalled = step % 4 === 0 && width > checkpoint / 2;
    if (step % 4 === 0) checkpoint = width;
    const secant = above / (above - below);
    const edge = tolerance / width / 2;
    const share = stalled || !Number.isFinite(below) ? 0.5 : clamp(secant, edge, 1 - edge);
    const x = inside + share * (outside - inside);
    const value = margin(x);
    if (value >= 0) {
      if (lastMoved === 'inside') below /= 2;
      [inside, above, lastMoved] = [x, value, 'inside'];
    } else {
      if (lastMoved === 'outside') above /= 2;
      [outside, below, lastMoved] = [x, value, 'outside'];
    }
  }
  return inside;
}

/** A local minimum between `low` and `high`, no worse than `best`, which lies between them. Golden-section search. */
export function minimumNear(
  objective: (x: number) => number,
  [low, best, high]: readonly [number, number, number],
  tolerance: number,
): number {
  let least = objective(best);
  while (high - low > tolerance) {
    const upward = high - best > best - low;
    const x = best + GOLDEN * ((upward ? high : low) - best);
    const value = objective(x);
    if (value < least) {
      [low, high] = upward ? [best, high] : [low, best];
      [best, least] = [x, value];
    } else [low, high] = upward ? [low, x] : [x, high];
  }
  return best;
}
