export interface LengthBins {
  /** Ascending: one more than there are closed bins. */
  readonly edgesCm: readonly number[];
  /** Whether a last, open bin holds the fish longer than the last edge. */
  readonly plusGroup: boolean;
}

const MOST_BINS_BELOW = 10;

/** `bins`, with more before them that reach down to 0 and are about as wide as the first. */
export function binsFromZero({ edgesCm, plusGroup }: LengthBins): LengthBins {
  const [first, second] = edgesCm;
  const count = Math.min(MOST_BINS_BELOW, Math.ceil(first / (second - first)));
  return { edgesCm: [...Array.from({ length: count }, (_, index) => (first * index) / count), ...edgesCm], plusGroup };
}
