import { tabulate } from '../../statistics/vectors.js';
import { selectivityAtAge, weightAtAge } from '../schedules.js';
import type { SexBiology, StockBiology } from '../schema.js';
import type { AnnualCycle, ByClass, Step } from './stock.js';

export interface PulseBiology extends Pick<StockBiology, 'maxAge' | 'mortalityBeforeFishing' | 'steepness'> {
  readonly sexes: readonly Omit<SexBiology, 'name'>[];
  readonly naturalMortality: number;
}

/** A year in which all fishing comes at one moment, just after SSB is counted, as in the operating model. */
export function pulseCycle(
  { maxAge, sexes, naturalMortality, mortalityBeforeFishing, steepness }: PulseBiology,
  fisheries: readonly { readonly catchShare: number; readonly selectivity: ByClass }[],
  maxHarvestRate: number,
): AnnualCycle {
  const ages = tabulate(maxAge, (index) => index + 1);
  const tonnesPerFish = sexes.flatMap(({ growth, weight }) => weightAtAge(growth, weight, ages));
  const mature = sexes.flatMap(({ maturity }) => selectivityAtAge(maturity, ages));
  const dying = (share: number): Step => ({
    naturalMortality: mature.map(() => share * naturalMortality),
    fisheries: [],
  });
  const fishing = { ...dying(0), fisheries: fisheries.map((each) => ({ ...each, tonnesPerFish, maxHarvestRate })) };
  return {
    recruitShares: sexes.map(() => 1 / sexes.length),
    steepness,
    steps: [dying(mortalityBeforeFishing), fishing, dying(1 - mortalityBeforeFishing)],
    spawning: { step: 1, proportion: 0, tonnesPerFish: mature.map((share, index) => share * tonnesPerFish[index]) },
  };
}
