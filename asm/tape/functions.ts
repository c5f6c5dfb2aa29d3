// Elementary and special functions of two doubles at once, to within a few units in the last place.

/** Constants are read from memory, since V8 would rebuild a SIMD literal on every use. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Only a method can be marked inline.
class Table {
  @inline static at(table: usize, index: i32): v128 {
    return v128.load64_splat(table + index * 8);
  }
  /** table[index] + x · table[index + 1] */
  @inline static line(table: usize, index: i32, x: v128): v128 {
    return f64x2.add(Table.at(table, index), f64x2.mul(x, Table.at(table, index + 1)));
  }
  /** The cubic in x with the four coefficients from `index` on. */
  @inline static cubic(table: usize, index: i32, x: v128, squared: v128): v128 {
    return f64x2.add(Table.line(table, index, x), f64x2.mul(squared, Table.line(table, index + 2, x)));
  }
}

const ONE = memory.data<f64>([1]);
const TWO = memory.data<f64>([2]);
const LOG2_E = memory.data<f64>([Math.LOG2E]);
/** ln 2 in two parts, the first short enough that its product with an exponent is exact. */
const LN2 = memory.data<f64>([0.693145751953125, 1.428606820309417e-6]);
/** Adding this to a small whole number leaves that number, plus the exponent's bias, in the low bits. */
const BIASED_INTEGER = memory.data<f64>([4503599627370496.0 + 1023]);
const TWO_TO_52 = memory.data<f64>([4503599627370496.0]);
const ROOT_HALF = memory.data<f64>([Math.SQRT1_2]);
const ROOT_HALF_TO_ONE = memory.data<u64>([0x00095f619980c433]);
const MANTISSA = memory.data<u64>([0x000fffffffffffff]);
const EXP_RANGE = memory.data<f64>([-707, 710]);
// prettier-ignore
const INVERSE_FACTORIALS_FROM_2 = memory.data<f64>([
  1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
  1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800,
]);
// prettier-ignore
const ATANH_SERIES = memory.data<f64>([
  2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21,
]);

/** e^x = 2^k·e^r with |r| ≤ ½ ln 2, by Taylor's series to r¹³. Results below e^−707 are 0, since subnormals are slow. */
export function exp(x: v128): v128 {
  const bounded = f64x2.pmin(f64x2.pmax(x, Table.at(EXP_RANGE, 0)), Table.at(EXP_RANGE, 1));
  const k = f64x2.nearest(f64x2.mul(bounded, Table.at(LOG2_E, 0)));
  const r = f64x2.sub(f64x2.sub(bounded, f64x2.mul(k, Table.at(LN2, 0))), f64x2.mul(k, Table.at(LN2, 1)));
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  let series = Table.cubic(INVERSE_FACTORIALS_FROM_2, 8, r, r2);
  series = f64x2.add(Table.cubic(INVERSE_FACTORIALS_FROM_2, 4, r, r2), f64x2.mul(r4, series));
  series = f64x2.add(Table.cubic(INVERSE_FACTORIALS_FROM_2, 0, r, r2), f64x2.mul(r4, series));
  const reduced = f64x2.add(Table.at(ONE, 0), f64x2.add(r, f64x2.mul(r2, series)));
  // 2^(k − 1), since 2^1024 is no double.
  const halfScale = i64x2.shl(f64x2.add(f64x2.sub(k, Table.at(ONE, 0)), Table.at(BIASED_INTEGER, 0)), 52);
  return v128.andnot(f64x2.mul(f64x2.add(reduced, reduced), halfScale), f64x2.lt(x, Table.at(EXP_RANGE, 0)));
}

/** ln x = k ln 2 + 2 atanh(f / (2 + f)), where x = 2^k (1 + f). Only for finite x above the subnormals. */
export function logOfNormal(x: v128): v128 {
  const bits = i64x2.add(x, Table.at(ROOT_HALF_TO_ONE, 0));
  const k = f64x2.sub(v128.or(i64x2.shr_u(bits, 52), Table.at(TWO_TO_52, 0)), Table.at(BIASED_INTEGER, 0));
  const f = f64x2.sub(i64x2.add(v128.and(bits, Table.at(MANTISSA, 0)), Table.at(ROOT_HALF, 0)), Table.at(ONE, 0));
  const s = f64x2.div(f, f64x2.add(f, Table.at(TWO, 0)));
  const z = f64x2.mul(s, s);
  const z2 = f64x2.mul(z, z);
  const z4 = f64x2.mul(z2, z2);
  let series = f64x2.add(Table.cubic(ATANH_SERIES, 4, z, z2), f64x2.mul(z4, Table.line(ATANH_SERIES, 8, z)));
  series = f64x2.add(Table.cubic(ATANH_SERIES, 0, z, z2), f64x2.mul(z4, series));
  const correction = f64x2.sub(f64x2.mul(s, f64x2.sub(f, f64x2.mul(z, series))), f64x2.mul(k, Table.at(LN2, 1)));
  return f64x2.add(f64x2.mul(k, Table.at(LN2, 0)), f64x2.sub(f, correction));
}

