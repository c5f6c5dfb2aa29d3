// Selectivity, maturity and relative mortality at age.
import { interpolatedAt } from '../../../biology/curves/listed.js';
import { curveAt } from '../../../biology/selectivity.js';
import { type Vector, concat, constant, sumOf } from '../../../inference/tape/vector.js';
import { tabulate } from '../../../statistics/vectors.js';
import type { Ogive, ShapedOgive, Value } from '../description.js';

/** Casal2's logistic is 0 further than this many ato95 below a50, where it would be under 4.1e-7. */
const LOGISTIC_REACH = 5;

/** The fish of one sex that an ogive applies to. */
interface Subjects {
  readonly ages: readonly number[];
  /** Their lengths at a standard normal deviate. */
  lengthsAt(deviate: number): Vector;
}

export function isOfLength(ogive: Ogive): boolean {
  return 'curve' in ogive && ogive.quantiles !== undefined;
}

/** By age. `shift` moves it toward older or longer fish. */
export function ogiveAt(
  ogive: Ogive,
  { ages, lengthsAt }: Subjects,
  vectorOf: (value: Value) => Vector,
  shift?: Vector,
): Vector {
  if ('byAge' in ogive) {
    const values = concat(ogive.byAge.map(vectorOf));
    return shift ? interpolatedAt(values, constant([...ages.keys()]).minus(shift)) : values;
  }
  const at = (x: Vector): Vector => shaped(ogive, x.minus(shift ?? 0), vectorOf);
  const { quantiles } = ogive;
  if (quantiles === undefined) return at(constant(ages));
  return sumOf(tabulate(quantiles, (index) => at(lengthsAt(normalQuantile((index + 0.5) / quantiles))))).over(
    quantiles,
  );
}

function shaped(ogive: ShapedOgive, x: Vector, vectorOf: (value: Value) => Vector): Vector {
  const whole = curveAt(ogive, x, vectorOf);
  const cut = ogive.asCasal2 ? withCasal2Tails(ogive, whole, x, vectorOf) : whole;
  return ogive.zeroBelow ? cut.times(x.isAtLeast(ogive.zeroBelow)) : cut;
}

function withCasal2Tails(
  { curve, values }: ShapedOgive,
  whole: Vector,
  x: Vector,
  vectorOf: (value: Value) => Vector,
): Vector {
  const reach = (): Vector => vectorOf(values.ato95).times(LOGISTIC_REACH);
  if (curve === 'logistic') return whole.times(x.isAtLeast(vectorOf(values.a50).minus(reach())));
  if (curve === 'inverse_logistic') return whole.times(vectorOf(values.a50).plus(reach()).isAtLeast(x));
  if (curve !== 'double_exponential') return whole;
  // Past x2 it is y2, whatever alpha is.
  const isWithin = vectorOf(values.x2).isAtLeast(x);
  return whole.times(isWithin).plus(isWithin.from(1).times(vectorOf(values.y2)));
}

/** By bisection, which spares every study the loading of a library for the few that have curves of length. */
function normalQuantile(probability: number): number {
  let middle = 0;
  for (let step = 4; step > 1e-13; step /= 2)
    middle += constant(middle).normalCdf().toArray()[0] < probability ? step : -step;
  return middle;
}
