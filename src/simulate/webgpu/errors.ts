/**
 * `lost` and `memory` may pass with a new device or a smaller batch. `unavailable` means that there is no adapter that
 * works, `uninstalled` that Node lacks the means to look for one, and `unsuitable` that it cannot run the scenario.
 */
export type GpuFailure = 'unavailable' | 'uninstalled' | 'unsuitable' | 'lost' | 'memory';

/** The message is a clause, to be set in a sentence. */
export class GpuError extends Error {
  override readonly name = 'GpuError';

  constructor(
    readonly failure: GpuFailure,
    message: string,
  ) {
    super(message);
  }
}

export function briefMessageOf(error: unknown): string {
  return String((error as Partial<Error> | undefined)?.message ?? error)
    .trim()
    .split('\n')[0]
    .replace(/\.$/, '');
}
