import type { Chain, ChainSettings } from '../../../../inference/sampling/chain.js';
import { laplaceFrame } from '../../../../inference/sampling/laplace.js';
import type { Traces } from '../../../../inference/sampling/mixing.js';
import { type Summary, summarise } from '../../../../inference/sampling/summary.js';
import { type Target, UnsuitableError } from '../../../estimator.js';
import { Model, type Point } from '../../model.js';
import { type ChainRunner, onThisThread, posteriorOf } from './chains.js';
import { type McmcOptions, chainSettings } from './options.js';

/** A parameter, by its name and with no year, or a derived quantity. */
export interface Variable extends Target {
  readonly kind: 'parameter' | 'derived';
  readonly traces: Traces;
  readonly summary: Summary;
}

export interface PosteriorSample {
  readonly settings: ChainSettings;
  /** Their draws are points of the model. */
  readonly chains: readonly Chain[];
  readonly variables: readonly Variable[];
}

/** Draws from the posterior of a model, with the inputs that it has loaded, starting around its fitted `mode`. */
export async function samplePosterior(
  model: Model,
  mode: Point,
  options: McmcOptions,
  run: ChainRunner = onThisThread,
): Promise<PosteriorSample> {
  const { description, inputs, parameters, targets } = model;
  if (parameters.list.some(({ heldInMcmc }) => heldInMcmc))
    return samplePosterior(...holding(model, mode), options, run);
  const moves = parameters.list.map(({ lower, upper }) => lower < upper);
  if (!moves.includes(true) || !Number.isFinite(model.posterior.value(mode))) {
    throw new UnsuitableError(
      'there is no posterior to sample: no parameter is free, or the objective is not finite at the fit',
      'Leave out mcmc, and look at the fit first',
      ['mcmc'],
    );
  }
  const settings = chainSettings(options);
  const frame = laplaceFrame(posteriorOf(model), mode);
  const chains = await run({ description, inputs, frame, settings, chains: options.chains });

  function variablesOf(
    kind: Variable['kind'],
    names: readonly Target[],
    read: (point: Point) => ArrayLike<number>,
  ): Variable[] {
    const values = chains.map(({ draws }) => draws.map((point) => read(point)));
    return names.map(({ quantity, year }, index) => {
      const traces = values.map((chain) => chain.map((draw) => draw[index]));
      return { kind, quantity, year, traces, summary: summarise(traces) };
    });
  }
  const named = parameters.names.map((quantity) => ({ quantity, year: null }));
  const variables = [
    ...variablesOf('parameter', named, (point) => parameters.valuesAt(point)).filter((_, index) => moves[index]),
    ...variablesOf('derived', targets, model.quantities(targets)),
  ];
  return { settings, chains, variables };
}

/** The model and its mode, with bounds that hold the parameters that an MCMC must not move. */
function holding({ description, inputs, parameters }: Model, mode: Point): [Model, Point] {
  const values = parameters.valuesAt(mode);
  const held = parameters.list.map(({ heldInMcmc, ...rest }, at) =>
    heldInMcmc ? { ...rest, lower: values[at], upper: values[at] } : rest,
  );
  const model = new Model({ description: { ...description, parameters: held }, observations: inputs.observations });
  model.load(inputs);
  return [
    model,
    values.map((value, at) => (parameters.list[at].heldInMcmc ? model.parameters.coordinateOf(at, value) : mode[at])),
  ];
}

export function derivedSeries({ variables }: PosteriorSample, name: string): Variable[] {
  return variables.filter(({ kind, quantity }) => kind === 'derived' && quantity === name);
}
