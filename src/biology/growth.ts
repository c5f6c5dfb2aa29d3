// Length and weight at age, on vectors, so that the same equations serve fixed and estimated growth.
import { type Operand, type Vector, concat, constant, vectorOf } from '../inference/tape/vector.js';
import { clamp } from '../statistics/scalars.js';
import type { LengthBins } from './length-bins.js';
import type { Weight } from './schema.js';

/** Von Bertalanffy's curve, or mean lengths at ages 1, 2, 3 and so on. */
export type GrowthOf<Value> = { readonly cv: Value } & (
  { readonly linf_cm: Value; readonly k: Value; readonly t0: Value } | { readonly lengths_cm: readonly number[] }
);

const SHORTEST_CM = 1e-6;

/** L∞·(1 − e^(−k(age − t0))). Listed lengths are joined by straight lines from 0 at age 0, and hold after the last. */
export function meanLengths<Value>(
  growth: GrowthOf<Value>,
  ages: readonly number[],
  vectorOf: (value: Value) => Vector,
): Vector {
  if ('lengths_cm' in growth) {
    return constant(ages.map((age) => interpolated([0, ...growth.lengths_cm], age))).max(SHORTEST_CM);
  }
  const remaining = vectorOf(growth.t0).minus(constant(ages)).times(vectorOf(growth.k)).exp();
  return remaining.from(1).times(vectorOf(growth.linf_cm)).max(SHORTEST_CM);
}

/** Mean tonnes: a·L^b·(1 + cv²)^(b(b−1)/2). */
export function meanWeights(lengths: Vector, cv: Vector, { a_t, b }: Weight): Vector {
  return lengths.pow(b).times(
    cv
      .squared()
      .plus(1)
      .pow((b * (b - 1)) / 2)
      .times(a_t),
  );
}

/** For each bin in turn, the chance that each of several normal variables falls in it. */
export function binChances(
  means: Vector,
  deviations: Operand,
  { edgesCm, plusGroup }: LengthBins,
  distribution = (deviates: Vector): Vector => deviates.normalCdf(),
): Vector {
  const precision = vectorOf(deviations).into(1);
  const closed = distribution(concat(edgesCm.map((edge) => means.from(edge).times(precision))));
  const below = plusGroup ? concat([closed, constant(new Array(means.length).fill(1))]) : closed;
  return below.slice(means.length).minus(below.slice(0, below.length - means.length));
}

/** The normal distribution function as CASAL approximates it, to 2.5e-4 (Abramowitz and Stegun 1964, 26.2.18). */
export function approximateNormalCdf(deviates: Vector): Vector {
  const distance = deviates.max(deviates.negated()).min(1e6);
  const polynomial = [0.000344, 0.115194, 0.196854, 1].reduce(
    (sum, term) => sum.times(distance).plus(term),
    constant(0.019527),
  );
  const tail = polynomial.squared().squared().into(0.5);
  return tail.plus(deviates.isAtLeast(0).times(tail.times(2).from(1)));
}

function interpolated(values: readonly number[], position: number): number {
  const within = clamp(position, 0, values.length - 1);
  const below = Math.min(Math.floor(within), values.length - 2);
  return values[below] + (within - below) * (values[below + 1] - values[below]);
}
