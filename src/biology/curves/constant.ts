import { defineCurve } from './curve.js';

/** The same at every age. */
export const flat = defineCurve('constant', {}, { at: (ages) => ages.times(0).plus(1), estimation: {} });
