// The graph behind some vectors, in a form that the compiler may mark and rewrite.
import { Operation } from './format.js';
import type { Action } from './machine.js';
import type { Vector } from './vector.js';

const COPY: Action = { operation: Operation.Copy };

export class Node {
  readonly length: number;
  /** Of a step. A slice or a concatenation has none, and nor has a vector that is given. */
  action?: Action = undefined;
  operands: readonly Node[] = [];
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
  /** The results and all that they are computed from, operands first, as far back as the vectors that are given. */
  readonly nodes: readonly Node[];
  readonly results: readonly Node[];
}

export function graphOf(vectors: readonly Vector[], isGiven: (vector: Vector) => boolean): Graph {
  const nodes: Node[] = [];
  const known = new Map<Vector, Node>();
  const use = (vector: Vector): Node => {
    let node = known.get(vector);
    if (!node) {
      known.set(vector, (node = new Node(vector, isGiven(vector))));
      nodes.push(node);
    }
    node.uses++;
    return node;
  };
  const results = vectors.map(use);
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index];
    if (node.isGiven) continue;
    const { origin } = node.vector;
    node.operands = origin.operands.map(use);
    if (origin.kind === 'step') node.action = origin;
  }
  return { nodes: nodes.sort((a, b) => a.vector.serial - b.vector.serial), results };
}
