// Minimising over shares that add up to 1 and have limits, by spectral projected gradients (Birgin, Martínez and
// Raydan 2000).
import type { Objective } from '../inference/objective.js';
import { clamp } from '../statistics/scalars.js';
import { dot } from '../statistics/vectors.js';

/** A run of a point's coordinates that add up to 1. The limits must allow that. */
export interface Simplex {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** Positive. A coordinate takes steps in proportion to its scale. */
  readonly scales: readonly number[];
}

/** A step may rise above the latest value, but not above the highest of this many. */
const MEMORY = 10;
/** The search ends once this many steps together gain less than `LEAST_GAIN`. */
const PATIENCE = 25;
const LEAST_GAIN = 1e-6;
const ENOUGH_DESCENT = 1e-4;
const MOST_HALVINGS = 30;
const STEP_SIZES = { least: 1e-12, most: 1e4 };

/** The nearest allowed shares: each is its value less τ × its scale, within its limits, for the τ that sums to 1. */
export function projected(values: ArrayLike<number>, { lower, upper, scales }: Simplex): number[] {
  const at = (shift: number, index: number): number =>
    Math.max(lower[index], Math.min(upper[index], values[index] - shift * scales[index]));
  let low = Math.min(...scales.map((scale, index) => (values[index] - Math.min(1, upper[index])) / scale));
  let high = Math.max(...scales.map((scale, index) => (values[index] - lower[index]) / scale));
  // The total falls with τ in straight pieces, so Newton's steps end on the answer. Halving keeps them in hand.
  let shift = Math.max(low, Math.min(high, 0));
  for (let round = 0; round < 200; round++) {
    let [excess, slope] = [-1, 0];
    for (let index = 0; index < scales.length; index++) {
      const share = at(shift, index);
      excess += share;
      if (share > lower[index] && share < upper[index]) slope += scales[index];
    }
    if (Math.abs(excess) < 1e-13) break;
    if (excess > 0) low = shift;
    else high = shift;
    const next = shift + excess / slope;
    shift = next > low && next < high ? next : (low + high) / 2;
  }
  return scales.map((_, index) => at(shift, index));
}

/** The best point found. Its coordinates are those of each simplex in turn. */
export function minimiseShares(
  objective: Pick<Objective, 'gradient'>,
  simplices: readonly Simplex[],
  start: readonly number[],
  mostSteps: number,
): { point: number[]; value: number } {
  const scales = simplices.flatMap((simplex) => simplex.scales);
  const project = (values: readonly number[]): number[] => {
    let end = 0;
    return simplices.flatMap((simplex) => projected(values.slice(end, (end += simplex.scales.length)), simplex));
  };
  const evaluate = (point: number[]): { point: number[]; value: number; gradient: Float64Array } => {
    const gradient = new Float64Array(point.length);
    return { point, gradient, value: objective.gradient(point, gradient) };
  };

  let here = evaluate(project(start));
  let best = here;
  let size = 0.1 / Math.max(1e-3, ...here.gradient.map(Math.abs));
  const [values, bests] = [[here.value], [here.value]];
  for (let step = 0; step < mostSteps; step++) {
    const { point, gradient } = here;
    const aim = project(point.map((share, index) => share - size * scales[index] * gradient[index]));
    const direction = aim.map((share, index) => share - point[index]);
    const descent = dot(gradient, direction);
    if (!(descent < -1e-14)) break;

    const ceiling = Math.max(...values.slice(-MEMORY));
    let [next, length] = [evaluate(aim), 1];
    for (let halvings = 0; !(next.value <= ceiling + ENOUGH_DESCENT * length * descent); halvings++) {
      if (halvings === MOST_HALVINGS) return best;
      length /= 4;
      next = evaluate(point.map((share, index) => share + length * direction[index]));
    }

    const curvature = length * (dot(next.gradient, direction) - descent);
    const distance =
      length ** 2 *
      dot(
        direction,
        direction.map((change, index) => change / scales[index]),
      );
    size = clamp(curvature > 0 ? distance / curvature : 4 * size, STEP_SIZES.least, STEP_SIZES.most);
    here = next;
    if (here.value < best.value) best = here;
    values.push(here.value);
    bests.push(best.value);
    if (step >= PATIENCE && bests[step - PATIENCE] - best.value < LEAST_GAIN) break;
  }
  return best;
}
