import { type ChainRunner, onThisThread } from '../estimate/integrated/analyses/posterior/chains.js';
import { tabulate } from '../statistics/vectors.js';
import { threadCount } from './cores.js';
import { startWorkers } from './worker-pool.js';

/** Runs chains side by side. The draws are the same on any number of threads. */
export function onThreads(threads?: number): ChainRunner {
  return async (plan) => {
    const workers = Math.min(threadCount(threads), plan.chains);
    if (workers === 1) return onThisThread(plan);
    const pool = await startWorkers('chain', workers, { workerData: plan });
    try {
      return await Promise.all(tabulate(plan.chains, (chain) => pool.run(chain)));
    } finally {
      await pool.destroy();
    }
  };
}
