// Length and weight at age, on vectors, so that the same equations serve fixed and estimated growth.
import { type Operand, type Vector, concat, constant, vectorOf } from '../inference/tape/vector.js';
import { clamp } from '../statistics/scalars.js';
import type { LengthBins } from './length-bins.js';
import type { Weight } from './schema.js';

/** Von Bertalanffy's curve, Schnute's, or mean lengths at ages 1, 2, 3 and so on. */
export type GrowthOf<Value> = SpreadOf<Value> &
  (
    | { readonly linf_cm: Value; readonly k: Value; readonly t0: Value }
    | SchnuteOf<Value>
    | { readonly lengths_cm: readonly number[] }
  );

/** The CV of length at age. With `cv_last` it runs in a line from the youngest age to the oldest, by default in length. */
export interface SpreadOf<Value> {
  readonly cv: Value;
  readonly cv_last?: Value;
  readonly cv_by?: 'length' | 'age';
}

/** Lengths y1 and y2 at the ages tau1 and tau2, and the curve's two shapes. */
type SchnuteOf<Value> = Readonly<Record<'y1_cm' | 'y2_cm' | 'tau1' | 'tau2' | 'a' | 'b', Value>>;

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
  if ('y1_cm' in growth) return schnuteLengths(growth, ages, vectorOf);
  const remaining = vectorOf(growth.t0).minus(constant(ages)).times(vectorOf(growth.k)).exp();
  return remaining.from(1).times(vectorOf(growth.linf_cm)).max(SHORTEST_CM);
}

/** L^b = y1^b + (y2^b − y1^b)·(1 − e^(−a(age − τ1))) / (1 − e^(−a(τ2 − τ1))), or its limit at a or b of 0 (Schnute 1981). */
function schnuteLengths<Value>(
  growth: SchnuteOf<Value>,
  ages: readonly number[],
  vectorOf: (value: Value) => Vector,
): Vector {
  const [y1, y2, tau1, tau2, a, b] = [growth.y1_cm, growth.y2_cm, growth.tau1, growth.tau2, growth.a, growth.b].map(
    (value) => vectorOf(value),
  );
  const grown = (age: Vector): Vector => (growth.a === 0 ? age.minus(tau1) : tau1.minus(age).times(a).exp().from(1));
  const share = grown(constant(ages)).over(grown(tau2));
  if (growth.b === 0) return y2.over(y1).pow(share).times(y1);
  return y2.pow(b).minus(y1.pow(b)).times(share).plus(y1.pow(b)).max(1e-30).pow(b.into(1)).max(SHORTEST_CM);
}

/** One CV, or one for each of `lengths`, which are the means at every age from the youngest to the oldest. */
export function lengthCvs<Value>(
  { cv, cv_last, cv_by }: SpreadOf<Value>,
  lengths: Vector,
  vectorOf: (value: Value) => Vector,
): Vector {
  if (cv_last === undefined || cv_last === cv) return vectorOf(cv);
  const along = cv_by === 'age' ? constant(Array.from({ length: lengths.length }, (_, index) => index)) : lengths;
  const past = along.minus(along.at(0));
  const share = past.over(past.at(past.length - 1).plus(1e-100));
  return vectorOf(cv_last).minus(vectorOf(cv)).times(share).plus(vectorOf(cv));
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
