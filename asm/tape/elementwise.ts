// The loops that apply a rule to whole vectors, a pair at a time. Generics give each rule a loop of its own.
import { Instruction, ONE, PAIR } from './instruction';
import { the } from './rules';

/** A pair for each of three operands. */
const DOUBLED = memory.data(3 * <i32>PAIR, 16);

export function unary<Rule>(step: Instruction): void {
  const result = step.result,
    bytes = step.resultBytes,
    x = step.first;
  let at: usize = 0;
  for (; at + ONE < bytes; at += PAIR) v128.store(result + at, the<Rule>().value(v128.load(x + at)));
  if (at < bytes) v128.store64_lane(result + at, the<Rule>().value(v128.load64_splat(x + at)), 0);
}

/** For rules of two or three operands, any of which may be single. */
export function elementwise<Rule>(step: Instruction): void {
  const result = step.result,
    bytes = step.resultBytes,
    setting = f64x2.splat(step.setting);
  // An operand's mask is 0 if it is single, so that every element is read from its start.
  const xMask: usize = step.firstIsSingle ? 0 : -1,
    yMask: usize = step.secondIsSingle ? 0 : -1,
    zMask: usize = step.thirdIsSingle ? 0 : -1;
  let at: usize = 0;
  if (bytes > ONE) {
    const x = xMask ? step.first : inline.always(doubled(step.first, 0)),
      y = yMask ? step.second : inline.always(doubled(step.second, 1)),
      z = zMask ? step.third : inline.always(doubled(step.third, 2));
    for (const pairs = bytes & ~ONE; at < pairs; at += PAIR) {
      const xs = v128.load(x + (at & xMask)),
        ys = v128.load(y + (at & yMask)),
        zs = the<Rule>().hasThird ? v128.load(z + (at & zMask)) : ys;
      v128.store(result + at, the<Rule>().value(xs, ys, zs, setting));
    }
  }
  if (at < bytes) {
    const xs = v128.load64_splat(step.first + (at & xMask)),
      ys = v128.load64_splat(step.second + (at & yMask)),
      zs = the<Rule>().hasThird ? v128.load64_splat(step.third + (at & zMask)) : ys;
    v128.store64_lane(result + at, the<Rule>().value(xs, ys, zs, setting), 0);
  }
}

/** The address of a pair that holds a number twice. */
function doubled(number: usize, operand: usize): usize {
  v128.store(DOUBLED + operand * PAIR, v128.load64_splat(number));
  return DOUBLED + operand * PAIR;
}
