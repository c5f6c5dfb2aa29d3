// The graph behind some vectors, in a form that the compiler may mark and rewrite.
import { Operation } from './format.js';
import type { Action } from './machine.js';
import type { Vector } from './vector.js';

const COPY: Action = { operation: Operation.Copy };
const NONE: readonly Node[] = [];

export class Node {
  readonly length: number;
  /** Of a step. A slice or a concatenation has none, and nor has a vector that is given. */
  action?: Action = undefined;
  operands: readonly Node[] = NONE;
  /** How often it was recorded as an operand or asked for as a result. */
  uses = 0;
  /** Bit i is set if the i-th result needs it. */
  neededBy = 0;
  /** The node within whose memory it lies, and how far in. */
  home: Node = this;
  offset = 0;
  /** Its index in the machine's memory, or −1 until it has one. */
  start = -1;
  /** Of a home: the last instruction that needs its memory. */
  lastUse = -1;

  constructor(
    readonly vector: Vector,
    readonly isGiven: boolean,
  ) {
    this.length = vector.length;
  }

  /** A node for a second copy of its values. */
  copy(): Node {
    const copy = new Node(this.vector, false);
    copy.action = COPY;
    copy.operands = [this];
    return copy;
  }
}

export interface Graph {
  /** In the order of `ancestry`. */
  readonly nodes: readonly Node[];
  readonly results: readonly Node[];
}

export function graphOf(roots: readonly Vector[], isGiven: (vector: Vector) => boolean): Graph {
  const nodes: Node[] = [];
  const use = ({ mark }: Vector): Node => {
    nodes[mark].uses++;
    return nodes[mark];
  };
  for (const vector of ancestry(roots, isGiven)) {
    const { origin } = vector;
    const node = new Node(vector, isGiven(vector));
    if (!node.isGiven) node.operands = origin.operands.map(use);
    if (!node.isGiven && origin.kind === 'step') node.action = origin;
    nodes.push(node);
  }
  return { nodes, results: roots.map(use) };
}

/**
 * The roots and all that they are computed from, operands first, as far back as the vectors that are given. Each is
 * marked with its index in this list.
 */
export function ancestry(roots: readonly Vector[], isGiven: (vector: Vector) => boolean): Vector[] {
  const found: Vector[] = [];
  const find = (vector: Vector): void => {
    if (vector.mark >= found.length || found[vector.mark] !== vector) vector.mark = found.push(vector) - 1;
  };
  roots.forEach(find);
  for (let index = 0; index < found.length; index++) {
    if (!isGiven(found[index])) found[index].origin.operands.forEach(find);
  }
  // Sorting numbers that hold both serial and index is several times quicker than comparing vectors.
  const { length } = found;
  const keys = new Float64Array(length);
  for (let index = 0; index < length; index++) keys[index] = found[index].serial * length + index;
  keys.sort();
  return found.map((_, rank) => {
    const vector = found[keys[rank] - Math.floor(keys[rank] / length) * length];
    vector.mark = rank;
    return vector;
  });
}
