import { type Distance, distanceOf } from '../habitat/distance.js';
import { type Movement, lognormalMovement } from '../habitat/movement.js';
import type { Network } from '../habitat/network.js';
import type { LognormalMovement, Scenario } from './scenario.js';

/** Scenarios of one study often move alike, and a matrix takes far longer than a replicate. */
const recent = new Map<string, Movement>();
const MOST_ENTRIES_KEPT = 4_000_000;

export function movementOver(network: Network, distances: readonly Distance[]): Movement {
  const key = JSON.stringify([network, distances]);
  const matrix = recent.get(key) ?? lognormalMovement(network, distances);
  recent.delete(key);
  for (const oldest of recent.keys()) {
    if (recent.size * matrix.length ** 2 < MOST_ENTRIES_KEPT) break;
    recent.delete(oldest);
  }
  recent.set(key, matrix);
  return matrix;
}

export function distancesOf(
  { cvs, ageGroups }: LognormalMovement,
  group: number,
  meanlogs: readonly number[],
): Distance[] {
  return meanlogs.map((meanlog, box) => distanceOf(meanlog, cvs[box], ageGroups[group].multiplier));
}

/** Which of the movement's age groups holds fish of this age. */
export function ageGroupOf({ movement }: Scenario, age: number): number {
  return movement.model === 'matrix' ? 0 : movement.ageGroups.findLastIndex(({ fromAge }) => fromAge <= age);
}

/** A year's movement in the unfished state, for each age group. */
export function unfishedMovement({ movement, network }: Pick<Scenario, 'movement' | 'network'>): Movement[] {
  if (movement.model === 'matrix') return [movement.matrix];
  return movement.ageGroups.map((_, group) => movementOver(network, distancesOf(movement, group, movement.meanlogs)));
}
