import { mean } from '../../statistics/vectors.js';

export type Brush = 'more' | 'less' | 'none' | 'only';

/** How many times a typical box's weight one stroke of `more` adds. */
const HELPING = 2;

/** The weights after one stroke over `boxes`. A stroke that would leave every box empty does nothing. */
export function painted(weights: readonly number[], boxes: ReadonlySet<number>, brush: Brush): readonly number[] {
  const typical = mean(weights.filter((weight) => weight > 0)) || 1;
  const after = weights.map((weight, box) => {
    if (!boxes.has(box)) return brush === 'only' ? 0 : weight;
    return { more: weight + HELPING * typical, less: weight / 2, none: 0, only: 1 }[brush];
  });
  return after.some((weight) => weight > 0) ? after : weights;
}
