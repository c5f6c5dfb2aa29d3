// The priors of @estimate and @additional_prior blocks.
import type { AdditionalPrior, Prior, Value } from '../../estimate/integrated/description.js';
import { sigmaOfCv } from '../../random/normal.js';
import type { Block, Range } from '../syntax/block.js';
import { addressIn, stemOf } from './addresses.js';
import type { Translation } from './translation.js';

const MEANS = { k: 'mean', l: 'mean_of_logs', m: 'log_of_mean' } as const;

/** Of the element at `index` among the `count` that a block covers. `lower` is the least that it can be. */
export function priorOf(block: Block, lower: number, index = 0, count = 1): Prior {
  const read = (key: string, range: Range = {}): number => block.numbers(key, range, count)[index];
  const positive = (key: string): number => read(key, { above: 0 });
  if (['uniform_log', 'lognormal', 'normal_log'].includes(block.type) && lower <= 0)
    block.refuse('lower_bound', `a ${block.type} prior is only for positive values`, 'Give a bound above 0');
  switch (block.type) {
    case 'uniform_log':
      return { type: 'log_uniform' };
    case 'normal':
      return { type: 'normal', mean: positive('mu'), sd: positive('mu') * positive('cv') };
    case 'normal_by_stdev':
      return { type: 'normal', mean: read('mu'), sd: positive('sigma') };
    case 'lognormal':
      return { type: 'lognormal', mean: positive('mu'), sigma: sigmaOfCv(positive('cv')) };
    case 'normal_log':
      return {
        type: 'lognormal',
        mean: Math.exp(read('mu', { min: -300, max: 300 }) + positive('sigma') ** 2 / 2),
        sigma: positive('sigma'),
      };
    case 'students_t':
      return {
        type: 'students_t',
        mean: read('mu'),
        scale: positive('sigma'),
        df: block.has('df') ? positive('df') : 1,
      };
    case 'beta': {
      const [least, mean, most] = [read('a'), read('mu', { above: read('a') }), read('b', { above: read('mu') })];
      const size = ((mean - least) * (most - mean)) / positive('sigma') ** 2 - 1;
      if (size <= 0) block.refuse('sigma', 'no beta distribution on this range is so wide', 'Give a smaller one');
      const share = (mean - least) / (most - least);
      return { type: 'beta', lower: least, upper: most, shapes: [size * share, size * (1 - share)] };
    }
    default:
      return { type: 'uniform' };
  }
}

/** The additional priors on a nuisance q, which enter its closed form. */
export function priorsOfNuisance({ config }: Translation, catchability: Block): Block[] {
  return config
    .all('additional_prior', 'uniform_log', 'lognormal')
    .filter((prior) => config.attempt(() => addressIn(prior, 'parameter').stem) === stemOf(catchability, 'q'));
}

/** All the others. They are read last, when every number that they can name is known. */
export function readAdditionalPriors(translation: Translation): AdditionalPrior[] {
  const { config } = translation;
  const taken = config.all('catchability', 'nuisance').flatMap((block) => priorsOfNuisance(translation, block));
  const blocks = config.all('additional_prior').filter((block) => !taken.includes(block));
  return config.attemptEach(blocks, (block) => readAdditionalPrior(translation, block));
}

function readAdditionalPrior({ estimates }: Translation, block: Block): AdditionalPrior {
  const [name, values] = [block.label, estimates.valuesAt(block, 'parameter')];
  const multiplier = block.number('multiplier', { min: 0 }, 1);
  if (block.type === 'vector_average')
    return {
      name,
      values,
      form: MEANS[block.choice('method', ['k', 'l', 'm'])],
      multiplier,
      target: block.number('k'),
    };
  if (block.type === 'element_difference') {
    const others = estimates.valuesAt(block, 'second_parameter');
    if (others.length !== values.length)
      block.refuse('second_parameter', `it has ${others.length} elements`, `Name ${values.length}, as parameter does`);
    const gaps = values.map((value, at): Value =>
      estimates.formula('sum', value, estimates.formula('product', -1, others[at])),
    );
    return { name, values: gaps, form: 'smoothing', multiplier, order: 0, logScale: false };
  }
  if (block.type !== 'vector_smoothing') return { name, values, form: 'prior', prior: priorOf(block, 1) };
  const within = { min: 0, max: values.length, whole: true };
  const chosen = values.slice(
    (block.number('lower_bound', within, 0) || 1) - 1,
    block.number('upper_bound', within, 0) || undefined,
  );
  const order = block.number('r', { min: 0, whole: true }, 2);
  if (order >= chosen.length)
    block.refuse(
      'r',
      `${chosen.length} values have no differences of order ${order}`,
      'Give a lower order, or more values',
    );
  return { name, values: chosen, form: 'smoothing', multiplier, order, logScale: block.flag('log_scale', false) };
}
