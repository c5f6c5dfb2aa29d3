import type { Problem } from './errors.js';

/** A user's files, wherever they are: on disk, or dropped on the browser page. */
export interface Files {
  /** The path of `relative` as the file at `from` means it. */
  resolve(from: string, relative: string): string;
  /** Rejects with an InputError where the file is missing, unreadable or too large. */
  read(path: string): Promise<Uint8Array>;
  /** Hears of each doubt about how a file was read, such as its code page, perhaps more than once. */
  readonly warn?: (doubt: Problem) => void;
}

/** The same files, whose doubts are added to `warnings`, once each. */
export function warningInto(warnings: Problem[], files: Files): Files {
  return {
    resolve: (from, relative) => files.resolve(from, relative),
    read: (path) => files.read(path),
    warn(doubt) {
      if (!warnings.some(({ file, message }) => file === doubt.file && message === doubt.message)) warnings.push(doubt);
    },
  };
}

/** The last part of a path, with either kind of slash. */
export function fileNameOf(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}
