import { normal } from '../../random/normal.js';
import { fromFrame } from './frame.js';
import type { Move, Sampler, Start } from './sampler.js';

/** The step's log moves by the miss in acceptance over iteration^0.6, so that its changes die away. */
const TUNING_DECAY = 0.6;

/**
 * Random-walk Metropolis, as in Mormede et al. (2014): normal proposals with the shape of the inverse Hessian. Their
 * size starts at 2.38/√d and is tuned during the warm-up alone.
 */
export function warmUpMetropolis(start: Start, warmUp: number, targetAcceptance: number): Sampler {
  const { logDensity, frame, random } = start;
  let { position } = start;
  let current = logDensity(fromFrame(frame, position));
  let stepSize = 2.38 / Math.sqrt(position.length);

  function advance(): Move {
    const proposal = position.map((value) => value + stepSize * normal(random));
    const proposed = logDensity(fromFrame(frame, proposal));
    const acceptance = Math.min(1, Math.exp(proposed - current));
    if (random() < acceptance) [position, current] = [proposal, proposed];
    return { acceptance, steps: 1 };
  }

  for (let iteration = 1; iteration <= warmUp; iteration++) {
    const { acceptance } = advance();
    stepSize *= Math.exp((acceptance - targetAcceptance) / iteration ** TUNING_DECAY);
  }
  return { stepSize, advance, point: () => fromFrame(frame, position) };
}
