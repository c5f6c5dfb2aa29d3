// Each elementwise operation: its value, and what an adjoint of its result passes back to each operand.
/* eslint-disable @typescript-eslint/no-unused-vars -- Every rule has the same signature, whatever it needs of it. */
import { areSmall, digamma, exp, log, logGamma, logOfNormal, logOfRest, normalCdf, normalDensity } from './functions';

/** Rules hold no state, so no object need exist. */
export function the<Kind>(): Kind {
  return changetype<Kind>(0);
}

export class Divide {
  @inline value(x: v128, y: v128, setting: v128): v128 {
    return f64x2.div(x, y);
  }
  @inline toFirst(adjoint: v128, x: v128, y: v128, setting: v128): v128 {
    return f64x2.div(adjoint, y);
  }
  @inline toSecond(adjoint: v128, x: v128, y: v128, setting: v128): v128 {
    return f64x2.neg(f64x2.mul(f64x2.div(adjoint, y), f64x2.div(x, y)));
  }
}

/** A tie, or a NaN on either side, gives the first operand. */
export class Max {
  @inline value(x: v128, y: v128, setting: v128): v128 {
    return f64x2.pmax(x, y);
  }
  @inline toFirst(adjoint: v128, x: v128, y: v128, setting: v128): v128 {
    return v128.andnot(adjoint, f64x2.lt(x, y));
  }
  @inline toSecond(adjoint: v128, x: v128, y: v128, setting: v128): v128 {
    return v128.and(adjoint, f64x2.lt(x, y));
  }
}

export class Min {
  @inline value(x: v128, y: v128, setting: v128): v128 {
    return f64x2.pmin(x, y);
  }
  @inline toFirst(adjoint: v128, x: v128, y: v128, setting: v128): v128 {
    return v128.andnot(adjoint, f64x2.lt(y, x));
  }
  @inline toSecond(adjoint: v128, x: v128, y: v128, setting: v128): v128 {
    return v128.and(adjoint, f64x2.lt(y, x));
  }
}

export class AtLeast {
  @inline value(x: v128, y: v128, setting: v128): v128 {
    return v128.and(f64x2.ge(x, y), f64x2.splat(1));
  }
  @inline toFirst(adjoint: v128, x: v128, y: v128, setting: v128): v128 {
    return f64x2.splat(0);
  }
  @inline toSecond(adjoint: v128, x: v128, y: v128, setting: v128): v128 {
    return f64x2.splat(0);
  }
}

/** w·ln Z(x), where Z(x) is x from the floor δ up, and δ² / (2δ − x) below it. */
export class WeightedLog {
  @inline value(x: v128, weight: v128, floor: v128): v128 {
    return v128.any_true(weight) ? f64x2.mul(weight, this.flooredLog(x, floor)) : weight;
  }
  @inline toFirst(adjoint: v128, x: v128, weight: v128, floor: v128): v128 {
    return f64x2.div(f64x2.mul(adjoint, weight), f64x2.pmax(x, this.mirrored(x, floor)));
  }
  @inline toSecond(adjoint: v128, x: v128, weight: v128, floor: v128): v128 {
    return f64x2.mul(adjoint, flooredLog(x, floor));
  }
  @inline mirrored(x: v128, floor: v128): v128 {
    return f64x2.sub(f64x2.add(floor, floor), x);
  }
  @inline flooredLog(x: v128, floor: v128): v128 {
    const below = f64x2.lt(x, floor);
    if (v128.any_true(below)) x = v128.bitselect(f64x2.mul(floor, f64x2.div(floor, this.mirrored(x, floor))), x, below);
    // x − x passes on a NaN or an infinity, which the logarithm would take for a number.
    return f64x2.add(inline.always(logOfNormal(x)), f64x2.sub(x, x));
  }
}

/** w·ln Z(1 − x), which is quicker and more exact than `WeightedLog` of 1 − x where x is small. */
export class WeightedLogRest {
  @inline value(x: v128, weight: v128, floor: v128): v128 {
    return f64x2.mul(weight, this.flooredLog(x, floor));
  }
  @inline toFirst(adjoint: v128, x: v128, weight: v128, floor: v128): v128 {
    return f64x2.neg(the<WeightedLog>().toFirst(adjoint, f64x2.sub(f64x2.splat(1), x), weight, floor));
  }
  @inline toSecond(adjoint: v128, x: v128, weight: v128, floor: v128): v128 {
    return f64x2.mul(adjoint, flooredLog(f64x2.sub(f64x2.splat(1), x), floor));
  }
  @inline flooredLog(x: v128, floor: v128): v128 {
    if (inline.always(areSmall(x))) return inline.always(logOfRest(x));
    return flooredLog(f64x2.sub(f64x2.splat(1), x), floor);
  }
}

/** Not inlined, for the rare paths. */
function flooredLog(x: v128, floor: v128): v128 {
  return the<WeightedLog>().flooredLog(x, floor);
}

export class Copy {
  @inline value(x: v128): v128 {
    return x;
  }
  @inline slope(x: v128, result: v128): v128 {
    return f64x2.splat(1);
  }
}

export class Exp {
  @inline value(x: v128): v128 {
    return exp(x);
  }
  @inline slope(x: v128, result: v128): v128 {
    return result;
  }
}

export class Log {
  @inline value(x: v128): v128 {
    return log(x);
  }
  @inline slope(x: v128, result: v128): v128 {
    return f64x2.div(f64x2.splat(1), x);
  }
}

export class Sqrt {
  @inline value(x: v128): v128 {
    return f64x2.sqrt(x);
  }
  @inline slope(x: v128, result: v128): v128 {
    return f64x2.div(f64x2.splat(0.5), result);
  }
}

export class Logistic {
  @inline value(x: v128): v128 {
    return f64x2.div(f64x2.splat(1), f64x2.add(f64x2.splat(1), exp(f64x2.neg(x))));
  }
  @inline slope(x: v128, result: v128): v128 {
    return f64x2.mul(result, f64x2.sub(f64x2.splat(1), result));
  }
}

export class NormalCdf {
  @inline value(x: v128): v128 {
    return normalCdf(x);
  }
  @inline slope(x: v128, result: v128): v128 {
    return normalDensity(x);
  }
}

export class LogGamma {
  @inline value(x: v128): v128 {
    return logGamma(x);
  }
  @inline slope(x: v128, result: v128): v128 {
    return digamma(x);
  }
}
