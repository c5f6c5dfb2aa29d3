import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix } from 'node:path';
import { onTestFinished } from 'vitest';
import { InputError } from '../../src/input/errors.js';

/** A folder holding `contents` (text or bytes by path), removed after the test. */
export function scratch(contents = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'isobath-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Files that exist only in memory. */
export function filesOf(contents) {
  return {
    resolve: (from, relative) => posix.join(posix.dirname(from), relative),
    async read(file) {
      if (!Object.hasOwn(contents, file)) throw new InputError({ file, message: 'no such file', remedy: 'Add it' });
      return typeof contents[file] === 'string' ? new TextEncoder().encode(contents[file]) : contents[file];
    },
  };
}
