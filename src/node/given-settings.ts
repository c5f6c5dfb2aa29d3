// Settings that come as an object or on standard input. They are read as a file in the working folder would be.
import { stringify } from 'yaml';
import { InputError, type Problem, messageOf } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { isMapping } from '../study/set-up/overlay.js';

/** What messages call them; and a scenario that stands within a study or a design, in place of its path. */
const [OUTER, INNER] = ['settings', 'settings.scenario'];

/** `files`, with `value` as the file at `path`. */
export function withSettings(files: Files, value: unknown, path = OUTER): Files {
  const scenario = isMapping(value) && isMapping(value.scenario) ? value.scenario : undefined;
  const texts = new Map([[path, yamlOf(scenario ? { ...(value as object), scenario: INNER } : value)]]);
  if (scenario) texts.set(INNER, yamlOf(scenario));
  return {
    ...files,
    read: async (file) => (texts.has(file) ? new TextEncoder().encode(texts.get(file)) : files.read(file)),
  };
}

/** The path at which `withSettings` serves an object; a path stays as it is. */
export function pathOf(source: unknown): string {
  return typeof source === 'string' ? source : OUTER;
}

/** Nobody wrote the YAML, so its lines would mean nothing. */
export function withoutLine(problem: Problem, path = OUTER): Problem {
  return problem.file === path || problem.file === INNER ? { ...problem, line: undefined } : problem;
}

export function rethrowWithoutLines(error: unknown, path = OUTER): never {
  throw error instanceof InputError ? new InputError(error.problems.map((each) => withoutLine(each, path))) : error;
}

function yamlOf(value: unknown): string {
  const remedy = 'Give a path, or an object of the keys that a file has, holding numbers, text, arrays and objects';
  if (!isMapping(value)) throw new InputError({ file: OUTER, message: 'these are not settings', remedy });
  try {
    return stringify(JSON.parse(JSON.stringify(value, plain)), { aliasDuplicateObjects: false });
  } catch (error) {
    const message = `these cannot be read (${messageOf(error).split('\n')[0]})`;
    throw new InputError({ file: OUTER, message, remedy });
  }
}

/** JSON would drop or empty some values in silence. */
function plain(key: string, value: unknown): unknown {
  if (typeof value === 'function' || value instanceof Map || value instanceof Set)
    throw new Error(`${key} is not plain data`);
  if (typeof value === 'number' && !Number.isFinite(value)) return Number.isNaN(value) ? 'NA' : String(value);
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}
