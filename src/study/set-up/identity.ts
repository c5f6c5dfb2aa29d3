// What a study was made from: to know it again, and to say how another differs.
import { digestOf } from '../../input/digest.js';
import { type Files, fileNameOf } from '../../input/files.js';
import { textOf } from './factors.js';
import { type Outline, shardName } from './outline.js';
import { isMapping } from './overlay.js';

const MOST_ITEMS_LISTED = 20;
const MOST_CHARACTERS_SHOWN = 60;
const MOST_DIFFERENCES_SHOWN = 8;
const TABLE = 'table ';

/** Reads each file once, so that an edit during a long study cannot reach its later scenarios. */
export class RememberedFiles implements Files {
  readonly contents = new Map<string, Uint8Array>();

  constructor(private readonly files: Files) {}

  get commands(): Files['commands'] {
    return this.files.commands;
  }

  resolve(from: string, relative: string): string {
    return this.files.resolve(from, relative);
  }

  async read(path: string): Promise<Uint8Array> {
    const bytes = this.contents.get(path) ?? (await this.files.read(path));
    this.contents.set(path, bytes);
    return bytes;
  }
}

/** Settings by their dotted keys, and tables and outside programs by their file names. */
export async function inputsOf(settings: unknown, tables: ReadonlyMap<string, Uint8Array>): Promise<Outline['inputs']> {
  const inputs = new Map(flattened(settings, ''));
  for (const [path, bytes] of tables) {
    const key = TABLE + fileNameOf(path);
    inputs.set(key, (inputs.get(key) ?? '') + (await digestOf(bytes)));
  }
  return Object.fromEntries(inputs);
}

function flattened(value: unknown, key: string): [string, string][] {
  if (isMapping(value)) {
    return Object.entries(value).flatMap(([name, inner]) => flattened(inner, key ? `${key}.${name}` : name));
  }
  if (Array.isArray(value) && value.length <= MOST_ITEMS_LISTED && value.some(isMapping)) {
    return value.flatMap((item, index) => flattened(item, `${key}[${index + 1}]`));
  }
  return value === undefined ? [] : [[key, textOf(value)]];
}

/** Replicates may be put together only if they agree in all of this. */
export interface Identity {
  readonly outline: Outline;
  readonly version: string;
  readonly backend: string;
  /** Absent until the study has run on one. */
  readonly adapter?: string;
}

/** The backend whose results a study has. WebGPU gives the very bytes of WASM where the model is static. */
export function commonBackend({ outline, backend }: Identity): string {
  return backend === 'webgpu' && !outline.hasAges ? 'wasm' : backend;
}

/** How `other` differs from `expected`, each as a phrase such as "seed is 2, not 1". */
export function differencesFrom(expected: Identity, other: Identity): string[] {
  const comparesAdapters = expected.outline.hasAges && expected.adapter !== undefined && other.adapter !== undefined;
  const comparesBackends = commonBackend(expected) !== commonBackend(other);
  const headings = ({ outline: { seed, shard }, version, backend, adapter }: Identity): Outline['inputs'] => ({
    seed: String(seed),
    ...(comparesBackends && { backend }),
    ...(comparesAdapters && { adapter }),
    'the version of isobath': version,
    ...(shard && { shard: shardName(shard) }),
  });
  const differences = compare(headings(expected), headings(other));
  if (expected.outline.inputsHash !== other.outline.inputsHash) {
    const inInputs = compare(expected.outline.inputs, other.outline.inputs);
    const isExplained = inInputs.length > 0 || expected.version !== other.version;
    differences.push(...(isExplained ? inInputs : ['the order or the resolved values of its settings differ']));
  }
  const more = differences.length - MOST_DIFFERENCES_SHOWN;
  return more > 0 ? [...differences.slice(0, MOST_DIFFERENCES_SHOWN), `and ${more} more`] : differences;
}

function isTable(file: string): boolean {
  return /\.(csv|tsv|txt|xls[xm])$/i.test(file);
}

function compare(expected: Outline['inputs'], other: Outline['inputs']): string[] {
  const shown = (value = 'unset'): string =>
    value.length > MOST_CHARACTERS_SHOWN ? `${value.slice(0, MOST_CHARACTERS_SHOWN)}...` : value;
  return [...new Set([...Object.keys(expected), ...Object.keys(other)])]
    .filter((key) => expected[key] !== other[key])
    .map((key) =>
      key.startsWith(TABLE)
        ? `the ${isTable(key) ? key : `file ${key.slice(TABLE.length)}`} differs`
        : `${key} is ${shown(other[key])}, not ${shown(expected[key])}`,
    );
}
