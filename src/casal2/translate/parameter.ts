// From an element of an @estimate block to a parameter of the model.
import type { Parameter, Prior, Transformation } from '../../estimate/integrated/description.js';
import { restored } from '../../estimate/integrated/model/transformations.js';
import { clamp } from '../../statistics/scalars.js';
import type { Block, Range } from '../syntax/block.js';
import { priorOf } from './priors.js';

/** An element of an @estimate block, which may cover a whole vector. */
export interface Wanted {
  readonly block: Block;
  readonly name: string;
  readonly index: number;
  readonly count: number;
}

/** The bounds of a transformed value are held within these, where the value itself can still be told from its limits. */
const REACH = { log: [-700, 700], logistic: [-25, 25], inverse: [1e-100, Infinity], sqrt: [1e-50, Infinity] };

export function boundsOf({ block, index, count }: Wanted): [number, number] {
  const [lower, upper] = ['lower_bound', 'upper_bound'].map((key) => block.numbers(key, {}, count)[index]);
  return lower <= upper
    ? [lower, upper]
    : block.refuse('upper_bound', `${upper} is below the lower bound`, 'Swap the two');
}

export function transformationOf(block: Block): Transformation {
  const type = block.choice('type', ['log', 'inverse', 'sqrt', 'logistic']);
  if (type !== 'logistic') return { type };
  const lower = block.number('lower_bound');
  return { type, lower, upper: block.number('upper_bound', { above: lower }) };
}

/** `range` is what the model can compute with. Under the transformation `by`, the parameter is still the value itself. */
export function parameterOf(wanted: Wanted, name: string, start: number, range: Range, by?: Block): Parameter {
  const { block, index, count } = wanted;
  const [written, transformation] = [boundsOf(wanted), by && transformationOf(by)];
  const [lower, upper] = transformation
    ? written
        .map((bound) =>
          restored(transformation, clamp(bound, REACH[transformation.type][0], REACH[transformation.type][1])),
        )
        .sort((a, b) => a - b)
    : written;
  const least = range.min ?? range.above ?? -Infinity;
  if (lower < least) block.refuse('lower_bound', `${name} cannot be as low as ${lower}`, `Give a bound above ${least}`);
  if (lower === upper && (start !== lower || lower === range.above))
    block.refuse('lower_bound', `the bounds fix ${name} at ${lower}, but its block gives ${start}`, 'Make them agree');
  const priorOfValue = by?.flag('prior_applies_to_restored_parameters', false) ?? false;
  // As in Casal2, a parameter that its bounds fix has no prior.
  const prior: Prior =
    lower === upper ? { type: 'uniform' } : priorOf(block, priorOfValue ? lower : written[0], index, count);
  // B0 is fitted and profiled on the log scale, so it needs a floor above 0.
  const floor = lower === 0 && /\.[br]0$/.test(name) ? 1e-9 * start : lower;
  const heldInMcmc = block.flag('mcmc_fixed', false);
  const parameter = {
    name,
    start,
    lower: floor,
    upper,
    scale: floor > 0 ? 'log' : 'linear',
    prior,
    heldInMcmc,
  } as const;
  if (!transformation) return parameter;
  return transformation.type === 'log' && !priorOfValue
    ? { ...parameter, priorOf: 'log' }
    : { ...parameter, transformation: { ...transformation, priorOfValue } };
}
