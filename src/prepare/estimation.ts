// What the analyses share: estimates with errors, and maximum likelihood.
import { type Derived, deltaMethod } from '../inference/delta-method.js';
import { minimise } from '../inference/minimise.js';
import type { Bounds } from '../inference/objective.js';
import { Tape } from '../inference/tape/tape.js';
import { type Vector, parameters } from '../inference/tape/vector.js';
import { InputError } from '../input/errors.js';
import { sumOver } from '../statistics/vectors.js';

/** An estimate and its standard error, which is NaN where the data give none. */
export type Figure = Derived;

/** Records from which the analysis cannot be made. The caller adds the file, if there is one. */
export function insufficient(message: string, remedy: string): never {
  throw new InputError({ message, remedy });
}

interface Likelihood {
  readonly converged: boolean;
  readonly negativeLog: number;
  /** Functions of the parameters, with errors by the delta method. */
  figures(of: (point: readonly number[]) => number[]): Figure[];
}

/** The optimiser's limits suit about this many records, so a larger sample's likelihood is scaled down to it. */
const TYPICAL_RECORDS = 1000;

export function maximiseLikelihood(
  negativeLog: (point: Vector) => Vector,
  start: readonly number[],
  records: number,
  bounds?: Partial<Bounds>,
): Likelihood {
  const scale = Math.max(1, records / TYPICAL_RECORDS);
  const point = parameters(start.length);
  const fit = minimise(new Tape(point, negativeLog(point).over(scale)), start, bounds);
  return {
    converged: fit.verdict === 'converged',
    negativeLog: fit.value * scale,
    // A parameter that a bound holds has no error of the usual kind.
    figures: (of) => deltaMethod(fit, of).map(({ estimate, se }) => ({ estimate, se: se / Math.sqrt(scale) || NaN })),
  };
}

/** Σ top / Σ bottom, with the error of a ratio estimator over independent items. */
export function ratioOf<Item>(
  items: readonly Item[],
  top: (item: Item) => number,
  bottom: (item: Item) => number,
): Figure {
  const total = sumOver(items, bottom);
  const estimate = sumOver(items, top) / total;
  const squares = sumOver(items, (item) => (top(item) - estimate * bottom(item)) ** 2);
  return { estimate, se: items.length > 1 ? Math.sqrt((squares * items.length) / (items.length - 1)) / total : NaN };
}
