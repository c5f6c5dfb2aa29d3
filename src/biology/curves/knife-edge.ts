import { nonNegative } from '../../input/fields.js';
import { defineCurve } from './curve.js';

/** 0 below an age and 1 from it on. A step has no gradient, so the age cannot be estimated. */
export const knifeEdge = defineCurve(
  'knife_edge',
  { age: nonNegative },
  { at: (ages, { age }) => ages.isAtLeast(age), estimation: {} },
);
