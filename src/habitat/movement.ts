// A year's movement as an exact box-to-box matrix.
//
// A fish starts at a centre and ends in whichever box its path has reached after D km (Agnew et al. 2006). So a path
// that enters a box at x km ends there with chance P(x < D ≤ x + width). All paths are followed at once, box by box.
import { Matrix } from 'ml-matrix';
import { shares, sum, tabulate, zeros } from '../statistics/vectors.js';
import { type Distance, chanceBeyond } from './distance.js';
import { type Network, onwardFrom } from './network.js';

/** The chance of moving from one box (the row) to another in a year. */
export type Movement = readonly (readonly number[])[];

/** The most that any entry may gain or lose by spreading the last, longest journeys evenly. */
const TAIL_ERROR = 2e-5;
/** Paths on one link are merged when their lengths differ by less than this many log-scale standard deviations. */
const MERGE_WITHIN = 0.03;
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

/** For each link, the paths now entering by it, as pairs of a chance and the km swum so far. */
type Frontier = Map<number, number[]>;

export function lognormalMovement(network: Network, distances: readonly Distance[]): Movement {
  if (distances.length === 1) return [[1]];
  const links = linksOf(network);
  return distances.map((distance, start) => destinations(network, links, start, distance));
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

function destinations({ widthsKm }: Network, links: Links, start: number, distance: Distance): number[] {
  const row = zeros(widthsKm.length);
  const tolerance = MERGE_WITHIN * Math.min(1, distance.sdlog) + 1e-12;
  let frontier: Frontier = new Map();
  branch(frontier, links.leaving[start], 1, widthsKm[start] / 2, tolerance);
  let swimming = chanceBeyond(distance, widthsKm[start] / 2);
  row[start] = 1 - swimming;

  let checkpoint = { swimming, row: [...row] };
  for (let step = 0; step < MOST_STEPS && swimming > TAIL_ERROR; step++) {
    const next: Frontier = new Map();
    for (const [link, paths] of frontier) {
      const box = links.enters[link];
      for (let path = 0; path < paths.length; path += 2) {
        const chance = paths[path];
        const farSide = paths[path + 1] + widthsKm[box];
        const stopping = chance * (chanceBeyond(distance, paths[path + 1]) - chanceBeyond(distance, farSide));
        row[box] += stopping;
        swimming -= stopping;
        branch(next, links.onward[link], chance, farSide, tolerance);
      }
    }
    frontier = next;

    // Each time the tail has halved, see how unevenly that half landed: the rest will land no less evenly.
    if (swimming < checkpoint.swimming / 2) {
      const landed = shares(row.map((chance, box) => chance - checkpoint.row[box]));
      if (landed.every((share, box) => swimming * Math.abs(share - links.mixed[box]) < TAIL_ERROR)) break;
      checkpoint = { swimming, row: [...row] };
    }
  }
  const rest = Math.max(0, 1 - sum(row));
  return shares(row.map((chance, box) => chance + rest * links.mixed[box]));
}

/** Shares a path equally among `onward` links. Merging it into one of nearly its length keeps their mean length. */
function branch(frontier: Frontier, onward: readonly number[], chance: number, km: number, tolerance: number): void {
  const share = chance / onward.length;
  if (share < 1e-15) return;
  for (const link of onward) {
    let paths = frontier.get(link);
    if (!paths) frontier.set(link, (paths = []));
    let path = 0;
    while (path < paths.length && Math.abs(paths[path + 1] - km) > tolerance * km) path += 2;
    if (path === paths.length) {
      paths.push(share, km);
    } else {
      paths[path] += share;
      paths[path + 1] += (km - paths[path + 1]) * (share / paths[path]);
    }
  }
}
