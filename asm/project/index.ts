// A single-area stock under a constant catch, two futures at a time. src/manage/quick-projection.ts lays out the memory.
import { Column } from '../../src/manage/projection-columns';

const REAL: u32 = 8;
const PAIR: u32 = 16;

/** Memory from here on is the host's to lay out. */
export function freeAddress(): usize {
  return __heap_base;
}

function columnOf(row: usize, column: Column): v128 {
  return v128.load64_splat(row + <u32>column * REAL);
}

/**
 * `table` is [class, Column]; `strengths` is [pair, year, 2]; `numbers` is room for [class, 2]. Each future's last and
 * lowest SSB / B0 go to `finals` and `lowest`. Biomass and catch are shares of B0.
 */
export function project(
  table: usize,
  sexes: u32,
  ages: u32,
  strengths: usize,
  pairs: u32,
  years: u32,
  lastStatus: f64,
  steepness: f64,
  catchShare: f64,
  mostHarvest: f64,
  numbers: usize,
  finals: usize,
  lowest: usize,
): void {
  const rowBytes = <u32>Column.Count * REAL;
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const bend = f64x2.splat((5 * steepness - 1) / (4 * steepness));
  for (let pair: u32 = 0; pair < pairs; pair++) {
    for (let at: u32 = 0; at < sexes * ages; at++)
      v128.store(numbers + at * PAIR, columnOf(table + at * rowBytes, Column.Start));
    let status = f64x2.splat(lastStatus);
    let least = f64x2.splat(Infinity);
    for (let year: u32 = 0; year < years; year++, strengths += PAIR) {
      // Beverton–Holt: x / (1 − (5h − 1)/(4h)·(1 − x)).
      const curve = f64x2.div(status, f64x2.sub(one, f64x2.mul(bend, f64x2.sub(one, status))));
      const recruits = f64x2.mul(v128.and(curve, f64x2.gt(status, zero)), v128.load(strengths));
      for (let sex: u32 = 0; sex < sexes; sex++)
        v128.store(
          numbers + sex * ages * PAIR,
          f64x2.mul(recruits, columnOf(table + sex * ages * rowBytes, Column.Recruits)),
        );

      let spawning = zero;
      let spared = zero;
      let vulnerable = zero;
      for (let row = table, cell = numbers; row < table + sexes * ages * rowBytes; row += rowBytes, cell += PAIR) {
        const fish = v128.load(cell);
        spawning = f64x2.add(spawning, f64x2.mul(fish, columnOf(row, Column.Spawning)));
        spared = f64x2.add(spared, f64x2.mul(fish, columnOf(row, Column.Spared)));
        vulnerable = f64x2.add(vulnerable, f64x2.mul(fish, columnOf(row, Column.Vulnerable)));
      }
      const sought = f64x2.pmin(f64x2.div(f64x2.splat(catchShare), vulnerable), f64x2.splat(mostHarvest));
      const rate = v128.and(sought, f64x2.gt(vulnerable, zero));
      status = f64x2.sub(spawning, f64x2.mul(rate, spared));
      least = f64x2.pmin(least, status);
      for (let sex: u32 = 0; sex < sexes; sex++)
        growOlder(numbers + sex * ages * PAIR, table + sex * ages * rowBytes, ages, rate);
    }
    v128.store(finals + pair * PAIR, status);
    v128.store(lowest + pair * PAIR, least);
  }
}

/** One sex's survivors each move up a class, but for those of the plus group. */
function growOlder(cell: usize, row: usize, ages: u32, rate: v128): void {
  let arriving = f64x2.splat(0);
  const end = cell + ages * PAIR;
  for (; cell < end; cell += PAIR, row += <u32>Column.Count * REAL) {
    const surviving = f64x2.sub(columnOf(row, Column.Survival), f64x2.mul(rate, columnOf(row, Column.Lost)));
    const leaving = f64x2.mul(v128.load(cell), surviving);
    v128.store(cell, arriving);
    arriving = leaving;
  }
  v128.store(end - PAIR, f64x2.add(v128.load(end - PAIR), arriving));
}
