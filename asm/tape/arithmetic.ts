// Addition, subtraction and multiplication, which make up most of a tape. They are so cheap that the cost of a loop
// matters, so each loop takes four pairs a turn, then single pairs, then the odd element.
import { Instruction, ONE, PAIR, addPairTo, addTo, sumOfLanes } from './instruction';
import { the } from './rules';

const TURN: usize = 4 * PAIR;

class Plus {
  @inline of(x: v128, y: v128): v128 {
    return f64x2.add(x, y);
  }
}

class Minus {
  @inline of(x: v128, y: v128): v128 {
    return f64x2.sub(x, y);
  }
}

/** y − x */
class From {
  @inline of(x: v128, y: v128): v128 {
    return f64x2.sub(y, x);
  }
}

class Times {
  @inline of(x: v128, y: v128): v128 {
    return f64x2.mul(x, y);
  }
}

export function add(step: Instruction): void {
  combine<Plus, Plus>(step);
}

export function subtract(step: Instruction): void {
  combine<Minus, From>(step);
}

export function multiply(step: Instruction): void {
  combine<Times, Times>(step);
}

function combine<Rule, Reversed>(step: Instruction): void {
  const result = step.result,
    bytes = step.resultBytes,
    x = step.first,
    y = step.second;
  if (bytes == ONE) v128.store64_lane(result, the<Rule>().of(v128.load64_splat(x), v128.load64_splat(y)), 0);
  else if (step.firstBytes == ONE) withNumber<Reversed>(result, y, v128.load64_splat(x), bytes);
  else if (step.secondBytes == ONE) withNumber<Rule>(result, x, v128.load64_splat(y), bytes);
  else withVector<Rule>(result, x, y, bytes);
}

function withVector<Rule>(result: usize, x: usize, y: usize, bytes: usize): void {
  const rule = the<Rule>(),
    end = result + bytes;
  for (const turns = result + (bytes & ~(TURN - 1)); result < turns; result += TURN, x += TURN, y += TURN) {
    v128.store(result, rule.of(v128.load(x), v128.load(y)));
    v128.store(result, rule.of(v128.load(x, PAIR), v128.load(y, PAIR)), PAIR);
    v128.store(result, rule.of(v128.load(x, 2 * PAIR), v128.load(y, 2 * PAIR)), 2 * PAIR);
    v128.store(result, rule.of(v128.load(x, 3 * PAIR), v128.load(y, 3 * PAIR)), 3 * PAIR);
  }
  for (; result + ONE < end; result += PAIR, x += PAIR, y += PAIR)
    v128.store(result, rule.of(v128.load(x), v128.load(y)));
  if (result < end) v128.store64_lane(result, rule.of(v128.load64_splat(x), v128.load64_splat(y)), 0);
}

function withNumber<Rule>(result: usize, x: usize, y: v128, bytes: usize): void {
  const rule = the<Rule>(),
    end = result + bytes;
  for (const turns = result + (bytes & ~(TURN - 1)); result < turns; result += TURN, x += TURN) {
    v128.store(result, rule.of(v128.load(x), y));
    v128.store(result, rule.of(v128.load(x, PAIR), y), PAIR);
    v128.store(result, rule.of(v128.load(x, 2 * PAIR), y), 2 * PAIR);
    v128.store(result, rule.of(v128.load(x, 3 * PAIR), y), 3 * PAIR);
  }
  for (; result + ONE < end; result += PAIR, x += PAIR) v128.store(result, rule.of(v128.load(x), y));
  if (result < end) v128.store64_lane(result, rule.of(v128.load64_splat(x), y), 0);
}

/** For x + sign·y. */
export function addBack(step: Instruction, toAdjoint: usize, sign: f64): void {
  const source = step.result + toAdjoint,
    bytes = step.resultBytes;
  if (step.firstIsActive) passOn(step.first + toAdjoint, step.firstBytes, 1, source, bytes);
  if (step.secondIsActive) passOn(step.second + toAdjoint, step.secondBytes, sign, source, bytes);
}

function passOn(target: usize, targetBytes: usize, sign: f64, source: usize, bytes: usize): void {
  if (targetBytes == ONE) addTo(target, sign * total(source, bytes));
  else addMultiple(target, sign, source, bytes);
}

export function multiplyBack(step: Instruction, toAdjoint: usize): void {
  const source = step.result + toAdjoint,
    x = step.first,
    xBytes = step.firstBytes,
    y = step.second,
    yBytes = step.secondBytes;
  if (step.firstIsActive) passProduct(x + toAdjoint, xBytes, source, y, yBytes);
  if (step.secondIsActive) passProduct(y + toAdjoint, yBytes, source, x, xBytes);
}

