import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, rmdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../input/errors.js';
import { allOrNothing } from './all-or-nothing.js';
import { writing } from './write-error.js';

export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError({
      file: folder,
      message: `this folder cannot be made (${(error as NodeJS.ErrnoException).code})`,
      remedy: 'Choose another folder',
    });
  }
}

/** Refuses a folder that already holds one of `names`. Call it before long work, so that the refusal comes at once. */
export function refuseToOverwrite(folder: string, names: readonly string[]): void {
  const taken = names.filter((name) => existsSync(join(folder, name)));
  if (taken.length === 0) return;
  throw new InputError({
    file: folder,
    message: `this folder already holds ${taken.slice(0, 5).join(', ')}`,
    remedy: 'Choose another folder, or move those files away',
  });
}

/** Writes all the files, by name; or none, if one cannot be written or would change a file that is already there. */
export function writeNewFiles(folder: string, files: Readonly<Record<string, string | Uint8Array>>): void {
  const holdsTheSame = (name: string): boolean => {
    try {
      return readFileSync(join(folder, name)).equals(Buffer.from(files[name]));
    } catch {
      return false;
    }
  };
  const names = Object.keys(files).filter((name) => !holdsTheSame(name));
  refuseToOverwrite(folder, names);
  allOrNothing((undo) => {
    for (const name of names) {
      const file = join(folder, name);
      // An empty folder left behind could make the next attempt refuse to overwrite it.
      for (const made of absentFolders(dirname(file))) undo(() => rmdirSync(made));
      makeFolder(dirname(file));
      writeWhole(file, files[name]);
      undo(() => rmSync(file));
    }
  });
}

/** A reader sees the old file or the new one, never a part. With `flush`, that holds after a power cut too. */
export function writeWhole(file: string, contents: string | Uint8Array, { flush = false } = {}): void {
  const partial = `${file}.isobath-partial`;
  writing(file, () =>
    allOrNothing((undo) => {
      undo(() => rmSync(partial));
      writeFileSync(partial, contents, { flush });
      renameSync(partial, file);
    }),
  );
}

/** The outermost first. */
function absentFolders(folder: string): string[] {
  return existsSync(folder) || dirname(folder) === folder ? [] : [...absentFolders(dirname(folder)), folder];
}
