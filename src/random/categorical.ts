import { sum } from '../statistics/vectors.js';
import type { Random } from './philox.js';

/** An index, chosen with chance in proportion to its weight. */
export function categorical(random: Random, weights: readonly number[]): number {
  let left = random() * sum(weights);
  for (let index = 0; index < weights.length; index++) {
    left -= weights[index];
    if (left < 0) return index;
  }
  return weights.findLastIndex((weight) => weight > 0);
}
