// Elementary and special functions of two doubles at once, to within a few units in the last place.
// Constants in hot loops are read from memory, since V8 rebuilds a SIMD literal on every use.

function at(table: usize, index: i32 = 0): v128 {
  return v128.load64_splat(table + index * 8);
}

/** Horner's rule in x², two terms at a time: table[index] + x·table[index + 1] + x²·higher. */
function lower(table: usize, index: i32, x: v128, squared: v128, higher: v128): v128 {
  return f64x2.add(inline.always(line(table, index, x)), f64x2.mul(squared, higher));
}

function line(table: usize, index: i32, x: v128): v128 {
  return f64x2.add(inline.always(at(table, index)), f64x2.mul(x, inline.always(at(table, index + 1))));
}

/** With an even number of coefficients, from the constant up. */
function polynomial(table: usize, coefficients: i32, x: v128): v128 {
  const squared = f64x2.mul(x, x);
  let value = f64x2.splat(0);
  for (let index = coefficients - 2; index >= 0; index -= 2)
    value = inline.always(lower(table, index, x, squared, value));
  return value;
}

const ONE = memory.data<f64>([1]);
const TWO = memory.data<f64>([2]);
const LN2 = memory.data<f64>([Math.LN2]);
/** ln 2 in two parts, the first short enough that its product with an exponent is exact. */
const LN2_HIGH = memory.data<f64>([0.693145751953125]);
const LN2_LOW = memory.data<f64>([1.428606820309417e-6]);
const LOG2E = memory.data<f64>([Math.LOG2E]);
const TWO_TO_52 = memory.data<f64>([4503599627370496.0]);
/** Adding this to a small whole number leaves that number, plus the exponent's bias, in the low bits. */
const BIASED_INTEGER = memory.data<f64>([4503599627370496.0 + 1023]);
const ROOT_HALF = memory.data<f64>([Math.SQRT1_2]);
/** The bits of 1 less those of √½. */
const ROOT_HALF_TO_ONE = memory.data<u64>([0x00095f619980c433]);
const MANTISSA = memory.data<u64>([0x000fffffffffffff]);
const LEAST_EXPONENT = memory.data<f64>([-707]);
const MOST_EXPONENT = memory.data<f64>([710]);
// prettier-ignore
const INVERSE_FACTORIALS_FROM_2 = memory.data<f64>([
  1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
  1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800,
]);

/** e^x = 2^k·e^r with |r| ≤ ½ ln 2, by Taylor's series to r¹³. Results below e^−707 are 0, since subnormals are slow. */
export function exp(x: v128): v128 {
  const bounded = f64x2.pmin(f64x2.pmax(x, at(LEAST_EXPONENT)), at(MOST_EXPONENT));
  const k = f64x2.nearest(f64x2.mul(bounded, at(LOG2E)));
  const r = f64x2.sub(f64x2.sub(bounded, f64x2.mul(k, at(LN2_HIGH))), f64x2.mul(k, at(LN2_LOW)));
  const r2 = f64x2.mul(r, r);
  let series = inline.always(line(INVERSE_FACTORIALS_FROM_2, 10, r));
  series = inline.always(lower(INVERSE_FACTORIALS_FROM_2, 8, r, r2, series));
  series = inline.always(lower(INVERSE_FACTORIALS_FROM_2, 6, r, r2, series));
  series = inline.always(lower(INVERSE_FACTORIALS_FROM_2, 4, r, r2, series));
  series = inline.always(lower(INVERSE_FACTORIALS_FROM_2, 2, r, r2, series));
  series = inline.always(lower(INVERSE_FACTORIALS_FROM_2, 0, r, r2, series));
  const reduced = f64x2.add(at(ONE), f64x2.add(r, f64x2.mul(r2, series)));
  // 2^(k − 1), since 2^1024 is no double.
  const halfScale = i64x2.shl(f64x2.add(f64x2.sub(k, at(ONE)), at(BIASED_INTEGER)), 52);
  return v128.andnot(f64x2.mul(f64x2.add(reduced, reduced), halfScale), f64x2.lt(x, at(LEAST_EXPONENT)));
}

export function logistic(x: v128): v128 {
  return f64x2.div(at(ONE), f64x2.add(at(ONE), inline.always(exp(f64x2.neg(x)))));
}

/** 1 − x */
export function rest(x: v128): v128 {
  return f64x2.sub(at(ONE), x);
}

/** (2 atanh s − 2s) / s³ as a polynomial in s², interpolated at 7 Chebyshev points, which gives ln x to 5e-18. */
// prettier-ignore
const ATANH = memory.data<f64>([
  0.666666666666667, 0.3999999999989945, 0.28571428626001427, 0.22222211130560726, 0.18182889433757515,
  0.15331711346672997, 0.14616576421644387,
]);

