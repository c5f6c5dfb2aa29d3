// A banded matrix times one or more vectors laid end to end. The operands are the matrix in panels, the vectors, and
// the matrix's transpose in panels. The table holds the layout of the matrix and then that of its transpose.
import { PANEL_ROWS } from '../../src/inference/tape/format';
import { Instruction, ONE, PAIR, addPairTo } from './instruction';

const PANEL_BYTES: usize = <usize>PANEL_ROWS * ONE;
/** The products of one panel with two vectors, on their way to the result. */
const SUMS = memory.data(2 * <i32>PANEL_BYTES, 16);

/** A matrix's size. The band of each of its panels follows in memory. */
@unmanaged
class Layout {
  rows!: usize;
  columns!: usize;

  @inline band(panel: usize): Band {
    return changetype<Band>(changetype<usize>(this) + offsetof<Layout>() + panel * offsetof<Band>());
  }
  @inline get panels(): usize {
    return (this.rows + PANEL_ROWS - 1) / PANEL_ROWS;
  }
  @inline get next(): Layout {
    return changetype<Layout>(this.band(this.panels));
  }
}

/** The columns that a panel stores. */
@unmanaged
class Band {
  start!: usize;
  columns!: usize;
}

export function product(step: Instruction): void {
  multiply(false, changetype<Layout>(step.table), step.first, step.second, step.result, step.resultBytes);
}

export function productBack(step: Instruction, toAdjoint: usize): void {
  const layout = changetype<Layout>(step.table);
  const source = step.result + toAdjoint;
  if (step.secondIsActive) multiply(true, layout.next, step.third, source, step.second + toAdjoint, step.secondBytes);
  if (step.firstIsActive) addOuterProducts(layout, step.first + toAdjoint, source, step.second, step.secondBytes);
}

function multiply(adding: bool, layout: Layout, panel: usize, input: usize, output: usize, outputBytes: usize): void {
  const inputStride = layout.columns * ONE,
    outputStride = layout.rows * ONE,
    end = output + outputBytes;
  for (let index: usize = 0, row: usize = 0; row < outputStride; index++, row += PANEL_BYTES) {
    const band = layout.band(index);
    const bytes = min(PANEL_BYTES, outputStride - row);
    let x = input + band.start * ONE,
      target = output + row;
    for (; target + outputStride < end; x += 2 * inputStride, target += 2 * outputStride) {
      panelTimesTwo(panel, band.columns, x, x + inputStride);
      inline.always(deliver(adding, SUMS, target, bytes));
      inline.always(deliver(adding, SUMS + PANEL_BYTES, target + outputStride, bytes));
    }
    if (target < end) {
      panelTimesOne(panel, band.columns, x);
      inline.always(deliver(adding, SUMS, target, bytes));
    }
    panel += band.columns * PANEL_BYTES;
  }
}

function panelTimesOne(panel: usize, columns: usize, x: usize): void {
  let top = f64x2.splat(0),
    middle = top,
    bottom = top;
  for (const end = x + columns * ONE; x < end; x += ONE, panel += PANEL_BYTES) {
    const factor = v128.load64_splat(x);
    top = f64x2.add(top, f64x2.mul(factor, v128.load(panel)));
    middle = f64x2.add(middle, f64x2.mul(factor, v128.load(panel, PAIR)));
    bottom = f64x2.add(bottom, f64x2.mul(factor, v128.load(panel, 2 * PAIR)));
  }
  inline.always(keep(SUMS, top, middle, bottom));
}

/** Six independent sums hide the latency of addition. */
function panelTimesTwo(panel: usize, columns: usize, x: usize, y: usize): void {
  let xTop = f64x2.splat(0),
    xMiddle = xTop,
    xBottom = xTop,
    yTop = xTop,
    yMiddle = xTop,
    yBottom = xTop;
  for (const end = x + columns * ONE; x < end; x += ONE, y += ONE, panel += PANEL_BYTES) {
    const xFactor = v128.load64_splat(x),
      yFactor = v128.load64_splat(y);
    const top = v128.load(panel),
      middle = v128.load(panel, PAIR),
      bottom = v128.load(panel, 2 * PAIR);
    xTop = f64x2.add(xTop, f64x2.mul(xFactor, top));
    yTop = f64x2.add(yTop, f64x2.mul(yFactor, top));
    xMiddle = f64x2.add(xMiddle, f64x2.mul(xFactor, middle));
    yMiddle = f64x2.add(yMiddle, f64x2.mul(yFactor, middle));
    xBottom = f64x2.add(xBottom, f64x2.mul(xFactor, bottom));
    yBottom = f64x2.add(yBottom, f64x2.mul(yFactor, bottom));
  }
  inline.always(keep(SUMS, xTop, xMiddle, xBottom));
  inline.always(keep(SUMS + PANEL_BYTES, yTop, yMiddle, yBottom));
}

function keep(sums: usize, top: v128, middle: v128, bottom: v128): void {
  v128.store(sums, top);
  v128.store(sums, middle, PAIR);
  v128.store(sums, bottom, 2 * PAIR);
}

function deliver(adding: bool, sums: usize, target: usize, bytes: usize): void {
  let at: usize = 0;
  for (; at + ONE < bytes; at += PAIR) {
    if (adding) addPairTo(target + at, v128.load(sums + at));
    else v128.store(target + at, v128.load(sums + at));
  }
  if (at < bytes) store<f64>(target + at, load<f64>(sums + at) + (adding ? load<f64>(target + at) : 0));
}

/** The adjoint of the matrix. Its padding rows collect whatever lies past a result's adjoint, and are never read. */
function addOuterProducts(layout: Layout, panels: usize, adjoints: usize, input: usize, inputBytes: usize): void {
  for (const end = input + inputBytes; input < end; input += layout.columns * ONE, adjoints += layout.rows * ONE) {
    let column = panels;
    for (let index: usize = 0; index < layout.panels; index++) {
      const band = layout.band(index),
        source = adjoints + index * PANEL_BYTES;
      const top = v128.load(source),
        middle = v128.load(source, PAIR),
        bottom = v128.load(source, 2 * PAIR);
      let x = input + band.start * ONE;
      for (const last = x + band.columns * ONE; x < last; x += ONE, column += PANEL_BYTES) {
        const factor = v128.load64_splat(x);
        addPairTo(column, f64x2.mul(factor, top));
        addPairTo(column + PAIR, f64x2.mul(factor, middle));
        addPairTo(column + 2 * PAIR, f64x2.mul(factor, bottom));
      }
    }
  }
}
