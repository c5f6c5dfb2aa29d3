import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Skips the test, with the reason, where something is not available. In CI that is a failure. */
export function need(context, available, reason) {
  if (available) return;
  if (process.env.CI) throw new Error(`A test may not skip in CI: ${reason}`);
  context.skip(reason);
}

/** The path of a file in the folder of papers and peers' results beside the checkout. */
export function sharedFile(context, path) {
  const file = fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
  need(context, existsSync(file), `../shared/${path} is absent`);
  return file;
}
