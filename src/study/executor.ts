import { type LabelledEstimator, createEstimator } from '../estimate/choices.js';
import { type Backend, simulatorOf } from '../simulate/simulator.js';
import { type Batch, runBatch } from './batch.js';
import type { Job } from './job.js';

/** Somewhere to run replicates: this thread, a pool of threads, or a GPU with one. */
export interface Executor {
  /** How many batches it can usefully be given at once. */
  readonly concurrency: number;
  run(job: Job, first: number, count: number): Promise<Batch>;
  close(): Promise<void>;
}

export function estimatorsOf({ plan, context }: Job): LabelledEstimator[] {
  return plan.scenario.estimators.map((choice) => createEstimator(choice, context));
}

/** Sets a job up on this thread, once, for any number of batches. */
export function batchRunner(job: Job, backend: Backend): (first: number, count: number) => Batch {
  const [simulate, estimators] = [simulatorOf(job.plan, backend), estimatorsOf(job)];
  return (first, count) => runBatch(simulate, estimators, first, count);
}

export function thisThread(backend: Backend): Executor {
  const runners = new WeakMap<Job, ReturnType<typeof batchRunner>>();
  return {
    concurrency: 1,
    async run(job, first, count) {
      // Lets timers, signals and the progress bar have their turn.
      await new Promise((resolve) => setTimeout(resolve));
      const runner = runners.get(job) ?? batchRunner(job, backend);
      runners.set(job, runner);
      return runner(first, count);
    },
    close: async () => {},
  };
}
