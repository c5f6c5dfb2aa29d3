// From a curve in the options to one of the model, with a parameter for each value that is not given.
import { curveNamed, keysOf } from '../../../biology/selectivity.js';
import { tabulate } from '../../../statistics/vectors.js';
import { UnsuitableError } from '../../estimator.js';
import type { Ogive, Value } from '../description.js';
import type { Request } from './request.js';
import type { CurveOption } from './schema.js';
import type { Defaults, Given, OptionPath } from './values.js';

const ALPHA = { start: 1, lower: 0.01, upper: 20 };
/** A curve of length starts as if the commonest fish were this long, and is averaged over as many quantiles as in Casal2. */
const OF_LENGTH = { modalCm: 80, upper: 2000, quantiles: 5 };

interface Setting {
  /** Begins the names of its parameters. */
  readonly prefix: string;
  readonly path: OptionPath;
  readonly oldestAge: number;
  /** Whose commonest age gives the starting values. */
  readonly gear?: string;
  /** Whether its height is estimated along with its shape, unless it is given. */
  readonly isRelative?: boolean;
}

export function describeCurve(
  { parameters }: Request,
  { curve, length_based, ...own }: CurveOption,
  { prefix, path, oldestAge, gear, isRelative }: Setting,
): Ogive {
  const shape = curveNamed(curve);
  const { by_age: listed, alpha: height } = own;
  if (Array.isArray(listed)) {
    if (height !== undefined && typeof height !== 'number')
      throw new UnsuitableError('the height of a listed curve cannot be estimated', 'Give it as a number', [
        ...path,
        'alpha',
      ]);
    return { byAge: tabulate(oldestAge, (index) => (height ?? 1) * listed[Math.min(index, listed.length - 1)]) };
  }
  const defaultsOf = (key: string): Defaults => {
    const estimation = shape?.estimation[key];
    if (!estimation)
      throw new UnsuitableError(
        `the ${key} of the ${curve} curve${gear === undefined ? '' : ` of "${gear}"`} cannot be estimated`,
        'Give it as a number, or use a logistic curve',
        [...path, key],
      );
    const { lower, upper = oldestAge } = estimation;
    if ('start' in estimation) return { start: estimation.start, lower, upper };
    const { timesModalAge } = estimation;
    if (length_based) return { start: timesModalAge * OF_LENGTH.modalCm, lower, upper: OF_LENGTH.upper };
    return { start: gear === undefined ? (timesModalAge * oldestAge) / 3 : { gear, timesModalAge }, lower, upper };
  };
  const values = (shape ? keysOf(shape) : []).map((key): [string, Value] => {
    const wanted = (own[key] ?? 'estimated') as Given;
    return [
      key,
      typeof wanted === 'number'
        ? wanted
        : parameters.value(`${prefix}.${key}`, wanted, defaultsOf(key), [...path, key]),
    ];
  });
  const isHeightFree = isRelative && !shape?.hasOwnHeight && values.some(([, value]) => typeof value === 'string');
  const alpha = parameters.value(`${prefix}.alpha`, (height ?? (isHeightFree ? 'estimated' : 1)) as Given, ALPHA, [
    ...path,
    'alpha',
  ]);
  return {
    curve,
    values: { ...Object.fromEntries(values), alpha },
    ...(length_based === true && { quantiles: OF_LENGTH.quantiles }),
  };
}
