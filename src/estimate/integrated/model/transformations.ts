// The functions y of a parameter x that Casal2 can estimate in its place.
import { type Vector, constant } from '../../../inference/tape/vector.js';
import type { Transformation } from '../description.js';

export function transformed(transformation: Transformation, x: Vector): Vector {
  if (transformation.type === 'logistic') return x.minus(transformation.lower).over(x.from(transformation.upper)).log();
  return transformation.type === 'log' ? x.log() : transformation.type === 'inverse' ? x.into(1) : x.sqrt();
}

export function transformedNumber(transformation: Transformation, x: number): number {
  return transformed(transformation, constant(x)).toArray()[0];
}

export function restored(transformation: Transformation, y: number): number {
  if (transformation.type === 'logistic')
    return transformation.lower + (transformation.upper - transformation.lower) / (1 + Math.exp(-y));
  return transformation.type === 'log' ? Math.exp(y) : transformation.type === 'inverse' ? 1 / y : y ** 2;
}

/** |dy/dx| is `scale` × the product of |x − root|^power over the `factors`. */
export function slopeOf(transformation: Transformation): { scale: number; factors: [root: number, power: number][] } {
  if (transformation.type !== 'logistic') {
    const power = { log: -1, inverse: -2, sqrt: -0.5 }[transformation.type];
    return { scale: transformation.type === 'sqrt' ? 0.5 : 1, factors: [[0, power]] };
  }
  const { lower, upper } = transformation;
  return {
    scale: upper - lower,
    factors: [
      [lower, -1],
      [upper, -1],
    ],
  };
}

/** ln |dy/dx| */
export function logSlope(transformation: Transformation, x: Vector): Vector {
  const { scale, factors } = slopeOf(transformation);
  return factors.reduce(
    (total, [root, power]) =>
      total.plus(
        x
          .minus(root)
          .squared()
          .log()
          .times(power / 2),
      ),
    constant(Math.log(scale)),
  );
}
