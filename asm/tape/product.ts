// A banded matrix, stored in panels, times one or more vectors laid end to end. The table holds the matrix's layout.
import { PANEL_ROWS } from '../../src/inference/tape/format';
import { Instruction, ONE, PAIR } from './instruction';

const PANEL_BYTES: usize = <usize>PANEL_ROWS * ONE;

/** A matrix's size. The band of each of its panels follows in memory. */
@unmanaged
class Layout {
  rows!: usize;
  columns!: usize;

  @inline band(panel: usize): Band {
    return changetype<Band>(changetype<usize>(this) + offsetof<Layout>() + panel * offsetof<Band>());
  }
}

/** The columns that a panel stores. */
@unmanaged
class Band {
  start!: usize;
  columns!: usize;
}

/** The operands are the panels and the vectors. */
export function product(step: Instruction): void {
  const layout = changetype<Layout>(step.table);
  const inputBytes = layout.columns * ONE,
    outputBytes = layout.rows * ONE,
    end = step.result + step.resultBytes;
  let panel = step.first;
  for (let index: usize = 0, row: usize = 0; row < outputBytes; index++, row += PANEL_BYTES) {
    const band = layout.band(index),
      bytes = min(PANEL_BYTES, outputBytes - row),
      panelEnd = panel + band.columns * PANEL_BYTES;
    let x = step.second + band.start * ONE,
      target = step.result + row;
    for (; target + outputBytes < end; x += 2 * inputBytes, target += 2 * outputBytes) {
      inline.always(twoSums(panel, panelEnd, PANEL_BYTES, x, ONE, inputBytes, target, outputBytes, bytes));
    }
    if (target < end) {
      inline.always(oneSum(panel, panelEnd, PANEL_BYTES, x, ONE, target, bytes));
    }
    panel = panelEnd;
  }
}

/**
 * Σ u·vᵀ, in panels, over the vectors u of the first operand and v of the second. The last panel's padding rows collect
 * whatever lies past each u, and mean nothing.
 */
export function outerProducts(step: Instruction): void {
  const layout = changetype<Layout>(step.table);
  const uBytes = layout.rows * ONE,
    vBytes = layout.columns * ONE;
  let target = step.result;
  for (let index: usize = 0, row: usize = 0; row < uBytes; index++, row += PANEL_BYTES) {
    const band = layout.band(index),
      u = step.first + row,
      uEnd = u + step.firstBytes,
      end = target + band.columns * PANEL_BYTES;
    let v = step.second + band.start * ONE;
    for (; target + PANEL_BYTES < end; v += 2 * ONE, target += 2 * PANEL_BYTES) {
      inline.always(twoSums(u, uEnd, uBytes, v, vBytes, ONE, target, PANEL_BYTES, PANEL_BYTES));
    }
    if (target < end) inline.always(oneSum(u, uEnd, uBytes, v, vBytes, target, PANEL_BYTES));
    target = end;
  }
}

/** Σ x·column, over columns of a panel's height. It takes two at a time, since six sums hide the latency of addition. */
// prettier-ignore
function oneSum(column: usize, end: usize, columnStep: usize, x: usize, xStep: usize, target: usize, bytes: usize): void {
  let top = f64x2.splat(0), middle = top, bottom = top;
  let nextTop = top, nextMiddle = top, nextBottom = top;
  for (const last = end - columnStep; column < last; column += 2 * columnStep, x += 2 * xStep) {
    const factor = v128.load64_splat(x), nextFactor = v128.load64_splat(x + xStep), next = column + columnStep;
    top = f64x2.add(top, f64x2.mul(factor, v128.load(column)));
    middle = f64x2.add(middle, f64x2.mul(factor, v128.load(column, PAIR)));
    bottom = f64x2.add(bottom, f64x2.mul(factor, v128.load(column, 2 * PAIR)));
    nextTop = f64x2.add(nextTop, f64x2.mul(nextFactor, v128.load(next)));
    nextMiddle = f64x2.add(nextMiddle, f64x2.mul(nextFactor, v128.load(next, PAIR)));
    nextBottom = f64x2.add(nextBottom, f64x2.mul(nextFactor, v128.load(next, 2 * PAIR)));
  }
  if (column < end) {
    const factor = v128.load64_splat(x);
    top = f64x2.add(top, f64x2.mul(factor, v128.load(column)));
    middle = f64x2.add(middle, f64x2.mul(factor, v128.load(column, PAIR)));
    bottom = f64x2.add(bottom, f64x2.mul(factor, v128.load(column, 2 * PAIR)));
  }
  inline.always(keep(target, bytes, f64x2.add(top, nextTop), f64x2.add(middle, nextMiddle), f64x2.add(bottom, nextBottom)));
}

/** As `oneSum` for two lists of factors, `gap` bytes apart. A third would need more registers than x86 has. */
// prettier-ignore
function twoSums(
  column: usize, end: usize, columnStep: usize, x: usize, xStep: usize, gap: usize,
  target: usize, targetGap: usize, bytes: usize,
): void {
  let xTop = f64x2.splat(0), xMiddle = xTop, xBottom = xTop;
  let yTop = xTop, yMiddle = xTop, yBottom = xTop;
  for (; column < end; column += columnStep, x += xStep) {
    const top = v128.load(column), middle = v128.load(column, PAIR), bottom = v128.load(column, 2 * PAIR);
    let factor = v128.load64_splat(x);
    xTop = f64x2.add(xTop, f64x2.mul(factor, top));
    xMiddle = f64x2.add(xMiddle, f64x2.mul(factor, middle));
    xBottom = f64x2.add(xBottom, f64x2.mul(factor, bottom));
    factor = v128.load64_splat(x + gap);
    yTop = f64x2.add(yTop, f64x2.mul(factor, top));
    yMiddle = f64x2.add(yMiddle, f64x2.mul(factor, middle));
    yBottom = f64x2.add(yBottom, f64x2.mul(factor, bottom));
  }
  inline.always(keep(target, bytes, xTop, xMiddle, xBottom));
  inline.always(keep(target + targetGap, bytes, yTop, yMiddle, yBottom));
}

/** Stores the first `bytes` of a column. */
function keep(target: usize, bytes: usize, top: v128, middle: v128, bottom: v128): void {
  if (bytes == PANEL_BYTES) {
    v128.store(target, top);
    v128.store(target, middle, PAIR);
    v128.store(target, bottom, 2 * PAIR);
    return;
  }
  if (bytes >= PAIR) v128.store(target, top);
  if (bytes >= 2 * PAIR) v128.store(target, middle, PAIR);
  if (bytes & ONE) v128.store64_lane(target + bytes - ONE, bytes == ONE ? top : bytes < 2 * PAIR ? middle : bottom, 0);
}
