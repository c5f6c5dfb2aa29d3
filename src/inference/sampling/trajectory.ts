// One transition of the No-U-Turn sampler (Hoffman and Gelman 2014), in its multinomial form (Betancourt 2017).
import { normal } from '../../random/normal.js';
import type { Random } from '../../random/philox.js';
import { dot } from '../../statistics/vectors.js';
import type { Visit } from './frame.js';
import type { Move } from './sampler.js';

/** An error in the energy beyond which the integrator is taken to have left the true path. */
const DIVERGENCE = 1000;

interface State extends Visit {
  readonly momentum: Float64Array;
}

/** Consecutive states, in the order in which they were reached. */
interface Stretch {
  readonly first: State;
  readonly last: State;
  /** One of the states, drawn in proportion to its weight e^−energy. */
  readonly chosen: State;
  readonly logWeight: number;
  readonly totalMomentum: Float64Array;
}

/** Its acceptance is the mean, over the new states, of the chance that a Metropolis step would accept each. */
interface Transition extends Move {
  readonly next: Visit;
}

export function nutsTransition(
  visit: (position: Float64Array) => Visit,
  from: Visit,
  stepSize: number,
  maxDepth: number,
  random: Random,
): Transition {
  const start = { ...from, momentum: from.position.map(() => normal(random)) };
  const startEnergy = energy(start);
  let [steps, totalAcceptance, diverged] = [0, 0, false];

  /** The 2^depth states after `edge`, or nothing if they diverge or turn back among themselves. */
  function extend(edge: State, step: number, depth: number): Stretch | undefined {
    if (depth === 0) {
      const state = leapfrog(visit, edge, step);
      const logWeight = startEnergy - energy(state);
      steps++;
      diverged = !(logWeight > -DIVERGENCE);
      if (diverged) return undefined;
      totalAcceptance += Math.min(1, Math.exp(logWeight));
      return single(state, logWeight);
    }
    const near = extend(edge, step, depth - 1);
    const far = near && extend(near.last, step, depth - 1);
    if (!near || !far || turnsBack(near, far)) return undefined;
    return join(near, far, random() < 1 / (1 + Math.exp(near.logWeight - far.logWeight)));
  }

  const end = ({ chosen }: Stretch, ending: Transition['ending']): Transition => ({
    next: chosen,
    acceptance: totalAcceptance / steps,
    steps,
    ending,
  });

  let path = single(start, 0);
  let step = stepSize;
  for (let depth = 0; depth < maxDepth; depth++) {
    if (random() < 0.5) [path, step] = [{ ...path, first: path.last, last: path.first }, -step];
    const added = extend(path.last, step, depth);
    if (!added) return end(path, diverged ? 'diverged' : 'turned');
    const turned = turnsBack(path, added);
    // Favouring the new half moves the chain further, and still leaves the distribution unchanged.
    path = join(path, added, random() < Math.exp(added.logWeight - path.logWeight));
    if (turned) return end(path, 'turned');
  }
  return end(path, 'too_deep');
}

function leapfrog(visit: (position: Float64Array) => Visit, from: State, step: number): State {
  const halfway = plus(from.momentum, from.gradient, step / 2);
  const { position, gradient, logDensity } = visit(plus(from.position, halfway, step));
  return { position, gradient, logDensity, momentum: plus(halfway, gradient, step / 2) };
}

function energy({ momentum, logDensity }: State): number {
  return dot(momentum, momentum) / 2 - logDensity;
}

function single(state: State, logWeight: number): Stretch {
  return { first: state, last: state, chosen: state, logWeight, totalMomentum: state.momentum };
}

function join(near: Stretch, far: Stretch, chooseFar: boolean): Stretch {
  const larger = Math.max(near.logWeight, far.logWeight);
  return {
    first: near.first,
    last: far.last,
    chosen: chooseFar ? far.chosen : near.chosen,
    logWeight: larger + Math.log1p(Math.exp(-Math.abs(near.logWeight - far.logWeight))),
    totalMomentum: plus(near.totalMomentum, far.totalMomentum),
  };
}

/** Tests the whole, and each half with one state of the other, since a full orbit looks straight from its ends. */
function turnsBack(near: Stretch, far: Stretch): boolean {
  const turns = (first: State, last: State, totalMomentum: Float64Array): boolean =>
    dot(first.momentum, totalMomentum) <= 0 || dot(last.momentum, totalMomentum) <= 0;
  return (
    turns(near.first, far.last, plus(near.totalMomentum, far.totalMomentum)) ||
    turns(near.first, far.first, plus(near.totalMomentum, far.first.momentum)) ||
    turns(near.last, far.last, plus(far.totalMomentum, near.last.momentum))
  );
}

function plus(vector: Float64Array, other: Float64Array, multiple = 1): Float64Array {
  const total = new Float64Array(vector.length);
  for (let index = 0; index < total.length; index++) total[index] = vector[index] + multiple * other[index];
  return total;
}
