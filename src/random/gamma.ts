import { normal } from './normal.js';
import type { Random } from './philox.js';

/** A gamma deviate of scale 1 (Marsaglia and Tsang 2000). A shape of 0 gives 0. */
export function gamma(random: Random, shape: number): number {
  if (shape < 1) return shape > 0 ? gamma(random, shape + 1) * random() ** (1 / shape) : 0;
  const d = shape - 1 / 3;
  for (;;) {
    const z = normal(random);
    const v = (1 + z / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random()) < z ** 2 / 2 + d - d * v + d * Math.log(v)) return d * v;
  }
}
