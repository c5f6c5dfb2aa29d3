import type { Simulator } from '../../simulate/replicate.js';
import { type Backend, type SteppingBackend, simulatorOf } from '../../simulate/simulator.js';
import type { DrawnConditions } from '../../simulate/webgpu/drawn-conditions.js';
import { type Tallies, talliedBackend } from '../../simulate/webgpu/tallies.js';
import { type Batch, runBatch } from './batch.js';
import { type Job, estimatorsOf } from './job.js';

/** Somewhere to run replicates: this thread, a pool of threads, or a GPU with one. */
export interface Executor {
  /** How many batches it can usefully be given at once. */
  readonly concurrency: number;
  /** How long its batches may take, where it can be closed in the middle of one. */
  readonly batchSeconds?: number;
  /** Where a GPU has run the operating model, `tallies` holds its results, and their memory may be taken. */
  run(job: Job, first: number, count: number, tallies?: Tallies): Promise<Batch>;
  /** Draws conditions for a GPU, where that can be done on many threads. */
  draw?(job: Job, first: number, count: number): Promise<DrawnConditions>;
  close(): Promise<void>;
}

export type BatchRunner = (first: number, count: number, tallies?: Tallies) => Batch;

/** Sets a job up on this thread, once, for any number of batches. */
export async function batchRunner(job: Job, backend: Backend, estimatorsFor = estimatorsOf): Promise<BatchRunner> {
  if (job.loop) return (await import('../loop/runner.js')).loopRunner(job.loop, backend as SteppingBackend);
  const estimators = await estimatorsFor(job);
  let current: Tallies;
  let own: Simulator | undefined;
  let tallied: Simulator | undefined;
  return (first, count, tallies) => {
    if (!tallies) return runBatch((own ??= simulatorOf(job.plan, backend)), estimators, first, count);
    current = tallies;
    tallied ??= simulatorOf(
      job.plan,
      talliedBackend(backend, () => current),
    );
    return runBatch(tallied, estimators, first, count);
  };
}

export function thisThread(backend: Backend, estimatorsFor = estimatorsOf): Executor {
  const runners = new WeakMap<Job, BatchRunner>();
  return {
    concurrency: 1,
    async run(job, first, count, tallies) {
      // Lets timers, signals and the progress bar have their turn.
      await new Promise((resolve) => setTimeout(resolve));
      const runner = runners.get(job) ?? (await batchRunner(job, backend, estimatorsFor));
      runners.set(job, runner);
      return runner(first, count, tallies);
    },
    close: async () => {},
  };
}
