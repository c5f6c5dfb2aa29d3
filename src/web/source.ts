// A scenario and its tables, held in memory.
import { InputError } from '../input/errors.js';
import { type Files, fileNameOf } from '../input/files.js';

/** Plain data. */
export interface Source {
  /** Of the scenario file. */
  readonly path: string;
  /** Those that came with the page, by path. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** The user's, which come first. A browser hides their folders, so a file's name alone can find it. */
  readonly dropped: ReadonlyMap<string, Uint8Array>;
}

/** What `explore FILE` writes into the page, as JSON. Each file is in base 64. */
export interface Opening {
  readonly path: string;
  readonly files: readonly (readonly [path: string, base64: string])[];
}

/** `relative` as the file at `from` means it, with forward slashes and no needless dots. */
export function pathFrom(from: string, relative: string): string {
  const isAbsolute = /^([\\/]|[a-z]:)/i.test(relative);
  if (isAbsolute) return relative;
  const parts: string[] = [];
  for (const part of [...from.split('/').slice(0, -1), ...relative.split(/[\\/]/)]) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

export class SourceFiles implements Files {
  readonly resolve = pathFrom;
  /** Each dropped file that has been read, and the path that it stood for. */
  readonly used = new Map<string, string>();

  constructor(private readonly source: Source) {}

  async read(file: string): Promise<Uint8Array> {
    const dropped = this.droppedAs(file);
    const bytes = dropped === undefined ? this.source.files.get(file) : this.source.dropped.get(dropped);
    if (bytes) return bytes;
    throw new InputError({ file, message: 'there is no such file', remedy: 'Drop it on this page too' });
  }

  private droppedAs(file: string): string | undefined {
    const names = [...this.source.dropped.keys()];
    const alike = names.includes(file) ? [file] : names.filter((name) => plainName(name) === plainName(file));
    if (alike.length === 0) return undefined;
    const rival = this.used.get(alike[0]) ?? file;
    if (alike.length > 1 || rival !== file) {
      throw new InputError({
        file,
        message: `this cannot be told from ${alike[1] ?? rival} by its name`,
        remedy: 'Drop the whole folder that holds the scenario, or rename one of them',
      });
    }
    this.used.set(alike[0], file);
    return alike[0];
  }
}

export function isYaml(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}

function plainName(path: string): string {
  return fileNameOf(path).normalize().toLowerCase();
}
