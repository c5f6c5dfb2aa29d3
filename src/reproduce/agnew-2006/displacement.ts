// How far tags are found from where they were released, for Figure 4a.
import { movementOverYears } from '../../habitat/movement.js';
import { distancesFrom } from '../../habitat/network.js';
import type { Scenario } from '../../scenario/scenario.js';
import { unfishedMovement } from '../../scenario/unfished.js';
import { zeros } from '../../statistics/vectors.js';

/**
 * Of tags released evenly and found `years` later, the share in each class of km a year between the two boxes.
 * A class starts at its edge, and the last has no end.
 */
export function speedShares(scenario: Scenario, years: number, edges: readonly number[]): number[] {
  const movement = movementOverYears(unfishedMovement(scenario)[0], years);
  const shares = zeros(edges.length);
  movement.forEach((chances, from) => {
    distancesFrom(scenario.network, from).forEach((km, to) => {
      shares[edges.findLastIndex((edge) => edge <= km / years)] += chances[to] / movement.length;
    });
  });
  return shares;
}
