import { type Document, LineCounter, isAlias, isMap, isNode, isScalar, isSeq, parseDocument } from 'yaml';
import type { z } from 'zod';
import { InputError, type Place, type Problem } from './errors.js';
import type { Files } from './files.js';
import { LIMITS } from './limits.js';
import { explainIssues } from './schema-messages.js';
import { decodeFile } from './text.js';
import { type Refusal, TOO_DEEP, guardDocument } from './yaml-guard.js';
import { keepSpellings, withNamesAsTyped } from './yaml-names.js';

const YAML_REMEDY = 'Indent with spaces, close every bracket, and put quotes around text that holds a colon';

export type KeyPath = readonly PropertyKey[];

/** A value from a YAML file, not yet validated, that knows where each of its parts was written. */
export interface Settings {
  readonly value: unknown;
  /** About how the file was read, such as its code page. Whoever loads it passes these on as warnings. */
  readonly readWarnings?: readonly Problem[];
  /** Paths inside the value are relative to the file of their own place. */
  placeOf(path: KeyPath): Place & { readonly file: string };
}

export async function readSettings(files: Files, file: string): Promise<Settings> {
  const bytes = await files.read(file);
  if (bytes.length > LIMITS.yamlBytes) {
    throw new InputError({
      file,
      message: `the file is larger than the limit of ${LIMITS.yamlBytes / 2 ** 20} MB for YAML`,
      remedy: 'Check that this is the right file, and move long tables to CSV files',
    });
  }
  const { text, readWarnings } = decodeFile(bytes, file);
  return { ...parseSettings(text, file), readWarnings };
}

export function parseSettings(text: string, file: string): Settings {
  const lines = new LineCounter();
  const refuseAt: Refusal = (offset, message, remedy) => {
    throw new InputError({ file, line: lines.linePos(offset).line || 1, message, remedy });
  };
  // The library's own checks of keys and aliases take quadratic time or worse, so guardDocument makes them.
  const options = {
    lineCounter: lines,
    prettyErrors: false,
    merge: true,
    uniqueKeys: false,
    logLevel: 'error',
  } as const;
  const document = parseDocument(text.replace(/\r(?!\n)/g, '\n'), options);
  const [error] = document.errors;
  if (error?.code === 'RESOURCE_EXHAUSTION') refuseAt(error.pos[0], ...TOO_DEEP);
  if (error) {
    const remedy = text.includes('\u00a0') ? 'The file has no-break spaces: retype them as plain ones' : YAML_REMEDY;
    refuseAt(error.pos[0], `this is not valid YAML (${error.message})`, remedy);
  }
  if (document.contents === null) refuseAt(0, 'the file holds no settings', 'Start from `isobath init`');
  guardDocument(document, refuseAt);
  keepSpellings(document);

  let value: unknown;
  try {
    value = withNamesAsTyped(document.toJS({ maxAliasCount: -1 }));
  } catch (error) {
    refuseAt(0, `this is not valid YAML (${(error as Error).message})`, YAML_REMEDY);
  }
  return {
    value,
    placeOf: (path) => ({ file, line: lines.linePos(offsetOf(document, path)).line || 1, field: fieldName(path) }),
  };
}

/** The part of `settings` at `prefix`, whose messages still give the whole path. */
export function settingsAt(settings: Settings, prefix: KeyPath, value: unknown): Settings {
  return { value, placeOf: (path) => settings.placeOf([...prefix, ...path]) };
}

/** The value as `schema` reads it, or an InputError that lists everything wrong with it. */
export function validate<Schema extends z.ZodType>(settings: Settings, schema: Schema): z.output<Schema> {
  const result = schema.safeParse(settings.value, { reportInput: true });
  if (result.success) return result.data;
  throw new InputError(
    explainIssues(result.error.issues, schema)
      .map(({ path, message, remedy }) => ({ ...settings.placeOf(path), message, remedy }))
      .sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
  );
}

/** Refuses a setting for a reason that its schema cannot see. */
export function refuse(settings: Settings, path: KeyPath, message: string, remedy: string): never {
  throw new InputError({ ...settings.placeOf(path), message, remedy });
}

/** Where the deepest part of `path` that exists begins. */
function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
      : undefined;
    const start: unknown = isSeq(node) ? node.items[Number(key)] : pair?.key;
    if (!isNode(start)) break;
    offset = start.range?.[0] ?? offset;
    node = pair ? pair.value : start;
  }
  return offset;
}

/** List items are counted from 1, as in R. */
function fieldName(path: KeyPath): string | undefined {
  const parts = path.map((key) => (typeof key === 'number' ? `[${key + 1}]` : `.${String(key)}`));
  return parts.join('').replace(/^\./, '') || undefined;
}
