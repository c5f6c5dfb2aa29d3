import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { type ChainRunner, onThisThread } from '../estimate/posterior/chains.js';
import { tabulate } from '../statistics/vectors.js';
import { packageFile } from './disk.js';

/** Runs chains side by side. The draws are the same on any number of threads. */
export function onThreads(threads = availableParallelism()): ChainRunner {
  return async (plan) => {
    const workers = Math.min(threads, plan.chains);
    if (workers === 1) return onThisThread(plan);
    const { Tinypool } = await import('tinypool');
    const filename = pathToFileURL(packageFile('dist/chain-worker.js')).href;
    const pool = new Tinypool({ filename, minThreads: workers, maxThreads: workers, workerData: plan });
    try {
      return await Promise.all(tabulate(plan.chains, (chain) => pool.run(chain)));
    } finally {
      await pool.destroy();
    }
  };
}
