import type { Bounds, Objective } from '../objective.js';

/** The log of a density, up to a constant. Where `gradient` is given, it receives the gradient. */
export type LogDensity = (point: ArrayLike<number>, gradient?: Float64Array) => number;

/** The density e^−objective on a box. */
export interface Posterior {
  readonly objective: Objective;
  readonly bounds: Bounds;
}

/** The same distribution in coordinates that have no bounds: one for each parameter that is not fixed. */
interface UnboundedDensity {
  /** With the Jacobian of the change, so that a mode on a bound, or a flat direction, becomes an ordinary hump. */
  readonly logDensity: LogDensity;
  toBounded(point: ArrayLike<number>): Float64Array;
  /** A value on a bound is first moved just inside it. */
  toUnbounded(values: ArrayLike<number>): number[];
}

/** A bounded value x as a function of an unbounded u. */
interface Link {
  value(u: number): number;
  inverse(x: number): number;
  /** dx/du */
  slope(u: number): number;
  /** The derivative of ln |dx/du|. */
  bend(u: number): number;
}

/** How far inside a bound a value starts, as a share of the range or, with one bound, absolutely. */
const INSIDE = 1e-4;

export function withoutBounds({ objective, bounds: { lower, upper } }: Posterior): UnboundedDensity {
  const moving = Array.from(lower, (_, index) => index).filter((index) => lower[index] < upper[index]);
  const links = moving.map((index) => linkOf(lower[index], upper[index]));
  const objectiveGradient = new Float64Array(lower.length);

  function toBounded(point: ArrayLike<number>): Float64Array {
    const values = Float64Array.from(lower);
    links.forEach((link, axis) => (values[moving[axis]] = link.value(point[axis])));
    return values;
  }

  return {
    toBounded,
    toUnbounded: (values) => links.map((link, axis) => link.inverse(values[moving[axis]])),
    logDensity(point, gradient) {
      const values = toBounded(point);
      let total = -(gradient ? objective.gradient(values, objectiveGradient) : objective.value(values));
      links.forEach((link, axis) => {
        const slope = link.slope(point[axis]);
        total += Math.log(Math.abs(slope));
        if (gradient) gradient[axis] = link.bend(point[axis]) - objectiveGradient[moving[axis]] * slope;
      });
      return Number.isFinite(total) ? total : -Infinity;
    },
  };
}

function linkOf(lower: number, upper: number): Link {
  if (lower > -Infinity && upper < Infinity) return logisticLink(lower, upper);
  if (lower > -Infinity) return exponentialLink(lower, 1);
  if (upper < Infinity) return exponentialLink(upper, -1);
  return { value: (u) => u, inverse: (x) => x, slope: () => 1, bend: () => 0 };
}

/** x = lower + (upper − lower) / (1 + e^−u) */
function logisticLink(lower: number, upper: number): Link {
  const range = upper - lower;
  return {
    value: (u) => Math.min(upper, lower + range / (1 + Math.exp(-u))),
    inverse(x) {
      const inside = (distance: number): number => (distance > 0 ? distance : INSIDE * range);
      return Math.log(inside(x - lower) / inside(upper - x));
    },
    slope: (u) => range / (2 + 2 * Math.cosh(u)),
    bend: (u) => -Math.tanh(u / 2),
  };
}

/** x = bound ± e^u */
function exponentialLink(bound: number, side: 1 | -1): Link {
  return {
    value: (u) => bound + side * Math.exp(u),
    inverse: (x) => Math.log(side * (x - bound) > 0 ? side * (x - bound) : INSIDE),
    slope: (u) => side * Math.exp(u),
    bend: () => 1,
  };
}
