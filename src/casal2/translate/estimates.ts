// @estimate and @parameter_transformation: which of the numbers in other blocks are parameters.
import type { Parameter, Prior, Value } from '../../estimate/integrated/description.js';
import { sigmaOfCv } from '../../random/normal.js';
import type { Configuration } from '../configuration.js';
import type { Block, Range } from '../syntax/block.js';
import { type Address, addressIn, namesOf, stemOf } from './addresses.js';

/** An element of an @estimate block, which may cover a whole vector. */
interface Wanted {
  readonly block: Block;
  readonly name: string;
  readonly index: number;
  readonly count: number;
}

export class Estimates {
  /** What Casal2 calls the logarithm of each parameter that it transforms, by the parameter's name. */
  readonly logNames = new Map<string, string>();
  private readonly parameters = new Map<string, Parameter>();
  /** By stem: the blocks that estimate it, or tie it to what they estimate. */
  private readonly claims = new Map<string, { block: Block; address: Address; own: Address }[]>();
  private readonly logs = new Map<string, Block>();
  /** The addresses, of @estimate and `same`, that have found their number. */
  private readonly reached = new Set<string>();

  constructor(private readonly config: Configuration) {
    config.attemptEach(config.all('parameter_transformation', 'log'), (block) => {
      block.demand('prior_applies_to_restored_parameters', false);
      for (const name of namesOf(addressIn(block, 'parameters'))) this.logs.set(name, block);
    });
    config.attemptEach(config.all('estimate'), (block) => {
      block.demand('mcmc_fixed', false);
      const own = addressIn(block, 'parameter');
      for (const address of [
        own,
        ...(block.has('same') ? block.raw('same').map((word) => addressIn(block, 'same', word)) : []),
      ]) {
        if (!this.claims.has(address.stem)) this.claims.set(address.stem, []);
        this.claims.get(address.stem)?.push({ block, address, own });
      }
    });
    for (const [name, block] of this.logs) {
      const stem = stemOf(block, 'log_parameter');
      if (this.claims.has(stem)) continue;
      this.logs.delete(name);
      config.attempt(() => block.refuse(undefined, 'no @estimate block estimates it', `Add one for ${stem}`));
    }
  }

  /** A block's number, or the parameter that stands for it. */
  scalar(block: Block, key: string, range: Range = {}, otherwise?: number): Value {
    return this.element(stemOf(block, key), block.number(key, range, otherwise), range);
  }

  /** As `scalar`, for the element at `index` of a vector whose indices are `all`. */
  element(stem: string, start: number, range: Range, index?: string, all: readonly string[] = []): Value {
    const name = index === undefined ? stem : `${stem}{${index}}`;
    const log = this.logs.get(name);
    const logName = log && stemOf(log, 'log_parameter');
    const wanted = logName ? this.wanted(logName) : this.wanted(stem, index, all);
    if (!wanted) return start;
    const shown = logName === wanted.name ? name : wanted.name;
    const isOwn = wanted.name === (logName ?? name);
    const parameter = describe(wanted, shown, start, range, logName);
    if (logName === wanted.name) this.logNames.set(shown, logName);
    if (isOwn || !this.parameters.has(shown)) this.parameters.set(shown, parameter);
    if (isOwn && (start < parameter.lower || start > parameter.upper)) {
      wanted.block.refuse(
        'parameter',
        `its starting value, ${start}, lies outside its bounds`,
        'Change the value or the bounds',
      );
    }
    return shown;
  }

  /** The coordinates of a simplex. With `priorsOfPieces`, the @estimate's priors are returned and not put on them. */
  simplex(
    transformation: Block,
    starts: readonly number[],
    priorsOfPieces: boolean,
  ): { coordinates: Value[]; priors?: Prior[] } {
    const stem = stemOf(transformation, 'simplex');
    const [
      { block, address, own } = transformation.refuse(
        undefined,
        'no @estimate block estimates it',
        `Add one for ${stem}`,
      ),
    ] = this.claims.get(stem) ?? [];
    if (address !== own || address.indices)
      block.refuse('parameter', 'a simplex can be estimated only as a whole', `Write ${stem}`);
    this.reached.add(stem);
    const count = Math.max(starts.length, Math.min(starts.length + 1, block.words('lower_bound').length));
    const coordinates = starts.map((start, index) => {
      const name = `${stem}{${index + 1}}`;
      const [lower, upper] = boundsOf({ block, name, index, count });
      const prior = priorsOfPieces ? ({ type: 'uniform' } as const) : priorOf({ block, name, index, count }, lower);
      this.parameters.set(name, { name, start, lower, upper, scale: 'linear', prior });
      return name;
    });
    const pieces = starts.length + 1;
    return {
      coordinates,
      priors: priorsOfPieces
        ? [...starts, 0].map((_, index) => priorOf({ block, name: stem, index, count: pieces }, 1))
        : undefined,
    };
  }