function passProduct(target: usize, bytes: usize, source: usize, other: usize, otherBytes: usize): void {
  if (bytes == ONE)
    addTo(target, otherBytes == ONE ? load<f64>(source) * load<f64>(other) : innerProduct(source, other, otherBytes));
  else if (otherBytes == ONE) addMultiple(target, load<f64>(other), source, bytes);
  else addProducts(target, source, other, bytes);
}

/** The backward pass works down through memory, and so do its loops, so that the processor can fetch ahead. */
function addProducts(target: usize, x: usize, y: usize, bytes: usize): void {
  if (bytes & ONE) {
    bytes -= ONE;
    addTo(target + bytes, load<f64>(x + bytes) * load<f64>(y + bytes));
  }
  while (bytes & (TURN - 1)) {
    bytes -= PAIR;
    addPairTo(target + bytes, f64x2.mul(v128.load(x + bytes), v128.load(y + bytes)));
  }
  while (bytes) {
    bytes -= TURN;
    const xs = x + bytes,
      ys = y + bytes;
    inline.always(
      addTurn(
        target + bytes,
        f64x2.mul(v128.load(xs), v128.load(ys)),
        f64x2.mul(v128.load(xs, PAIR), v128.load(ys, PAIR)),
        f64x2.mul(v128.load(xs, 2 * PAIR), v128.load(ys, 2 * PAIR)),
        f64x2.mul(v128.load(xs, 3 * PAIR), v128.load(ys, 3 * PAIR)),
      ),
    );
  }
}

export function addMultiple(target: usize, factor: f64, x: usize, bytes: usize): void {
  const y = f64x2.splat(factor);
  if (bytes & ONE) {
    bytes -= ONE;
    addTo(target + bytes, load<f64>(x + bytes) * factor);
  }
  while (bytes & (TURN - 1)) {
    bytes -= PAIR;
    addPairTo(target + bytes, f64x2.mul(v128.load(x + bytes), y));
  }
  while (bytes) {
    bytes -= TURN;
    const xs = x + bytes;
    inline.always(
      addTurn(
        target + bytes,
        f64x2.mul(v128.load(xs), y),
        f64x2.mul(v128.load(xs, PAIR), y),
        f64x2.mul(v128.load(xs, 2 * PAIR), y),
        f64x2.mul(v128.load(xs, 3 * PAIR), y),
      ),
    );
  }
}

export function addNumber(target: usize, amount: f64, bytes: usize): void {
  const y = f64x2.splat(amount),
    end = target + bytes;
  for (const turns = target + (bytes & ~(TURN - 1)); target < turns; target += TURN)
    inline.always(addTurn(target, y, y, y, y));
  for (; target < end; target += ONE) addTo(target, amount);
}

function addTurn(target: usize, first: v128, second: v128, third: v128, fourth: v128): void {
  v128.store(target, f64x2.add(v128.load(target), first));
  v128.store(target, f64x2.add(v128.load(target, PAIR), second), PAIR);
  v128.store(target, f64x2.add(v128.load(target, 2 * PAIR), third), 2 * PAIR);
  v128.store(target, f64x2.add(v128.load(target, 3 * PAIR), fourth), 3 * PAIR);
}

export function total(x: usize, bytes: usize): f64 {
  const end = x + bytes;
  let totals = f64x2.splat(0);
  for (const turns = x + (bytes & ~(TURN - 1)); x < turns; x += TURN) {
    const low = f64x2.add(v128.load(x), v128.load(x, PAIR));
    totals = f64x2.add(totals, f64x2.add(low, f64x2.add(v128.load(x, 2 * PAIR), v128.load(x, 3 * PAIR))));
  }
  let sum = sumOfLanes(totals);
  for (; x < end; x += ONE) sum += load<f64>(x);
  return sum;
}

export function innerProduct(x: usize, y: usize, bytes: usize): f64 {
  const end = x + bytes;
  let totals = f64x2.splat(0);
  for (const turns = x + (bytes & ~(TURN - 1)); x < turns; x += TURN, y += TURN) {
    const low = f64x2.add(f64x2.mul(v128.load(x), v128.load(y)), f64x2.mul(v128.load(x, PAIR), v128.load(y, PAIR)));
    const high = f64x2.add(
      f64x2.mul(v128.load(x, 2 * PAIR), v128.load(y, 2 * PAIR)),
      f64x2.mul(v128.load(x, 3 * PAIR), v128.load(y, 3 * PAIR)),
    );
    totals = f64x2.add(totals, f64x2.add(low, high));
  }
  let sum = sumOfLanes(totals);
  for (; x < end; x += ONE, y += ONE) sum += load<f64>(x) * load<f64>(y);
  return sum;
}
