// Projections under a constant catch in WASM. A closed loop makes thousands, and `follow` would take most of its time.
import { fold } from '../biology/single-area/folded-year.js';
import { Population } from '../biology/single-area/population.js';
import { type Stock, fisheriesOf } from '../biology/single-area/stock.js';
import { base64 } from '../generated/project-wasm.js';
import { instantiate } from '../wasm/instantiate.js';
import { Column } from './projection-columns.js';

/** Each future's SSB / B0: in its last year, and at its lowest. */
export interface Extremes {
  readonly finals: Float64Array;
  readonly lowest: Float64Array;
}

const [REAL_BYTES, PAIR_BYTES, PAGE_BYTES] = [8, 16, 2 ** 16];

type Kernel = ReturnType<typeof instantiate<{ freeAddress(): number; project(...values: number[]): void }>>;
let shared: Kernel | undefined;

/**
 * For futures with these year-class strengths, what `follow` would give for a stock and a catch. It gives nothing unless
 * the stock has one fishery, and Beverton–Holt recruits that enter as the year begins from the SSB of the year before.
 */
export function quickProjector(
  futures: readonly (readonly number[])[],
): (stock: Stock) => ((tonnes: number) => Extremes) | undefined {
  const [pairs, years] = [Math.ceil(futures.length / 2), futures[0].length];
  const strengths = new Float64Array(2 * pairs * years);
  futures.forEach((byYear, future) =>
    byYear.forEach((strength, year) => (strengths[2 * ((future >> 1) * years + year) + (future & 1)] = strength)),
  );

  return (stock) => {
    const { cycle, b0, numbers, pendingSsb } = stock;
    if (cycle.turnover || cycle.isRicker || pendingSsb.length !== 1 || fisheriesOf(cycle).length !== 1)
      return undefined;
    const { table, mostHarvest } = tableOf(stock);
    const sexes = cycle.recruitShares.length;
    return (tonnes) => {
      const kernel = (shared ??= instantiate(base64));
      let end = kernel.freeAddress();
      const sizes = [table.length, strengths.length, 2 * numbers.length, 2 * pairs, 2 * pairs];
      const [tableAt, strengthsAt, numbersAt, finalsAt, lowestAt] = sizes.map((length) => {
        const address = Math.ceil(end / PAIR_BYTES) * PAIR_BYTES;
        end = address + length * REAL_BYTES;
        return address;
      });
      const missing = end - kernel.memory.buffer.byteLength;
      if (missing > 0) kernel.memory.grow(Math.ceil(missing / PAGE_BYTES));
      const reals = (address: number, length: number): Float64Array =>
        new Float64Array(kernel.memory.buffer, address, length);
      reals(tableAt, table.length).set(table);
      reals(strengthsAt, strengths.length).set(strengths);
      kernel.project(
        ...[tableAt, sexes, numbers.length / sexes, strengthsAt, pairs, years],
        ...[pendingSsb[0] / b0, cycle.steepness, tonnes / b0, mostHarvest, numbersAt, finalsAt, lowestAt],
      );
      return { finals: reals(finalsAt, futures.length).slice(), lowest: reals(lowestAt, futures.length).slice() };
    };
  };
}

function tableOf({ cycle, b0, numbers }: Stock): { table: Float64Array; mostHarvest: number } {
  const { steps, survival } = fold(cycle);
  const fished = steps.findIndex(({ fisheries }) => fisheries.length > 0);
  const [{ selectivity, peakSelectivity, vulnerableTonnes, maxHarvestRate }] = steps[fished].fisheries;
  const { ages, unfishedSsbPerRecruit } = new Population(cycle);
  const table = new Float64Array(numbers.length * Column.Count);
  numbers.forEach((fish, at) => {
    const row = table.subarray(at * Column.Count);
    row[Column.Start] = fish / b0;
    row[Column.Recruits] = cycle.recruitShares[Math.floor(at / ages)] / unfishedSsbPerRecruit;
    row[Column.Survival] = survival[at];
    row[Column.Lost] = survival[at] * selectivity[at];
    row[Column.Vulnerable] = vulnerableTonnes[at];
    steps.forEach(({ spawningBefore, spawningAfter }, step) => {
      const [before, after] = [spawningBefore?.[at] ?? 0, spawningAfter?.[at] ?? 0];
      row[Column.Spawning] += before + after;
      row[Column.Spared] += selectivity[at] * (Number(step > fished) * before + Number(step >= fished) * after);
    });
  });
  return { table, mostHarvest: Math.min(1, maxHarvestRate) / peakSelectivity };
}
