// The age-structured production model of Brandão et al. (2002), Appendix 2. Its one free parameter is K, the unfished
// SSB. Their recruits enter at age 0 and ours at age 1, a year later, which is the same while age 0 is not fished.
import { selectivityAtAge } from '../../biology/schedules.js';
import type { Selectivity } from '../../biology/schema.js';
import { Population } from '../../biology/single-area/population.js';
import { type PulseBiology, pulseCycle } from '../../biology/single-area/pulse-cycle.js';
import { minimumNear } from '../../statistics/line-search.js';
import { dot, tabulate } from '../../statistics/vectors.js';

/** The harvest rate in a year whose catch is more than the whole vulnerable biomass. */
const RATE_WHEN_SHORT = 0.9;
const MSY_GRID = 100;

/** One value for each year, taken just before its fishing. */
export interface Trajectory {
  readonly ssb: readonly number[];
  readonly vulnerableTonnes: readonly number[];
  readonly vulnerableNumbers: readonly number[];
  /** Less than the catch given, in a year when that is more than the vulnerable biomass. */
  readonly takenTonnes: readonly number[];
}

export interface ProductionModel {
  /** The unfished vulnerable biomass over K. */
  readonly vulnerablePerK: number;
  /** From the unfished equilibrium, with recruitment exactly on the Beverton–Holt curve. */
  run(k: number, catchTonnes: readonly number[]): Trajectory;
  /** MSY over K, and the vulnerable biomass that yields it as a share of the unfished. */
  maximumYield(): { yieldPerK: number; level: number };
}

export function productionModel(biology: PulseBiology, curve: Selectivity): ProductionModel {
  const ages = tabulate(biology.maxAge, (index) => index + 1);
  const selectivity = biology.sexes.flatMap(() => selectivityAtAge(curve, ages));
  const population = new Population(pulseCycle(biology, [{ catchShare: 1, selectivity }], 1));
  const unfished = population.equilibrium([0]);
  const aliveAtFishing = Math.exp(-biology.naturalMortality * biology.mortalityBeforeFishing);
  const [vulnerablePerK] = unfished.vulnerable;

  return {
    vulnerablePerK,

    run(k, catchTonnes) {
      const [ssb, vulnerableTonnes, vulnerableNumbers, takenTonnes]: number[][] = [[], [], [], []];
      population.start({ b0: k, numbers: unfished.numbers.map((fish) => fish * k), pendingSsb: [k] });
      for (const tonnes of catchTonnes) {
        population.recruit(1);
        vulnerableNumbers.push(aliveAtFishing * dot(population.numbers, selectivity));
        population.fish((_, vulnerable) => (tonnes > vulnerable ? RATE_WHEN_SHORT : tonnes / vulnerable));
        population.age();
        ssb.push(population.ssb);
        takenTonnes.push(population.catchTonnes);
        vulnerableTonnes.push(population.vulnerableTonnes[0]);
      }
      return { ssb, vulnerableTonnes, vulnerableNumbers, takenTonnes };
    },

    maximumYield() {
      const loss = (rate: number): number => -population.equilibrium([rate]).catchTonnes;
      const losses = tabulate(MSY_GRID + 1, (step) => loss(step / MSY_GRID));
      const best = losses.indexOf(Math.min(...losses)) / MSY_GRID;
      const rate = minimumNear(loss, [Math.max(0, best - 1 / MSY_GRID), best, Math.min(1, best + 1 / MSY_GRID)], 1e-8);
      const { catchTonnes, vulnerable } = population.equilibrium([rate]);
      return { yieldPerK: catchTonnes, level: vulnerable[0] / vulnerablePerK };
    },
  };
}
