// What to tell the user of a study that cannot go on as it began.
import { existsSync } from 'node:fs';
import { InputError } from '../../input/errors.js';
import { GpuError } from '../../simulate/webgpu/errors.js';
import type { Outline } from '../../study/set-up/outline.js';
import { shellCommand } from '../../study/set-up/shell.js';
import { recordsFile } from './checkpoint.js';

/** The command that scores what a folder has saved. It needs neither the inputs nor the backend. */
export function partialMerge(folder: string): string {
  return `isobath merge ${shellCommand([folder])} --partial --out NEW_FOLDER`;
}

/** `error`, with the remedy for the study in `folder` if it is a failure of the GPU. */
export function explainGpuFailure(error: unknown, { hasAges }: Outline, folder?: string): unknown {
  const failure = error instanceof InputError ? error.cause : error;
  if (!(failure instanceof GpuError) || folder === undefined) return error;
  const remedy = !hasAges
    ? 'Run the same command with --backend wasm, which continues a static study with the same results'
    : existsSync(recordsFile(folder))
      ? 'An age-structured study continues only on the adapter that it began on. Resume it there, or run it with ' +
        `--backend wasm in another folder. To score what was saved, run ${partialMerge(folder)}`
      : 'Run it with --backend wasm in another folder';
  const [cause] = failure.message.split('.\n');
  return error instanceof InputError
    ? new InputError({ file: folder, message: cause, remedy })
    : new GpuError(failure.failure, `${cause}.\n${remedy}.`);
}
