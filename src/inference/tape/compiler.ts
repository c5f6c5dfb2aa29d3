// Turns recorded vectors into programs: it chooses their instructions, and where in memory each value lies.
import { fuse } from './fusion.js';
import { type Graph, type Node, graphOf } from './graph.js';
import type { Action, Machine, Program, Span } from './machine.js';
import { Stage, type Vector } from './vector.js';

type StepNode = Node & { readonly action: Action };

/** Values of `Node.neededBy` in a graph of two results. */
const [FIRST, SECOND] = [1, 2];
/** Later than any instruction, yet a small integer, which V8 need not box. */
const NEVER = 2 ** 30 - 1;

export class Compiler {
  /** Of constants, inputs and what has been prepared, all of which programs take as given. */
  private readonly starts = new Map<Vector, number>();

  constructor(private readonly machine: Machine) {}

  /** Where a constant or an input lies. */
  startOf(vector: Vector): number {
    let start = this.starts.get(vector);
    if (start === undefined) {
      const { origin, length } = vector;
      start = origin.kind === 'constant' ? this.machine.store(origin.values).start : this.machine.allocate(length);
      this.starts.set(vector, start);
    }
    return start;
  }

  /**
   * The programs of two vectors. The `preparation` does what depends on data alone, and every later program relies on
   * it. The `parts` must run in order, but may be left out: what both need, the rest of the first, and of the second.
   */
  compileBoth(first: Vector, second: Vector): { preparation: Program; parts: Program[]; results: Span[] } {
    const graph = graphOf([first, second], ({ stage, origin }) => stage !== Stage.Parameter || origin.kind === 'input');
    const prepared = graph.nodes.filter(({ vector }) => vector.stage === Stage.Data).map(({ vector }) => vector);
    const { program: preparation, results } = this.compile(prepared);
    prepared.forEach((vector, index) => this.starts.set(vector, results[index].start));

    const steps = stepsOf(graph, (result) => (result === 0 ? FIRST : SECOND));
    const parts = [FIRST | SECOND, FIRST, SECOND].map((needs) => steps.filter(({ neededBy }) => neededBy === needs));
    return { preparation, parts: this.assemble(graph, parts), results: graph.results.map(spanOf) };
  }

  /** One program for some vectors, and where it leaves them. */
  compile(vectors: readonly Vector[]): { program: Program; results: Span[] } {
    const graph = graphOf(vectors, (vector) => isSource(vector) || this.starts.has(vector));
    const [program] = this.assemble(graph, [stepsOf(graph, () => FIRST)]);
    return { program, results: graph.results.map(spanOf) };
  }

  /** Each value takes the memory that was last given up by one of its length, which is likely to be in the cache. */
  private assemble({ nodes, results }: Graph, parts: readonly StepNode[][]): Program[] {
    const { machine } = this;
    let count = 0;
    for (const steps of parts) for (const step of steps) markUse(step, count++);
    for (const { home } of results) home.lastUse = NEVER;
    for (const node of nodes) {
      if (!node.isGiven || !node.neededBy) continue;
      node.start = this.startOf(node.vector);
      node.lastUse = NEVER;
    }

    const free = new Map<number, number[]>();
    const settle = (node: Node): void => {
      const { home } = node;
      if (home.start < 0) home.start = free.get(home.length)?.pop() ?? machine.allocate(home.length);
      node.start = home.start + node.offset;
    };
    const release = ({ home }: Node): void => {
      if (home.lastUse !== count) return;
      home.lastUse = -1;
      if (!free.get(home.length)?.push(home.start)) free.set(home.length, [home.start]);
    };
    count = 0;
    return parts.map((steps) => {
      const program = machine.reserve(steps.length);
      for (let index = 0; index < steps.length; index++, count++) {
        const step = steps[index];
        settle(step);
        step.operands.forEach(settle);
        machine.write(program, index, step.action, step, step.operands);
        step.operands.forEach(release);
      }
      return program;
    });
  }
}

/** The steps that the results need, merged and in order, each with its home. */
function stepsOf({ nodes, results }: Graph, bitOf: (result: number) => number): StepNode[] {
  nodes.forEach(fuse);
  results.forEach((node, index) => (node.neededBy |= bitOf(index)));
  for (let index = nodes.length - 1; index >= 0; index--) {
    const { operands, neededBy } = nodes[index];
    for (let at = 0; at < operands.length; at++) operands[at].neededBy |= neededBy;
  }
  const placed: Node[] = [];
  for (const node of nodes) {
    if (node.isGiven || !node.neededBy) continue;
    const { origin } = node.vector;
    if (origin.kind === 'slice') lodge(node, node.operands[0], origin.offset);
    if (origin.kind === 'concat') lodgeParts(node, placed);
    placed.push(node);
  }
  placed.forEach(findOutermostHome);
  return placed.filter((node): node is StepNode => node.action !== undefined);
}

/** The parts of a concatenation are computed in their places within it. Those that lie elsewhere are copied there. */
function lodgeParts(whole: Node, copies: Node[]): void {
  let offset = 0;
  for (let part of whole.operands) {
    if (part.isGiven || part.home !== part) {
      copies.push((part = part.copy()));
      part.neededBy = whole.neededBy;
    }
    lodge(part, whole, offset);
    offset += part.length;
  }
}

function lodge(node: Node, home: Node, offset: number): void {
  node.home = home;
  node.offset = offset;
}

function findOutermostHome(node: Node): void {
  while (node.home.home !== node.home) lodge(node, node.home.home, node.offset + node.home.offset);
}

function markUse({ home, operands }: Node, instruction: number): void {
  home.lastUse = instruction;
  for (let index = 0; index < operands.length; index++) operands[index].home.lastUse = instruction;
}

function isSource({ origin }: Vector): boolean {
  return origin.kind === 'constant' || origin.kind === 'input';
}

function spanOf({ home, offset, length }: Node): Span {
  return { start: home.start + offset, length };
}
