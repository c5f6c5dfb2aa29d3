/** Boxes along the contour, counted from 0. */
export interface Network {
  readonly widthsKm: readonly number[];
  readonly neighbours: readonly (readonly number[])[];
}

/** Each box borders the next, and each junction is one further link. */
export function chainOf(widthsKm: readonly number[], junctions: readonly (readonly [number, number])[] = []): Network {
  const neighbours = widthsKm.map(() => new Set<number>());
  const chain = widthsKm.slice(1).map((_, box) => [box, box + 1]);
  for (const [a, b] of [...chain, ...junctions]) {
    neighbours[a].add(b);
    neighbours[b].add(a);
  }
  return { widthsKm, neighbours: neighbours.map((set) => [...set].sort((a, b) => a - b)) };
}

/** The boxes that a fish entering `box` from `from` may go on to. It turns back only at a dead end. */
export function onwardFrom({ neighbours }: Network, box: number, from: number): readonly number[] {
  return neighbours[box].length === 1 ? neighbours[box] : neighbours[box].filter((next) => next !== from);
}

/** The km from a box's centre to that of its neighbour. */
export function linkKm({ widthsKm }: Network, from: number, to: number): number {
  return (widthsKm[from] + widthsKm[to]) / 2;
}

/** The shortest way along the contour from one box's centre to each other's, in km (Bellman and Ford's method). */
export function distancesFrom(network: Network, start: number): number[] {
  const km = network.widthsKm.map((_, box) => (box === start ? 0 : Infinity));
  const waiting = [start];
  for (const box of waiting) {
    for (const next of network.neighbours[box]) {
      const through = km[box] + linkKm(network, box, next);
      if (through >= km[next]) continue;
      km[next] = through;
      waiting.push(next);
    }
  }
  return km;
}
