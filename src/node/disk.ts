import { readFile, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { LIMITS } from '../input/limits.js';

export const disk: Files = {
  commands: { policy: 'skip' },
  resolve: (from, relative) => (isAbsolute(relative) ? relative : join(dirname(from), relative.replaceAll('\\', '/'))),

  async read(file) {
    const unreadable = (error: NodeJS.ErrnoException): never => {
      throw new InputError(
        error.code === 'ENOENT'
          ? {
              file,
              message: 'there is no such file',
              remedy: 'Check the path; one inside a file is relative to that file',
            }
          : { file, message: `the file cannot be read (${error.code})`, remedy: 'Check its path and permissions' },
      );
    };
    const status = await stat(file).catch(unreadable);
    if (!status.isFile()) throw new InputError({ file, message: 'this is not a file', remedy: 'Name a file' });
    if (status.size > LIMITS.tableBytes) {
      throw new InputError({
        file,
        message: `the file is larger than the limit of ${LIMITS.tableBytes / 2 ** 20} MB`,
        remedy: 'Leave out the columns or rows that are not needed',
      });
    }
    return readFile(file).catch(unreadable);
  },
};

/** The path of a file shipped with the package, such as `scenarios/well-mixed.yaml`. */
export function packageFile(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve('isobath/package.json')), path);
}
