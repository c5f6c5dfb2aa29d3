// A static population's catch, which depends on effort alone. Checking a scenario and simulating it both need it.
import { dot, sum } from '../statistics/vectors.js';
import type { Box, Fishery } from './scenario.js';

/** The same total effort, with each box's share multiplied by its weight. If no box is left, nobody fishes. */
export function reweighted(effort: readonly number[], weights: readonly number[]): number[] {
  const weighted = dot(effort, weights);
  const scale = weighted > 0 ? sum(effort) / weighted : 0;
  return effort.map((hooks, box) => hooks * weights[box] * scale);
}

/** A year's effort once it has followed the fish, before any random shifts. */
export function plannedEffort(
  boxes: readonly Box[],
  { effort, followsFish }: Fishery,
  year: number,
): readonly number[] {
  if (followsFish === 0) return effort[year];
  return reweighted(
    effort[year],
    boxes.map(({ cpue }) => cpue ** followsFish),
  );
}

/** Fish caught by box: effort × CPUE / mean weight (Agnew et al. 2006, equation 4), scaled to `tonnes` if given. */
export function staticCatch(boxes: readonly Box[], effort: readonly number[], tonnes?: number): number[] {
  let total = 0;
  for (let box = 0; box < boxes.length; box++) total += effort[box] * boxes[box].cpue;
  const scale = tonnes !== undefined && total > 0 ? tonnes / total : 1;
  return boxes.map(({ cpue, meanWeightTonnes }, box) => (scale * (effort[box] * cpue)) / meanWeightTonnes);
}