/** ln x = k ln 2 + 2 atanh(f / (2 + f)), where x = 2^k (1 + f). Only for finite x above the subnormals. */
export function logOfNormal(x: v128): v128 {
  const bits = i64x2.add(x, at(ROOT_HALF_TO_ONE));
  const k = f64x2.sub(v128.or(i64x2.shr_u(bits, 52), at(TWO_TO_52)), at(BIASED_INTEGER));
  const f = f64x2.sub(i64x2.add(v128.and(bits, at(MANTISSA)), at(ROOT_HALF)), at(ONE));
  const s = f64x2.div(f, f64x2.add(f, at(TWO)));
  const z = f64x2.mul(s, s);
  const z2 = f64x2.mul(z, z);
  let series = inline.always(lower(ATANH, 4, z, z2, at(ATANH, 6)));
  series = inline.always(lower(ATANH, 2, z, z2, series));
  series = inline.always(lower(ATANH, 0, z, z2, series));
  return f64x2.add(f64x2.mul(k, at(LN2)), f64x2.sub(f, f64x2.mul(s, f64x2.sub(f, f64x2.mul(z, series)))));
}

export function log(x: v128): v128 {
  const normal = v128.and(f64x2.ge(x, f64x2.splat(f64.MIN_NORMAL_VALUE)), f64x2.le(x, f64x2.splat(f64.MAX_VALUE)));
  if (i64x2.all_true(normal)) return logOfNormal(x);
  return f64x2(Math.log(f64x2.extract_lane(x, 0)), Math.log(f64x2.extract_lane(x, 1)));
}

const LOG_OF_REST = memory.data<f64>([-1, -1.0 / 2, -1.0 / 3, -1.0 / 4, -1.0 / 5, -1.0 / 6, -1.0 / 7, -1.0 / 8]);
const SMALL_SQUARED = memory.data<f64>([1.0 / 128 / 128]);

/** Whether both are within 1/128 of 0. */
export function areSmall(x: v128): bool {
  return i64x2.all_true(f64x2.lt(f64x2.mul(x, x), at(SMALL_SQUARED)));
}

/** ln(1 − x) = −x − x²/2 − … − x⁸/8. Only for small x. */
export function logOfRest(x: v128): v128 {
  const x2 = f64x2.mul(x, x);
  let series = inline.always(line(LOG_OF_REST, 6, x));
  series = inline.always(lower(LOG_OF_REST, 4, x, x2, series));
  series = inline.always(lower(LOG_OF_REST, 2, x, x2, series));
  return f64x2.mul(x, inline.always(lower(LOG_OF_REST, 0, x, x2, series)));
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
  const inverse = f64x2.div(at(ONE), f64x2.add(distance, f64x2.splat(5)));
  const series = polynomial(NORMAL_TAIL, 24, f64x2.mul(f64x2.sub(distance, f64x2.splat(5)), inverse));
  const tail = f64x2.mul(f64x2.mul(series, inverse), bell(distance));
  return v128.bitselect(f64x2.sub(at(ONE), tail), tail, f64x2.gt(x, f64x2.splat(0)));
}

function bell(x: v128): v128 {
  return exp(f64x2.mul(f64x2.mul(x, x), f64x2.splat(-0.5)));
}

const STIRLING_FROM: f64 = 12;
const HALF_LOG_TWO_PI: f64 = 0.9189385332046728;
const STIRLING = memory.data<f64>([1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360]);
const DIGAMMA = memory.data<f64>([1.0 / 12, -1.0 / 120, 1.0 / 252, -1.0 / 240, 1.0 / 132, -691.0 / 32760]);

/** ln Γ(x) for x > 0, by Stirling's series once Γ(x + 1) = x·Γ(x) has made x large enough. */
export function logGamma(x: v128): v128 {
  const isRoot = v128.or(f64x2.eq(x, at(ONE)), f64x2.eq(x, at(TWO)));
  if (i64x2.all_true(isRoot)) return f64x2.splat(0);
  const small = stepsNeeded(x);
  let product = at(ONE);
  for (let steps = small; v128.any_true(steps); steps = stepsNeeded(x)) {
    product = f64x2.mul(product, v128.bitselect(x, at(ONE), steps));
    x = f64x2.add(x, v128.and(at(ONE), steps));
  }
  const inverse = f64x2.div(at(ONE), x);
  const series = f64x2.mul(inverse, polynomial(STIRLING, 6, f64x2.mul(inverse, inverse)));
  const leading = f64x2.sub(f64x2.mul(f64x2.sub(x, f64x2.splat(0.5)), log(x)), x);
  const value = f64x2.add(leading, f64x2.add(series, f64x2.splat(HALF_LOG_TWO_PI)));
  return v128.andnot(v128.any_true(small) ? f64x2.sub(value, log(product)) : value, isRoot);
}

/** The derivative of `logGamma`. */
export function digamma(x: v128): v128 {
  let total = f64x2.splat(0);
  for (let steps = stepsNeeded(x); v128.any_true(steps); steps = stepsNeeded(x)) {
    total = f64x2.sub(total, v128.and(f64x2.div(at(ONE), x), steps));
    x = f64x2.add(x, v128.and(at(ONE), steps));
  }
  const inverse = f64x2.div(at(ONE), x);
  const series = f64x2.add(f64x2.splat(0.5), f64x2.mul(inverse, polynomial(DIGAMMA, 6, f64x2.mul(inverse, inverse))));
  return f64x2.add(total, f64x2.sub(log(x), f64x2.mul(inverse, series)));
}

function stepsNeeded(x: v128): v128 {
  return v128.and(f64x2.ge(x, f64x2.splat(0)), f64x2.lt(x, f64x2.splat(STIRLING_FROM)));
}
