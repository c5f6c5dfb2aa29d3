import { z } from 'zod';
import type { ChainSettings } from '../../../../inference/sampling/chain.js';
import { count, seed } from '../../../../input/fields.js';

const MOST = { chains: 64, draws: 100_000, thin: 100_000, warmUp: 10_000_000, allDraws: 200_000 };
/** The diagnostics compare parts of a chain, and mean nothing on fewer draws. */
const FEWEST_DRAWS = 50;

const DEFAULTS = {
  nuts: { warmUp: 300, thin: 1, targetAcceptance: 0.8 },
  // The rate that is best for a random walk on a normal density in many dimensions.
  metropolis: { warmUp: 10_000, thin: 100, targetAcceptance: 0.234 },
};

export const mcmcSchema = z
  .strictObject({
    sampler: z.enum(['nuts', 'metropolis']).default('nuts'),
    chains: z.int().min(1).max(MOST.chains).default(4),
    draws: z.int().min(FEWEST_DRAWS).max(MOST.draws).default(500).describe('Kept from each chain'),
    warm_up: count.max(MOST.warmUp).optional().describe('Iterations of tuning in each chain, none of them kept'),
    thin: z.int().min(1).max(MOST.thin).optional().describe('Iterations for each draw kept'),
    target_acceptance: z.number().gt(0).lt(1).optional().describe('Higher gives smaller steps'),
    seed: seed.default(1),
  })
  .refine(({ chains, draws }) => chains * draws <= MOST.allDraws, {
    message: `chains × draws is past the limit of ${MOST.allDraws}`,
    params: { remedy: 'Keep fewer draws, and raise thin to run for as long' },
  });

export type McmcOptions = z.output<typeof mcmcSchema>;

export function chainSettings({ sampler, seed, draws, warm_up, thin, target_acceptance }: McmcOptions): ChainSettings {
  const defaults = DEFAULTS[sampler];
  return {
    sampler,
    seed,
    draws,
    warmUp: warm_up ?? defaults.warmUp,
    thin: thin ?? defaults.thin,
    targetAcceptance: target_acceptance ?? defaults.targetAcceptance,
  };
}
