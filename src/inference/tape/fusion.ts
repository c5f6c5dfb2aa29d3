// Merges steps, so that a tape has fewer instructions and makes fewer passes over memory.
import { Operation } from './format.js';
import type { Node } from './graph.js';
import { NOTHING, ONE } from './vector.js';

/** Lets a node take over the work of an operand, where it can. Its operands must have had their turn. */
export function fuse(node: Node): void {
  const operation = node.action?.operation;
  const a = node.operands[0];
  if (operation === Operation.MultiplyAdd) {
    fuseMultiplyAdd(node);
  } else if (operation === Operation.ShiftOn && isSpare(a) && is(a, Operation.MultiplyAdd)) {
    node.action = { operation, settings: a.action?.settings, blockLength: node.action?.blockLength };
    node.operands = a.operands;
  } else if (operation === Operation.Sum && isSpare(a) && is(a, Operation.MultiplyAdd) && isProduct(a)) {
    const other = a.operands[1];
    if (other.vector !== ONE && other.length !== a.length) return;
    node.action = { operation: other.vector === ONE ? Operation.Sum : Operation.Dot, settings: a.action?.settings };
    node.operands = a.operands;
  }
}

/** As recorded, it is a product k·a·b, a multiple k·a or a sum k·a + m·c. */
function fuseMultiplyAdd(node: Node): void {
  const a = node.operands[0];
  const b = node.operands[1];
  const c = node.operands[2];
  const k = factorOf(node, 0);
  const m = factorOf(node, 1);
  if (b.vector !== ONE) {
    if (canTake(node, a) && isBareShiftBack(a)) take(node, a, k, b, 1, c);
    else if (canTake(node, b) && isBareShiftBack(b)) take(node, b, k, a, 1, c);
  } else if (c.vector === NOTHING) {
    if (canTake(node, a)) take(node, a, k, a.operands[1], isProduct(a) ? 1 : k * factorOf(a, 1), a.operands[2]);
  } else if (canTake(node, c) && isProduct(c)) {
    take(node, c, m, c.operands[1], k, a);
  } else if (canTake(node, a) && isProduct(a)) {
    take(node, a, k, a.operands[1], m, c);
  }
}

/** The node becomes the inner one, k times as large, but with the second factor b and the addend m·c. */
function take(node: Node, inner: Node, k: number, b: Node, m: number, c: Node): void {
  const { operation = Operation.MultiplyAdd, blockLength } = inner.action ?? {};
  node.action = { operation, settings: [k * factorOf(inner, 0), m], blockLength };
  node.operands = [inner.operands[0], b, c];
}

function canTake(node: Node, inner: Node): boolean {
  const isMultiplyAdd = is(inner, Operation.MultiplyAdd) || is(inner, Operation.ShiftBack);
  return isMultiplyAdd && inner.length === node.length && isSpare(inner);
}

/** Whether to take it over repeats no work. */
function isSpare(node: Node): boolean {
  return node.uses === 1 || isBareShiftBack(node);
}

/** It only reads its operand from one place further on, which costs a multiply-add nothing. */
function isBareShiftBack(node: Node): boolean {
  return is(node, Operation.ShiftBack) && node.operands[1].vector === ONE && isProduct(node);
}

function isProduct({ operands }: Node): boolean {
  return operands[2].vector === NOTHING;
}

function is({ action }: Node, operation: Operation): boolean {
  return action?.operation === operation;
}

function factorOf({ action }: Node, index: number): number {
  return action?.settings?.[index] ?? 1;
}
