import { type Centres, kmBetween } from './centres.js';

/** Boxes, counted from 0, and how they lie. With none of the optional parts, they are a chain along the contour. */
export interface Network {
  /** NaN where not given. */
  readonly widthsKm: readonly number[];
  readonly neighbours: readonly (readonly number[])[];
  readonly layout?: 'chain' | 'cells';
  /** Present where distances are measured straight from centre to centre, and not along the links. */
  readonly centres?: Centres;
  /** The length of the link to each neighbour, where it is not the mean of the two widths. */
  readonly linksKm?: readonly (readonly number[])[];
  readonly bands?: DepthBands;
}

/** A chain whose every section of the contour is cut into depth bands. Each box is one band of one section. */
export interface DepthBands {
  readonly contour: Network;
  /** From the shallowest. */
  readonly names: readonly string[];
  /** By box. */
  readonly sectionOf: readonly number[];
  readonly bandOf: readonly number[];
}

export type Link = readonly [from: number, to: number];

/** Each link goes both ways. */
export function neighboursFrom(boxes: number, links: readonly Link[]): number[][] {
  const neighbours = Array.from({ length: boxes }, () => new Set<number>());
  for (const [a, b] of links) {
    neighbours[a].add(b);
    neighbours[b].add(a);
  }
  return neighbours.map((set) => [...set].sort((a, b) => a - b));
}

/** Each box borders the next, and each junction is one further link. */
export function chainOf(widthsKm: readonly number[], junctions: readonly Link[] = []): Network {
  const chain = widthsKm.slice(1).map((_, box): Link => [box, box + 1]);
  return { widthsKm, neighbours: neighboursFrom(widthsKm.length, [...chain, ...junctions]) };
}

/** All the bands from the shallowest, where each section lists only its own in that order. */
export function bandsInOrder(bySection: readonly (readonly string[])[]): string[] {
  const left = bySection.filter(({ length }) => length > 0);
  if (left.length === 0) return [];
  const [top] = left.find(([first]) => left.every((bands) => bands.indexOf(first) <= 0)) ?? left[0];
  return [top, ...bandsInOrder(left.map((bands) => bands.filter((band) => band !== top)))];
}

/** A box borders the bands above and below it, and its own band in the sections either side. */
export function bandedChainOf(bands: DepthBands): Network {
  const { contour, sectionOf, bandOf } = bands;
  const links = sectionOf.flatMap((section, box) =>
    sectionOf.flatMap((other, next): Link[] => {
      const borders =
        other === section
          ? next === box + 1
          : bandOf[next] === bandOf[box] && contour.neighbours[section].includes(other);
      return borders ? [[box, next]] : [];
    }),
  );
  return {
    widthsKm: sectionOf.map((section) => contour.widthsKm[section]),
    neighbours: neighboursFrom(sectionOf.length, links),
    bands,
  };
}

/** The boxes that a fish entering `box` from `from` may go on to. It turns back only at a dead end. */
export function onwardFrom({ neighbours }: Network, box: number, from: number): readonly number[] {
  return neighbours[box].length === 1 ? neighbours[box] : neighbours[box].filter((next) => next !== from);
}

/** The km from a box's centre to that of its neighbour. */
export function linkKm({ widthsKm, neighbours, linksKm }: Network, from: number, to: number): number {
  return linksKm?.[from][neighbours[from].indexOf(to)] ?? (widthsKm[from] + widthsKm[to]) / 2;
}

/**
 * The km from one box's centre to each other's: straight, or by the shortest way along the links (Bellman and Ford's
 * method), which is Infinity where there is none. The depth bands of a section are no distance apart.
 */
export function distancesFrom(network: Network, start: number): number[] {
  const { centres, bands, neighbours } = network;
  if (centres) return neighbours.map((_, box) => kmBetween(centres, start, box));
  if (bands) {
    const alongContour = distancesFrom(bands.contour, bands.sectionOf[start]);
    return bands.sectionOf.map((section) => alongContour[section]);
  }
  const km = neighbours.map((_, box) => (box === start ? 0 : Infinity));
  const waiting = [start];
  for (const box of waiting) {
    for (const next of neighbours[box]) {
      const through = km[box] + linkKm(network, box, next);
      if (!(through < km[next])) continue;
      km[next] = through;
      waiting.push(next);
    }
  }
  return km;
}

/** Whether the boxes have positions, widths or lengths of links enough to measure every distance. */
export function hasDistances(network: Network): boolean {
  const { centres, bands, neighbours } = network;
  if (bands) return hasDistances(bands.contour);
  return !!centres || neighbours.every((others, box) => others.every((other) => linkKm(network, box, other) >= 0));
}

/** Whether every box can be reached from every other along the links. */
export function isConnected({ neighbours }: Network): boolean {
  const reached = new Set([0]);
  for (const box of reached) for (const next of neighbours[box]) reached.add(next);
  return reached.size === neighbours.length;
}