export function log(x: v128): v128 {
  const normal = v128.and(f64x2.ge(x, f64x2.splat(f64.MIN_NORMAL_VALUE)), f64x2.le(x, f64x2.splat(f64.MAX_VALUE)));
  if (i64x2.all_true(normal)) return inline.always(logOfNormal(x));
  return f64x2(Math.log(f64x2.extract_lane(x, 0)), Math.log(f64x2.extract_lane(x, 1)));
}

/** (x + 5)·e^(x²/2)·Φ(−x) as a polynomial in (x − 5)/(x + 5), interpolated at 24 Chebyshev points: good to 5e-17. */
// prettier-ignore
const NORMAL_TAIL = memory.data<f64>([
  0.769193049750063, -0.6653825028900568, 0.49530561596998063, -0.31353315667128584, 0.16502036617018967,
  -0.06911863870695671, 0.02079506680331947, -0.002993376760347635, -0.0007978694284287862, 0.0005448989774454366,
  -5.9375585163440916e-5, -4.976236467507681e-5, 1.6680843519640492e-5, 3.979457180792049e-6, -2.768861633372941e-6,
  -3.337060350835977e-7, 4.334561019475754e-7, 3.87533092243584e-8, -6.740161179772032e-8, -7.068045653980906e-9,
  9.268659037027118e-9, 1.322102962781694e-9, -7.842796363635921e-10, -1.4191921893580604e-10,
]);

export function normalCdf(x: v128): v128 {
  const distance = f64x2.pmin(f64x2.abs(x), f64x2.splat(40));
  const inverse = f64x2.div(f64x2.splat(1), f64x2.add(distance, f64x2.splat(5)));
  const u = f64x2.mul(f64x2.sub(distance, f64x2.splat(5)), inverse);
  const u2 = f64x2.mul(u, u);
  const u4 = f64x2.mul(u2, u2);
  let series = f64x2.splat(0);
  for (let index = 20; index >= 0; index -= 4) {
    series = f64x2.add(Table.cubic(NORMAL_TAIL, index, u, u2), f64x2.mul(u4, series));
  }
  const tail = f64x2.mul(f64x2.mul(series, inverse), bell(distance));
  return v128.bitselect(f64x2.sub(f64x2.splat(1), tail), tail, f64x2.gt(x, f64x2.splat(0)));
}

export function normalDensity(x: v128): v128 {
  return f64x2.mul(bell(x), f64x2.splat(0.3989422804014327));
}

function bell(x: v128): v128 {
  return exp(f64x2.mul(f64x2.mul(x, x), f64x2.splat(-0.5)));
}

const STIRLING_FROM: f64 = 12;
const HALF_LOG_TWO_PI: f64 = 0.9189385332046728;

/** ln Γ(x) for x > 0, by Stirling's series once Γ(x + 1) = x·Γ(x) has made x large enough. */
export function logGamma(x: f64): f64 {
  if (!(x > 0)) return x == 0 ? Infinity : NaN;
  if (x == 1 || x == 2) return 0;
  let product: f64 = 1;
  for (; x < STIRLING_FROM; x++) product *= x;
  const z = 1 / (x * x);
  const series =
    1.0 / 12 - z * (1.0 / 360 - z * (1.0 / 1260 - z * (1.0 / 1680 - z * (1.0 / 1188 - z * (691.0 / 360360)))));
  return (x - 0.5) * Math.log(x) - x + HALF_LOG_TWO_PI + series / x - Math.log(product);
}

/** The derivative of `logGamma`. */
export function digamma(x: f64): f64 {
  if (!(x > 0)) return NaN;
  let total: f64 = 0;
  for (; x < STIRLING_FROM; x++) total -= 1 / x;
  const z = 1 / (x * x);
  const series = 1.0 / 12 - z * (1.0 / 120 - z * (1.0 / 252 - z * (1.0 / 240 - z * (1.0 / 132 - z * (691.0 / 32760)))));
  return total + Math.log(x) - 0.5 / x - z * series;
}
