import { type Chain, type ChainSettings, runChain } from '../../../../inference/sampling/chain.js';
import type { Posterior } from '../../../../inference/sampling/density.js';
import type { Frame } from '../../../../inference/sampling/frame.js';
import { tabulate } from '../../../../statistics/vectors.js';
import type { Description } from '../../description.js';
import { Model } from '../../model.js';

/** All that the chains share, as plain data, which can go to a thread. */
export interface ChainPlan {
  readonly description: Description;
  readonly inputs: Model['inputs'];
  readonly frame: Frame;
  readonly settings: ChainSettings;
  readonly chains: number;
}

/** Runs all the chains of a plan, wherever it likes, and gives them in order. */
export type ChainRunner = (plan: ChainPlan) => Promise<readonly Chain[]>;

export function posteriorOf(model: Model): Posterior {
  return { objective: model.posterior, bounds: model.parameters.bounds };
}

/** Records the plan's model, and gives a function that runs any one of its chains. */
export function chainMaker({ description, inputs, frame, settings }: ChainPlan): (chain: number) => Chain {
  const model = new Model({ description, observations: inputs.observations });
  model.load(inputs);
  const posterior = posteriorOf(model);
  return (chain) => runChain(posterior, frame, settings, chain);
}

export const onThisThread: ChainRunner = async (plan) => tabulate(plan.chains, chainMaker(plan));
