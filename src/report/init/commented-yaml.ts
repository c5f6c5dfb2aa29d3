import { Document, isMap, isScalar, visit } from 'yaml';
import { printable } from '../shared/text-table.js';
import type { Section } from './fitted.js';

const WIDTH = 118;

/** Settings as YAML. `comments` go above their keys, which they name by path without indices, as in `fishing.catch_t`. */
export function commentedYaml(
  heading: readonly string[],
  settings: Section,
  comments: Readonly<Record<string, string>>,
): string {
  const document = new Document(settings, { aliasDuplicateObjects: false });
  const said = new Set<string>();
  visit(document, {
    Collection(_, node, ancestors) {
      const isFlat = node.items.every((item) => isScalar(isMap(node) ? (item as { value: unknown }).value : item));
      node.flow = isFlat && ancestors.length > 3;
      if (!isMap(node) && isFlat) node.flow = true;
    },
    Pair(_, { key }, ancestors) {
      if (!isScalar(key)) return;
      if (/^\d+$/.test(String(key.value))) key.value = Number(key.value);
      const path = [
        ...ancestors.flatMap((each) => ('key' in each && isScalar(each.key) ? each.key.value : [])),
        key.value,
      ].join('.');
      const isInFlow = ancestors.some((each) => 'flow' in each && each.flow);
      if (!Object.hasOwn(comments, path) || said.has(path) || isInFlow) return;
      said.add(path);
      key.commentBefore = ` ${comments[path]}`;
      key.spaceBefore = !path.includes('.');
    },
  });
  const body = document
    .toString({ lineWidth: 0 })
    .replace(/^( *)(.*[{[].*)$/gm, (line, indent: string) =>
      line.length > WIDTH && !/["']/.test(line) ? wrapped(line, `${indent}    `) : line,
    );
  return `${heading.map((line) => `# ${printable(line)}`.trimEnd()).join('\n')}\n${body}`;
}

/** A long list on several lines. */
function wrapped(line: string, indent: string): string {
  const [first, ...rest] = line.split(', ');
  return rest.reduce(
    (text, item) =>
      text.length - text.lastIndexOf('\n') + item.length > WIDTH ? `${text},\n${indent}${item}` : `${text}, ${item}`,
    first,
  );
}
