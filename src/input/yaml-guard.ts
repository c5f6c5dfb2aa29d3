import { type Document, type Node, isAlias, isCollection, isNode, isPair, isScalar } from 'yaml';
import { LIMITS } from './limits.js';

export type Refusal = (offset: number, message: string, remedy: string) => never;

export const TOO_DEEP = [`it is nested past the limit of ${LIMITS.yamlDepth} levels`, 'Write it with fewer'] as const;

interface Extent {
  readonly values: number;
  readonly depth: number;
}

/** In one pass, refuses repeated keys and whatever would be too large or deep once its aliases were written out. */
export function guardDocument(document: Document, refuse: Refusal): void {
  const anchors = new Map<string, Extent | undefined>();
  const start = (node: Node): number => node.range?.[0] ?? 0;
  let aliases = 0;

  function measure(node: unknown, level: number): Extent {
    if (!isNode(node)) return { values: 0, depth: 0 };
    if (level > LIMITS.yamlDepth) refuse(start(node), ...TOO_DEEP);
    if (isAlias(node)) {
      if (++aliases > LIMITS.yamlAliases) {
        refuse(start(node), `this is past the limit of ${LIMITS.yamlAliases} aliases`, 'Write some values out');
      }
      const remedy = `Define &${node.source} in full before this line, or put quotes around text that begins with *`;
      return anchors.get(node.source) ?? refuse(start(node), `*${node.source} refers to nothing yet`, remedy);
    }
    if (node.anchor) anchors.set(node.anchor, undefined);
    let [values, depth] = [1, 0];
    const keys = new Set<string>();
    for (const item of isCollection(node) ? node.items : []) {
      if (isPair(item) && isScalar(item.key)) {
        const key = item.key.source ?? String(item.key.value);
        if (keys.has(key)) refuse(start(item.key), `the key "${key}" is given twice`, 'Keep one of the two');
        keys.add(key);
      }
      for (const child of isPair(item) ? [item.key, item.value] : [item]) {
        const extent = measure(child, level + 1);
        values += extent.values;
        depth = Math.max(depth, extent.depth + 1);
      }
    }
    if (depth > LIMITS.yamlDepth) refuse(start(node), ...TOO_DEEP);
    if (values > LIMITS.yamlValues) {
      const message = `with its aliases written out, this is past the limit of ${LIMITS.yamlValues} values`;
      refuse(start(node), message, 'Move long tables to CSV files, and do not nest aliases');
    }
    if (node.anchor) anchors.set(node.anchor, { values, depth });
    return { values, depth };
  }

  measure(document.contents, 0);
}
