/** A file could not be written. The message names it, and says why and what to do. */
export class WriteError extends Error {
  override readonly name = 'WriteError';
}

const FULL = ['the disk or your quota is full', 'Make room'];
/** Windows gives either code for a file that another program holds, and also for one that is protected. */
const HELD_OR_PROTECTED = [
  'another program has it open, or it or its folder is protected',
  'Close it there, or check the permissions',
];
const CAUSES: Readonly<Record<string, string[]>> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: FULL,
  EBUSY: ['another program, such as a spreadsheet, has it open', 'Close it there'],
  EPERM: HELD_OR_PROTECTED,
  EACCES: HELD_OR_PROTECTED,
  EROFS: ['the disk is read-only', 'Choose another folder'],
};

/** A failure of the system as a WriteError about `file`. Any other error is given back. */
export function writeError(file: string, error: unknown): unknown {
  const { code } = error as NodeJS.ErrnoException;
  if (!code || !/^E[A-Z]+$|^UNKNOWN$/.test(code)) return error;
  const [cause, remedy] = CAUSES[code] ?? ['the system refused', 'Check the path and the disk'];
  const message = `${file} cannot be written: ${cause} (${code}). ${remedy}, and run the same command again.`;
  return new WriteError(message, { cause: error });
}

/** Does `work`, whose failure is one to write `file`. */
export function writing<Value>(file: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw writeError(file, error);
  }
}
