import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../input/errors.js';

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

/** Writes text by file name, or nothing at all if that would change a file that is already there. */
export function writeNewFiles(folder: string, files: Readonly<Record<string, string>>): void {
  const holdsTheSame = (name: string): boolean => {
    try {
      return readFileSync(join(folder, name), 'utf8') === files[name];
    } catch {
      return false;
    }
  };
  const names = Object.keys(files).filter((name) => !holdsTheSame(name));
  refuseToOverwrite(folder, names);
  for (const name of names) {
    makeFolder(dirname(join(folder, name)));
    writeWhole(join(folder, name), files[name]);
  }
}

/** A reader sees the old file or the new one, never a part. */
export function writeWhole(file: string, text: string): void {
  const partial = `${file}.partial`;
  try {
    writeFileSync(partial, text);
    renameSync(partial, file);
  } finally {
    rmSync(partial, { force: true });
  }
}
