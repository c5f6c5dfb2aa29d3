import type { z } from 'zod';
import { suggest } from './nearest.js';

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

interface Explanation {
  readonly path: Path;
  readonly message: string;
  readonly remedy: string;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a set of "key: value" lines',
  record: 'a set of "key: value" lines',
  map: 'a Map',
};

/** Zod's findings in a user's words. A refinement gives its remedy as `params: { remedy }`. */
export function explainIssues(issues: readonly Issue[], root: z.ZodType, prefix: Path = []): Explanation[] {
  return issues.flatMap((issue): Explanation[] => {
    const path = [...prefix, ...issue.path];
    const one = (message: string, remedy: string): Explanation[] => [{ path, message, remedy }];
    switch (issue.code) {
      case 'unrecognized_keys':
        return issue.keys.map((key) => explainUnknownKey(key, path, root));
      case 'invalid_type':
        return one(...explainWrongType(issue.input, [issue.expected]));
      case 'invalid_value':
        return one(...explainWrongChoice(issue.input, issue.values));
      case 'too_small':
        return one(...explainSize(issue, 'small', `${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`));
      case 'too_big':
        return one(...explainSize(issue, 'large', `${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}`));
      case 'invalid_union':
        return explainUnion(issue, path, root);
      default:
        return one(issue.message, String((issue.code === 'custom' && issue.params?.remedy) || 'Correct the value'));
    }
  });
}

function explainUnknownKey(key: string, path: Path, root: z.ZodType): Explanation {
  const known = [...new Set(schemasAt(root, path).flatMap((schema) => Object.keys(shapeOf(schema))))];
  if (/^\d+$/.test(key)) {
    return { path, message: `"${key}" is not a known key`, remedy: 'Write decimals with a point, not a comma' };
  }
  const remedy = known.includes(key) ? 'Remove it: it does not apply with the settings beside it' : suggest(key, known);
  return { path: [...path, key], message: 'this key is not known here', remedy };
}

function explainWrongType(input: unknown, types: readonly string[]): [string, string] {
  const wanted = [...new Set(types.map((type) => TYPE_NAMES[type] ?? type))].join(', or ');
  if (input === undefined || input === null) return ['this is missing', `Give ${wanted}`];
  const text = typeof input === 'string' ? input : '';
  const quoted = /^(-?[\d.]+|true|false)$/.test(text) ? ', without quotes' : '';
  const hint = /^-?\d+,\d+$/.test(text) ? ', with a decimal point and no comma' : quoted;
  return [`${shown(input)} is not allowed here`, `Give ${wanted}${hint}`];
}

function explainWrongChoice(input: unknown, values: readonly unknown[]): [string, string] {
  const choices = values.filter((value) => value !== undefined).map(String);
  if (input === undefined || input === null) return ['this is missing', `Use one of: ${choices.join(', ')}`];
  return [`${shown(input)} is not a known choice`, suggest(String(input), choices)];
}

function explainSize({ origin, input }: Issue & { origin: string }, way: string, bound: string): [string, string] {
  if (origin === 'array') return ['the list has the wrong length', `Give ${bound} item(s)`];
  if (origin === 'string') return ['the text has the wrong length', `Give ${bound} character(s)`];
  return [`${shown(input)} is too ${way}`, `Give ${bound}`];
}

/** Explains the alternative that the user came closest to. */
function explainUnion(issue: z.core.$ZodIssueInvalidUnion, path: Path, root: z.ZodType): Explanation[] {
  const { discriminator, errors } = issue;
  if (discriminator !== undefined && errors.length === 0) {
    const values = schemasAt(root, path).flatMap((schema) => [...(schema._zod.values ?? [])]);
    const [message, remedy] = explainWrongChoice((issue.input as Record<string, unknown>)[discriminator], values);
    return [{ path, message, remedy }];
  }
  const wrongType = ([first]: readonly Issue[]): string[] =>
    first?.code === 'invalid_type' && first.path.length === 0 && first.expected !== 'int' ? [first.expected] : [];
  const plausible = errors.filter((alternative) => wrongType(alternative).length === 0);
  if (plausible.length === 0) {
    const [message, remedy] = explainWrongType(issue.input, errors.flatMap(wrongType));
    return [{ path, message, remedy }];
  }
  const isChoice = ([first]: readonly Issue[]): boolean => first.code === 'invalid_value' && first.path.length === 0;
  const fitting = typeof issue.input === 'string' ? plausible : plausible.filter((issues) => !isChoice(issues));
  return (fitting.length > 0 ? fitting : plausible)
    .map((alternative) => explainIssues(alternative, root, path))
    .reduce((best, next) => (next.length < best.length ? next : best));
}

function shown(input: unknown): string {
  if (typeof input === 'object') return Array.isArray(input) ? 'a list' : 'a set of keys';
  return typeof input === 'string' ? JSON.stringify(input.slice(0, 60)) : String(input);
}

type Schema = z.core.$ZodType;
const definitionOf = (schema: Schema): z.core.$ZodTypes['_zod']['def'] => (schema as z.core.$ZodTypes)._zod.def;

function shapeOf(schema: Schema): Readonly<Record<string, Schema>> {
  const definition = definitionOf(schema);
  return definition.type === 'object' ? definition.shape : {};
}

/** Every schema that could apply at `path`, with unions and wrappers opened. */
function schemasAt(schema: Schema, path: Path): Schema[] {
  const definition = definitionOf(schema);
  const within = (inner: readonly Schema[], rest: Path): Schema[] => inner.flatMap((one) => schemasAt(one, rest));
  if ('innerType' in definition) return within([definition.innerType], path);
  if (definition.type === 'union') return within(definition.options, path);
  if (definition.type === 'pipe') return within([definition.in, definition.out], path);
  if (definition.type === 'lazy') return within([definition.getter()], path);
  if (path.length === 0) return [schema];
  const [key, ...rest] = path;
  if (definition.type === 'array') return within([definition.element], rest);
  if (definition.type === 'record') return within([definition.valueType], rest);
  const shape = shapeOf(schema);
  return Object.hasOwn(shape, key) ? within([shape[String(key)]], rest) : [];
}
