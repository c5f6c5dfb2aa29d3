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
