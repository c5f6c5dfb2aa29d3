import type { Distance } from '../../habitat/distance.js';
import { boxAt, distancesOf } from '../../habitat/movement-rule.js';
import { type Network, distancesFrom, onwardFrom } from '../../habitat/network.js';
import { categorical } from '../../random/categorical.js';
import { normal } from '../../random/normal.js';
import type { Random } from '../../random/philox.js';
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

/** For each of the movement's rules. `meanlogs` are this year's, where movement follows depletion. */
export function swimmersOf({ movement, network }: Scenario, meanlogs?: readonly number[]): Swimmer[] {
  return movement.rules.map((rule): Swimmer => {
    if (rule.model === 'matrix') return (box, random) => categorical(random, rule.matrix[box]);
    if (rule.model === 'preference') {
      const appeal: number[][] = [];
      const appealFrom = (box: number): number[] =>
        distancesFrom(network, box).map((km, to) => Math.exp(-km / rule.distanceKm) * rule.attraction[to]);
      return (box, random) => {
        const to = categorical(random, (appeal[box] ??= appealFrom(box)));
        return to < 0 ? box : to;
      };
    }
    const [{ bands }, distances] = [network, distancesOf({ ...rule, meanlogs: meanlogs ?? rule.meanlogs })];
    if (!bands) return (box, random) => swim(network, box, distances[box], random);
    return (box, random) => {
      const section = swim(bands.contour, bands.sectionOf[box], distances[box], random);
      const same = boxAt(bands, section, bands.bandOf[box]);
      if (same !== undefined && random() >= (rule.betweenBands?.chance ?? 0)) return same;
      const there = bands.sectionOf.map((each) => Number(each === section));
      const chosen = categorical(
        random,
        there.map((isThere, to) => isThere * (rule.betweenBands?.attraction[to] ?? 1)),
      );
      return chosen < 0 ? categorical(random, there) : chosen;
    };
  });
}

export function swimFor(years: number, swimmer: Swimmer, start: number, random: Random): number {
  let box = start;
  for (let year = 0; year < years; year++) box = swimmer(box, random);
  return box;
}
