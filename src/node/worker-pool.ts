import { pathToFileURL } from 'node:url';
import type { Options, Tinypool } from 'tinypool';
import { threadLimits } from './address-space.js';
import { packageFile } from './disk.js';

/** Threads that each run `<name>-worker.ts` of this folder. Destroy the pool when done. */
export async function startWorkers(name: string, threads: number, options: Options): Promise<Tinypool> {
  const { Tinypool } = await import('tinypool');
  const filename = pathToFileURL(packageFile(`dist/${name}-worker.js`)).href;
  return new Tinypool({
    ...options,
    filename,
    resourceLimits: threadLimits(),
    minThreads: threads,
    maxThreads: threads,
  });
}
