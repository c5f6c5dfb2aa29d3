import type { AnnualCycle } from './stock.js';

/**
 * Natural mortality and fishing both multiply numbers, so their order does not matter. All natural mortality is put
 * off to the end of the year, and the weights of a step allow for the fish that would have died by then.
 */
export interface FoldedStep {
  readonly fisheries: readonly FoldedFishery[];
  /** What each fish adds to SSB, when counted before and after this step's fishing. */
  readonly spawningBefore?: Float64Array;
  readonly spawningAfter?: Float64Array;
}

export interface FoldedFishery {
  readonly index: number;
  readonly selectivity: Float64Array;
  readonly peakSelectivity: number;
  readonly vulnerableTonnes: Float64Array;
  readonly maxHarvestRate: number;
}

/** The steps, and each class's chance of surviving the year's natural mortality. Fisheries count from `first`. */
export function fold({ steps, spawning }: AnnualCycle, first = 0): { steps: FoldedStep[]; survival: Float64Array } {
  let survival: Float64Array = Float64Array.from(spawning.tonnesPerFish, () => 1);
  let counted = first;
  const folded = steps.map(({ naturalMortality, fisheries }, step): FoldedStep => {
    const after = (share: number): Float64Array =>
      survival.map((alive, index) => alive * Math.exp(-share * naturalMortality[index]));
    const [start, middle, end] = [survival, after(0.5), after(1)];
    const spawners = (alive: Float64Array, weight: number): Float64Array | undefined =>
      step === spawning.step && weight > 0
        ? alive.map((share, index) => weight * share * spawning.tonnesPerFish[index])
        : undefined;
    survival = end;
    return {
      fisheries: fisheries.map(({ selectivity, tonnesPerFish, maxHarvestRate }) => ({
        index: counted++,
        selectivity: Float64Array.from(selectivity),
        peakSelectivity: Math.max(...selectivity),
        vulnerableTonnes: middle.map((alive, index) => alive * selectivity[index] * tonnesPerFish[index]),
        maxHarvestRate,
      })),
      spawningBefore: spawners(start, 1 - spawning.proportion),
      spawningAfter: spawners(end, spawning.proportion),
    };
  });
  return { steps: folded, survival };
}
