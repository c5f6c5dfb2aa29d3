import type { BoxObservations, Observations } from '../../observations/observations.js';

const SOURCE = Symbol('the source of the observations by box');

/** One getter serves all replicates, which keeps their objects of one shape, and so quick to read. */
const BOXES = {
  enumerable: true,
  get(this: { [SOURCE]: () => BoxObservations }) {
    return this[SOURCE]();
  },
};

/**
 * Adds `boxes` to the observations. Most estimators never read them, so they are worked out when first read, which may
 * be after the tally has been written over.
 */
export function withBoxes(observations: Omit<Observations, 'boxes'>, observe: () => BoxObservations): Observations {
  let boxes: BoxObservations | undefined;
  Object.defineProperty(observations, SOURCE, { value: () => (boxes ??= observe()) });
  return Object.defineProperty(observations, 'boxes', BOXES);
}