  /** Once every block has been read: the parameters, and a refusal for each @estimate that reached nothing. */
  finish(): Parameter[] {
    const isComplete = this.config.problems.length === 0;
    for (const { block, address, own } of isComplete ? [...this.claims.values()].flat() : []) {
      const stray = namesOf(address).find((name) => !this.reached.has(name));
      if (stray === undefined) continue;
      this.config.attempt(() =>
        block.refuse(
          address === own ? 'parameter' : 'same',
          `${stray} is not something in the model that can be estimated`,
          'Check its spelling, or remove it; docs/casal2.md lists what can be',
        ),
      );
    }
    return [...this.parameters.values()];
  }

  private wanted(stem: string, index?: string, all: readonly string[] = []): Wanted | undefined {
    const [claim, second] = (this.claims.get(stem) ?? []).filter(
      ({ address }) => !address.indices || address.indices.includes(index ?? ''),
    );
    if (!claim) return undefined;
    second?.block.refuse('parameter', `${stem} is estimated twice`, 'Keep one @estimate block for it');
    const { block, address, own } = claim;
    this.reached.add(address.indices ? `${stem}{${index}}` : stem);
    const indices = own.indices ?? (address === own && index !== undefined ? all : undefined);
    if (!indices || indices.length === 1)
      return { block, name: namesOf({ stem: own.stem, indices })[0], index: 0, count: 1 };
    if (address !== own)
      block.refuse(
        'same',
        'tying several parameters to several others is not supported',
        'Write an @estimate block for each',
      );
    return { block, name: `${stem}{${index}}`, index: indices.indexOf(index ?? ''), count: indices.length };
  }
}

/** `range` is what the model can compute with. */
function describe(wanted: Wanted, name: string, start: number, range: Range, logName?: string): Parameter {
  const written = boundsOf(wanted);
  const [lower, upper] = logName ? written.map((bound) => Math.exp(Math.min(bound, 700))) : written;
  const least = range.min ?? range.above ?? -Infinity;
  if (lower < least || (logName && !(lower > 0)))
    wanted.block.refuse(
      'lower_bound',
      `${name} cannot be as low as ${lower}`,
      `Give a bound above ${Math.max(least, logName ? 0 : least)}`,
    );
  if (lower === upper && (start !== lower || lower === range.above))
    wanted.block.refuse(
      'lower_bound',
      `the bounds fix ${name} at ${lower}, but its block gives ${start}`,
      'Make them agree',
    );
  // As in Casal2, a parameter that its bounds fix has no prior.
  const prior: Prior = lower === upper ? { type: 'uniform' } : priorOf(wanted, written[0]);
  // B0 is fitted and profiled on the log scale, so it needs a floor above 0.
  const floor = lower === 0 && name.endsWith('.b0') ? 1e-9 * start : lower;
  return {
    name,
    start,
    lower: floor,
    upper,
    scale: floor > 0 ? 'log' : 'linear',
    prior,
    ...(logName && { priorOf: 'log' }),
  };
}

function boundsOf({ block, index, count }: Wanted): [number, number] {
  const [lower, upper] = ['lower_bound', 'upper_bound'].map((key) => block.numbers(key, {}, count)[index]);
  return lower <= upper
    ? [lower, upper]
    : block.refuse('upper_bound', `${upper} is below the lower bound`, 'Swap the two');
}

function priorOf({ block, index, count }: Wanted, lower: number): Prior {
  const positive = (key: string): number => block.numbers(key, { above: 0 }, count)[index];
  if (['uniform_log', 'lognormal'].includes(block.type) && lower <= 0)
    block.refuse('lower_bound', `a ${block.type} prior is only for positive values`, 'Give a bound above 0');
  switch (block.type) {
    case 'uniform_log':
      return { type: 'log_uniform' };
    case 'normal':
      return { type: 'normal', mean: positive('mu'), sd: positive('mu') * positive('cv') };
    case 'normal_by_stdev':
      return { type: 'normal', mean: block.numbers('mu', {}, count)[index], sd: positive('sigma') };
    case 'lognormal':
      return { type: 'lognormal', mean: positive('mu'), sigma: sigmaOfCv(positive('cv')) };
    default:
      return { type: 'uniform' };
  }
}
