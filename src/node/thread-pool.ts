import type { Batch } from '../study/run/batch.js';
import type { Executor } from '../study/run/executor.js';
import type { Job } from '../study/run/job.js';
import type { BackendName } from './backends.js';
import { endPrograms } from './external/connect.js';
import { free } from './heap.js';
import type { Task } from './study-worker.js';
import { startWorkers } from './worker-pool.js';

/** Each thread has its next batch waiting, so that it never waits for this one. */
const BATCHES_A_THREAD = 2;
/** Each batch costs the main thread half a millisecond, so short ones from many threads would swamp it. */
const BATCH_SECONDS = 0.3;

/** With `withLines`, batches come with their lines of replicates.csv. */
export async function threadPool(backend: BackendName, threads: number, withLines = false): Promise<Executor> {
  const pool = await startWorkers('study', threads, { concurrentTasksPerWorker: BATCHES_A_THREAD });
  const concurrency = threads * BATCHES_A_THREAD;
  const jobs = new WeakMap<Job, { id: number; tasks: number }>();
  let jobCount = 0;

  async function ask<Answer>(job: Job, request: Omit<Task, 'backend' | 'jobId' | 'job'>): Promise<Answer> {
    const known = jobs.get(job) ?? { id: jobCount++, tasks: 0 };
    jobs.set(job, known);
    const task: Task = { backend, jobId: known.id, ...request };
    const answer: Answer | undefined = known.tasks++ < concurrency ? undefined : await pool.run(task);
    return answer ?? pool.run({ ...task, job });
  }

  return {
    concurrency,
    batchSeconds: BATCH_SECONDS,
    async run(job, first, count, tallies) {
      const batch = await ask<Batch>(job, { first, count, tallies, wants: withLines ? 'lines' : 'results' });
      if (tallies) free(tallies.words);
      return batch;
    },
    draw: (job, first, count) => ask(job, { first, count, wants: 'conditions' }),
    close: () => endPrograms().then(() => pool.destroy()),
  };
}
