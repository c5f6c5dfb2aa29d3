import type { Vector } from '../inference/tape/vector.js';
import { flat } from './curves/constant.js';
import type { Curve } from './curves/curve.js';
import { doubleExponential } from './curves/double-exponential.js';
import { doubleNormal } from './curves/double-normal.js';
import { inverseLogistic } from './curves/inverse-logistic.js';
import { knifeEdge } from './curves/knife-edge.js';
import { listed } from './curves/listed.js';
import { logistic } from './curves/logistic.js';
import { plateau } from './curves/plateau.js';

/** The curves that a file can name. To add one, write it in curves/ and list it here. */
export const CURVES = [
  logistic,
  doubleNormal,
  plateau,
  knifeEdge,
  flat,
  doubleExponential,
  inverseLogistic,
  listed,
] as const;

/** A named curve and its values, of whatever kind. */
export type CurveOf<Value> = { readonly curve: string; readonly values: Readonly<Record<string, Value>> };

export function curveNamed(name: string): Curve | undefined {
  return CURVES.find(({ schema }) => schema.shape.curve.value === name);
}

/** The names of the values that shape a curve: all but its height. */
export function keysOf({ schema }: Curve): string[] {
  return Object.keys(schema.shape).filter((key) => key !== 'curve' && key !== 'alpha');
}

/** A curve at each age. `vectorOf` makes a vector of each of its values. */
export function curveAt<Value>(
  { curve, values }: CurveOf<Value>,
  ages: Vector,
  vectorOf: (value: Value) => Vector,
): Vector {
  const shape = curveNamed(curve);
  if (!shape) throw new RangeError(`There is no curve called ${curve}`);
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  const vectors = Object.fromEntries(given.map(([key, value]) => [key, vectorOf(value)]));
  return shape.at(ages, vectors).times(vectors.alpha ?? 1);
}
