import type { Distance } from '../../habitat/distance.js';
import { type Network, onwardFrom } from '../../habitat/network.js';
import { categorical } from '../../random/categorical.js';
import { normal } from '../../random/normal.js';
import type { Random } from '../../random/philox.js';
import { distancesOf } from '../../scenario/movement-matrices.js';
import type { Scenario } from '../../scenario/scenario.js';

/** Where a fish in a box is a year later. */
export type Swimmer = (box: number, random: Random) => number;

/** A fish that draws more than this is as good as placed at random, and would take too long to follow. */
const LONGEST_KM = 1e7;

/** One fish's year, box by box, as Agnew et al. (2006) describe it. */
export function swim(network: Network, start: number, { meanlog, sdlog }: Distance, random: Random): number {
  const { widthsKm, neighbours } = network;
  let left = Math.exp(meanlog + sdlog * normal(random));
  if (left > LONGEST_KM) left = LONGEST_KM * (1 + random());
  let box = start;
  let choices = neighbours[box];
  while (left > widthsKm[box] / 2 && choices.length > 0) {
    const next = choices.length === 1 ? choices[0] : choices[Math.floor(random() * choices.length)];
    left -= (widthsKm[box] + widthsKm[next]) / 2;
    choices = onwardFrom(network, next, box);
    box = next;
  }
  return box;
}

/** For each age group. `meanlogs` are this year's, where movement follows depletion. */
export function swimmersOf({ movement, network }: Scenario, meanlogs?: readonly number[]): Swimmer[] {
  if (movement.model === 'matrix') return [(box, random) => categorical(random, movement.matrix[box])];
  return movement.ageGroups.map((_, group): Swimmer => {
    const distances = distancesOf(movement, group, meanlogs ?? movement.meanlogs);
    return (box, random) => swim(network, box, distances[box], random);
  });
}

export function swimFor(years: number, swimmer: Swimmer, start: number, random: Random): number {
  let box = start;
  for (let year = 0; year < years; year++) box = swimmer(box, random);
  return box;
}
