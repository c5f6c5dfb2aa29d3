import type { Batch } from '../study/run/batch.js';
import type { Executor } from '../study/run/executor.js';
import type { Job } from '../study/run/job.js';
import type { BackendName } from './backends.js';
import { endPrograms } from './external/connect.js';
import type { Task } from './study-worker.js';
import { startWorkers } from './worker-pool.js';

/** Each thread has its next batch waiting, so that it never waits for this one. */
const BATCHES_A_THREAD = 2;

export async function threadPool(backend: BackendName, threads: number): Promise<Executor> {
  const pool = await startWorkers('study', threads, { concurrentTasksPerWorker: BATCHES_A_THREAD });
  const concurrency = threads * BATCHES_A_THREAD;
  const jobs = new WeakMap<Job, { id: number; tasks: number }>();
  let jobCount = 0;

  return {
    concurrency,
    async run(job, first, count, tallies) {
      const known = jobs.get(job) ?? { id: jobCount++, tasks: 0 };
      jobs.set(job, known);
      const task: Task = { backend, jobId: known.id, first, count, tallies };
      const batch: Batch | undefined = known.tasks++ < concurrency ? undefined : await pool.run(task);
      return batch ?? pool.run({ ...task, job });
    },
    close: () => endPrograms().then(() => pool.destroy()),
  };
}
