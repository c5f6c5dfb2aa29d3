// A year's movement as an exact box-to-box matrix.
//
// A fish starts at a centre and ends in whichever box its path has reached after D km (Agnew et al. 2006). So a path
// that enters a box at x km ends there with chance P(x < D ≤ x + width). All paths are followed at once, box by box.
import { Matrix } from 'ml-matrix';
import { shares, tabulate, zeros } from '../statistics/vectors.js';
import { type Distance, chanceBeyond } from './distance.js';
import { CHANCE, Frontier, KM, PATH_FIELDS, REACHING } from './frontier.js';
import { type Network, onwardFrom } from './network.js';

/** The chance of moving from one box (the row) to another in a year. */
export type Movement = readonly (readonly number[])[];

/** The most that any entry may gain or lose by spreading the last, longest journeys evenly. */
const TAIL_ERROR = 2e-5;
/** Paths on one link are merged when their lengths differ by less than this many log-scale standard deviations. */
const MERGE_WITHIN = 0.03;
/** A path that fewer fish follow than this is followed no further. */
const NEGLIGIBLE = 1e-13;
/** Journeys through more boxes than this are spread evenly, whatever remains. */
const MOST_STEPS = 200_000;

/** The network as one-way links, each named for the box that it enters. */
interface Links {
  readonly enters: readonly number[];
  readonly onward: readonly (readonly number[])[];
  readonly leaving: readonly (readonly number[])[];
  /** Where an endless journey ends: each link is equally likely, and a fish spends a box's width on it. */
  readonly mixed: readonly number[];
}

export function lognormalMovement(network: Network, distances: readonly Distance[]): Movement {
  if (distances.length === 1) return [[1]];
  const links = linksOf(network);
  const frontiers = [new Frontier(links.enters.length), new Frontier(links.enters.length)];
  return distances.map((distance, start) => destinations(network, links, frontiers, start, distance));
}

export function noMovement(boxes: number): Movement {
  return tabulate(boxes, (from) => tabulate(boxes, (to) => Number(from === to)));
}

/** Every fish is placed afresh each year, in proportion to `abundance`. */
export function mixedMovement(abundance: readonly number[]): Movement {
  const row = shares(abundance);
  return abundance.map(() => row);
}

export function movementOverYears(movement: Movement, years: number): Movement {
  let result = Matrix.eye(movement.length);
  let power = new Matrix(movement as number[][]);
  for (let left = years; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = result.mmul(power);
    if (left > 1) power = power.mmul(power);
  }
  return result.to2DArray().map(shares);
}

function linksOf(network: Network): Links {
  const pairs = network.neighbours.flatMap((neighbours, from) => neighbours.map((to) => ({ from, to })));
  const leaving = network.neighbours.map((): number[] => []);
  pairs.forEach(({ from }, link) => leaving[from].push(link));
  return {
    enters: pairs.map(({ to }) => to),
    onward: pairs.map(({ from, to }) => {
      const boxes = onwardFrom(network, to, from);
      return leaving[to].filter((link) => boxes.includes(pairs[link].to));
    }),
    leaving,
    mixed: shares(network.widthsKm.map((width, box) => width * network.neighbours[box].length)),
  };
}

function destinations(
  network: Network,
  links: Links,
  frontiers: readonly Frontier[],
  start: number,
  distance: Distance,
): number[] {
  const row = zeros(network.widthsKm.length);
  const edge = network.widthsKm[start] / 2;
  let swimming = chanceBeyond(distance, edge);
  row[start] = 1 - swimming;
  frontiers[0].clear();
  for (const link of links.leaving[start]) frontiers[0].add(link, 1 / links.leaving[start].length, edge, swimming, 0);

  let checkpoint = { swimming, row: [...row] };
  for (let step = 0; step < MOST_STEPS && swimming > TAIL_ERROR; step++) {
    swimming = crossOneBox(network, links, distance, frontiers[step % 2], frontiers[1 - (step % 2)], row);

    // Each time the tail has halved, see how unevenly that half landed: the rest will land no less evenly.
    if (swimming < checkpoint.swimming / 2) {
      const landed = shares(row.map((chance, box) => chance - checkpoint.row[box]));
      if (landed.every((share, box) => swimming * Math.abs(share - links.mixed[box]) < TAIL_ERROR)) break;
      checkpoint = { swimming, row: [...row] };
    }
  }
  return shares(row.map((chance, box) => chance + swimming * links.mixed[box]));
}

/** Takes every path across its box. Adds the fish that stop there to `row`, and gives the chance of swimming on. */
function crossOneBox(
  { widthsKm }: Network,
  links: Links,
  distance: Distance,
  frontier: Frontier,
  next: Frontier,
  row: number[],
): number {
  const tolerance = MERGE_WITHIN * Math.min(1, distance.sdlog) + 1e-12;
  let swimming = 0;
  next.clear();
  for (const link of frontier.links) {
    const paths = frontier.paths[link];
    const box = links.enters[link];
    const onward = links.onward[link];
    for (let path = 0; path < frontier.ends[link]; path += PATH_FIELDS) {
      const chance = paths[path + CHANCE];
      const farSide = paths[path + KM] + widthsKm[box];
      const reaching = Math.min(paths[path + REACHING], chanceBeyond(distance, farSide));
      row[box] += chance * (paths[path + REACHING] - reaching);
      swimming += chance * reaching;
      if (chance * reaching < NEGLIGIBLE) continue;
      for (const exit of onward) next.add(exit, chance / onward.length, farSide, reaching, tolerance * farSide);
    }
  }
  return swimming;
}
