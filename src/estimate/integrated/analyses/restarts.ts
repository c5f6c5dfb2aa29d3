// Fits from scattered starting values, to see whether a better minimum lies elsewhere.
import { normal } from '../../../random/normal.js';
import { type Random, randomAt } from '../../../random/philox.js';
import { clamp } from '../../../statistics/scalars.js';
import { tabulate } from '../../../statistics/vectors.js';
import { fitModel } from '../fit.js';
import type { Model } from '../model.js';
import { type Fit, SAME_OBJECTIVE } from '../verdict.js';
import type { RestartOptions } from './options.js';

/** Apart from the streams of the operating models, the samplers and the projections. */
const JITTER_STREAM = 0x6a69;

export interface Restart {
  readonly startObjective: number;
  readonly objective: number;
  /** Less that of the fit that was jittered. */
  readonly difference: number;
  readonly b0: number;
  readonly status: string;
  readonly outcome: 'same' | 'better' | 'worse' | 'not_converged';
}

/** Each restart, and the best of them if it improves on `fit`. */
export function restartFrom(model: Model, fit: Fit, options: RestartOptions): { restarts: Restart[]; better?: Fit } {
  const b0At = model.quantities([{ quantity: 'b0', year: null }]);
  let better: Fit | undefined;
  const restarts = tabulate(options.count, (index): Restart => {
    const start = jittered(model, fit.point, options.jitter, randomAt(options.seed, index, JITTER_STREAM));
    const again = fitModel(model, { start });
    const difference = again.value - fit.value;
    const outcome = again.verdict === 'not_converged' ? again.verdict : outcomeOf(difference);
    // A fit that did not converge gives way to one that did, even at the same objective.
    const improves = outcome === 'better' || (outcome === 'same' && fit.verdict === 'not_converged');
    if (improves && again.value < (better?.value ?? Infinity)) better = again;
    const [startObjective, [b0]] = [model.objective.value(start), b0At(again.point)];
    return { startObjective, objective: again.value, difference, b0, status: again.status, outcome };
  });
  return { restarts, better };
}

function outcomeOf(difference: number): Restart['outcome'] {
  if (Math.abs(difference) <= SAME_OBJECTIVE) return 'same';
  return difference > 0 ? 'worse' : 'better';
}

/**
 * A normal step of `jitter` in the log of each positive parameter. Any other moves by that times its size, or times 1
 * if it is smaller, but never by more than that share of its range. A step past a bound is reflected.
 */
function jittered({ parameters }: Model, point: readonly number[], jitter: number, random: Random): number[] {
  return point.map((coordinate, index) => {
    const [lower, upper] = [parameters.bounds.lower[index], parameters.bounds.upper[index]];
    const unit = parameters.list[index].scale === 'log' ? 1 : Math.max(1, Math.abs(coordinate));
    const moved = coordinate + jitter * Math.min(unit, upper - lower) * normal(random);
    const reflected = moved < lower ? 2 * lower - moved : moved > upper ? 2 * upper - moved : moved;
    return clamp(reflected, lower, upper);
  });
}
