/** What becomes of a command that a file names. `skip` is for work that runs no estimator. */
export interface Commands {
  readonly policy: 'run' | 'refuse' | 'skip';
  /** Commands that are written in any other file are refused. */
  readonly onlyIn?: string;
}

/** A user's files, wherever they are: on disk, or dropped on the browser page. */
export interface Files {
  /** The path of `relative` as the file at `from` means it. */
  resolve(from: string, relative: string): string;
  /** Rejects with an InputError where the file is missing, unreadable or too large. */
  read(path: string): Promise<Uint8Array>;
  /** Absent where nothing can be run. */
  readonly commands?: Commands;
}

/** The last part of a path, with either kind of slash. */
export function fileNameOf(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}
