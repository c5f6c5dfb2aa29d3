import { normal } from '../../random/normal.js';
import { type Random, randomAt } from '../../random/philox.js';
import { type LogDensity, type Posterior, withoutBounds } from './density.js';
import { type Frame, fromFrame } from './frame.js';
import { warmUpMetropolis } from './metropolis.js';
import { warmUpNuts } from './nuts.js';

/** Far from the streams of the operating models. */
const STREAM = 0x4d43;
const SAMPLERS = { nuts: warmUpNuts, metropolis: warmUpMetropolis };
const START_ATTEMPTS = 20;

export interface ChainSettings {
  readonly sampler: keyof typeof SAMPLERS;
  readonly seed: number;
  /** Iterations of tuning, none of which is kept. */
  readonly warmUp: number;
  /** Draws kept, one every `thin` iterations. */
  readonly draws: number;
  readonly thin: number;
  readonly targetAcceptance: number;
}

/** The counts are over the iterations after the warm-up. */
export interface Chain {
  readonly draws: readonly Float64Array[];
  readonly stepSize: number;
  readonly acceptance: number;
  readonly evaluations: number;
  readonly divergences: number;
  /** Trajectories cut short before they turned. */
  readonly depthLimitHits: number;
}

/** A chain that depends on its arguments alone. `frame` comes from `laplaceFrame`. */
export function runChain(posterior: Posterior, frame: Frame, settings: ChainSettings, chain: number): Chain {
  const { logDensity, toBounded } = withoutBounds(posterior);
  const random = randomAt(settings.seed, chain, STREAM);
  const start = { logDensity, frame, random, position: startingPosition(logDensity, frame, random) };
  const sampler = SAMPLERS[settings.sampler](start, settings.warmUp, settings.targetAcceptance);

  const iterations = settings.draws * settings.thin;
  const draws: Float64Array[] = [];
  const totals = { acceptance: 0, evaluations: 0, divergences: 0, depthLimitHits: 0 };
  for (let iteration = 1; iteration <= iterations; iteration++) {
    const { acceptance, steps, ending } = sampler.advance();
    totals.acceptance += acceptance / iterations;
    totals.evaluations += steps;
    totals.divergences += Number(ending === 'diverged');
    totals.depthLimitHits += Number(ending === 'too_deep');
    if (iteration % settings.thin === 0) draws.push(toBounded(sampler.point()));
  }
  return { draws, stepSize: sampler.stepSize, ...totals };
}

/** A draw from the approximation, pulled toward its centre while the density there is far below what it predicts. */
function startingPosition(logDensity: LogDensity, frame: Frame, random: Random): Float64Array {
  const lowest = logDensity(frame.centre) - 10 * (frame.centre.length + 1);
  let position = Float64Array.from(frame.centre, () => normal(random));
  for (let attempt = 0; attempt < START_ATTEMPTS; attempt++) {
    if (logDensity(fromFrame(frame, position)) > lowest) return position;
    position = position.map((value) => value / 2);
  }
  return position.fill(0);
}
