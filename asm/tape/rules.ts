// Each elementwise operation, on two elements at once.
/* eslint-disable @typescript-eslint/no-unused-vars -- Every rule has the same signature, whatever it needs of it. */
import { areSmall, digamma, exp, log, logGamma, logOfNormal, logOfRest, logistic, normalCdf, rest } from './functions';

/** Rules hold no state, so no object need exist. */
export function the<Kind>(): Kind {
  return changetype<Kind>(0);
}

class OfTwo {
  @inline get hasThird(): bool {
    return false;
  }
}

class OfThree {
  @inline get hasThird(): bool {
    return true;
  }
}

export class Divide extends OfTwo {
  @inline value(x: v128, y: v128, z: v128, setting: v128): v128 {
    return f64x2.div(x, y);
  }
}

/** A tie, or a NaN on either side, gives the first operand. */
export class Max extends OfTwo {
  @inline value(x: v128, y: v128, z: v128, setting: v128): v128 {
    return f64x2.pmax(x, y);
  }
}

export class Min extends OfTwo {
  @inline value(x: v128, y: v128, z: v128, setting: v128): v128 {
    return f64x2.pmin(x, y);
  }
}

export class AtLeast extends OfTwo {
  @inline value(x: v128, y: v128, z: v128, setting: v128): v128 {
    return v128.and(f64x2.ge(x, y), f64x2.splat(1));
  }
}

/** z where x < y, else 0. */
export class IfLess extends OfThree {
  @inline value(x: v128, y: v128, z: v128, setting: v128): v128 {
    return v128.and(z, f64x2.lt(x, y));
  }
}

export class UnlessLess extends OfThree {
  @inline value(x: v128, y: v128, z: v128, setting: v128): v128 {
    return v128.andnot(z, f64x2.lt(x, y));
  }
}

/** w·ln Z(x), where Z(x) is x from the floor δ up, and δ² / (2δ − x) below it. */
export class WeightedLog extends OfTwo {
  @inline value(x: v128, weight: v128, z: v128, floor: v128): v128 {
    return v128.any_true(weight) ? f64x2.mul(weight, inline.always(flooredLog(x, floor))) : weight;
  }
}

export class WeightedLogSlope extends OfTwo {
  @inline value(x: v128, weight: v128, z: v128, floor: v128): v128 {
    return f64x2.div(weight, inline.always(kept(x, floor)));
  }
}

/** s·ln Z(x) + f·ln Z(1 − x). The second logarithm is quicker, and more exact, where x is small. */
export class BinomialLog extends OfThree {
  @inline value(x: v128, successes: v128, failures: v128, floor: v128): v128 {
    const logs = inline.always(areSmall(x))
      ? inline.always(logOfRest(x))
      : inline.always(flooredLog(inline.always(rest(x)), floor));
    return f64x2.add(f64x2.mul(failures, logs), the<WeightedLog>().value(x, successes, x, floor));
  }
}

/** s / x − f / (1 − x), with one division. */
export class BinomialLogSlope extends OfThree {
  @inline value(x: v128, successes: v128, failures: v128, floor: v128): v128 {
    const p = inline.always(kept(x, floor)),
      q = inline.always(kept(inline.always(rest(x)), floor));
    return f64x2.div(f64x2.sub(f64x2.mul(successes, q), f64x2.mul(failures, p)), f64x2.mul(p, q));
  }
}

/** The inverse of the slope of ln Z(x). */
function kept(x: v128, floor: v128): v128 {
  return f64x2.pmax(x, inline.always(mirrored(x, floor)));
}

function mirrored(x: v128, floor: v128): v128 {
  return f64x2.sub(f64x2.add(floor, floor), x);
}

function flooredLog(x: v128, floor: v128): v128 {
  const below = f64x2.lt(x, floor);
  if (v128.any_true(below)) {
    x = v128.bitselect(f64x2.mul(floor, f64x2.div(floor, inline.always(mirrored(x, floor)))), x, below);
  }
  // x − x passes on a NaN or an infinity, which the logarithm would take for a number.
  return f64x2.add(inline.always(logOfNormal(x)), f64x2.sub(x, x));
}

export class Copy {
  @inline value(x: v128): v128 {
    return x;
  }
}

export class Exp {
  @inline value(x: v128): v128 {
    return inline.always(exp(x));
  }
}

export class Log {
  @inline value(x: v128): v128 {
    return log(x);
  }
}

export class Sqrt {
  @inline value(x: v128): v128 {
    return f64x2.sqrt(x);
  }
}

export class Logistic {
  @inline value(x: v128): v128 {
    return inline.always(logistic(x));
  }
}

export class NormalCdf {
  @inline value(x: v128): v128 {
    return normalCdf(x);
  }
}

export class LogGamma {
  @inline value(x: v128): v128 {
    return logGamma(x);
  }
}

export class Digamma {
  @inline value(x: v128): v128 {
    return digamma(x);
  }
}
