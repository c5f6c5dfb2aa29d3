import { type Visit, fromFrame, refitFrame, visitor } from './frame.js';
import type { Sampler, Start } from './sampler.js';
import { StepSizeTuner } from './step-size.js';
import { nutsTransition } from './trajectory.js';

/** Shares of the warm-up. The metric is refitted after each window but the first and the last. */
const WINDOWS = [0.05, 0.1, 0.2, 0.45, 0.2];
const FEWEST_DRAWS_TO_REFIT = 20;
/** A trajectory has at most 2^10 steps. */
const MAX_DEPTH = 10;

/** NUTS with a dense metric, which begins as that of `start.frame` and is refitted during the warm-up. */
export function warmUpNuts(start: Start, warmUp: number, targetAcceptance: number): Sampler {
  const { logDensity, random } = start;
  let { frame } = start;
  let visit = visitor(logDensity, frame);
  let current = visit(start.position);
  let stepSize = start.position.length ** -0.25;

  WINDOWS.forEach((share, window) => {
    const tuner = new StepSizeTuner(stepSize, targetAcceptance);
    const visits: Visit[] = [];
    while (visits.length < Math.round(share * warmUp)) {
      const { next, acceptance } = nutsTransition(visit, current, tuner.step, MAX_DEPTH, random);
      tuner.update(acceptance);
      visits.push((current = next));
    }
    stepSize = tuner.settled;
    if (window === 0 || window === WINDOWS.length - 1 || visits.length < FEWEST_DRAWS_TO_REFIT) return;
    frame = refitFrame(frame, visits);
    visit = visitor(logDensity, frame);
    current = visit(new Float64Array(frame.centre.length));
  });

  return {
    stepSize,
    point: () => fromFrame(frame, current.position),
    advance() {
      const transition = nutsTransition(visit, current, stepSize, MAX_DEPTH, random);
      current = transition.next;
      return transition;
    },
  };
}
