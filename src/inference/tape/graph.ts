// Questions about the graph of vectors that a tape is compiled from.
import { Operation } from './format.js';
import type { Vector } from './vector.js';

/** The vectors and all that they are computed from, operands first. */
export function ancestry(roots: readonly Vector[]): Vector[] {
  const found = new Set(roots);
  for (const vector of found) for (const operand of vector.origin.operands) found.add(operand);
  return [...found].sort((a, b) => a.serial - b.serial);
}

/** Gives each vector its place in one block. The parts of a concatenation lie inside it, unless they lie in another. */
export function arrange(vectors: readonly Vector[]): { offsets: Map<Vector, number>; length: number } {
  const homes = new Map<Vector, { whole: Vector; offset: number }>();
  for (const whole of vectors.filter(({ origin }) => origin.kind === 'concat')) {
    let offset = 0;
    for (const part of whole.origin.operands) {
      if (!homes.has(part)) homes.set(part, { whole, offset });
      offset += part.length;
    }
  }
  const offsets = new Map<Vector, number>();
  let length = 0;
  const offsetOf = (vector: Vector): number => {
    let offset = offsets.get(vector);
    if (offset === undefined) {
      const home = homes.get(vector);
      offset = home ? offsetOf(home.whole) + home.offset : length;
      if (!home) length += vector.length + (vector.length % 2);
      offsets.set(vector, offset);
    }
    return offset;
  };
  for (const vector of vectors) if (vector.origin.kind !== 'slice') offsetOf(vector);
  return { offsets, length };
}

const ADDITIONS = [Operation.Add, Operation.Subtract, Operation.Sum];
/** The backward pass of each of these reads nothing that its forward pass wrote. */
const LAST_STEPS = [...ADDITIONS, Operation.WeightedLog, Operation.WeightedLogRest];

/** Leaves out the last logarithms and sums of an objective, which its value needs but its gradient does not. */
export function neededForGradient(vectors: readonly Vector[]): Vector[] {
  const needed = new Set<Vector>();
  for (const vector of vectors.toReversed()) {
    const { origin } = vector;
    const operation = origin.kind === 'step' ? origin.operation : Operation.Add;
    if (!LAST_STEPS.includes(operation)) needed.add(vector);
    if (needed.has(vector) || !ADDITIONS.includes(operation))
      for (const operand of origin.operands) needed.add(operand);
  }
  return vectors.filter((vector) => needed.has(vector));
}
