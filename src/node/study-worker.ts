import type { Tallies } from '../simulate/webgpu/tallies.js';
import type { Batch } from '../study/run/batch.js';
import { type BatchRunner, batchRunner } from '../study/run/executor.js';
import type { Job } from '../study/run/job.js';
import { type BackendName, loadBackend } from './backends.js';
import { connectPrograms } from './external/connect.js';

export interface Task {
  readonly backend: BackendName;
  readonly jobId: number;
  /** Left out once the threads are likely to have it. */
  readonly job?: Job;
  readonly first: number;
  readonly count: number;
  readonly tallies?: Tallies;
}

/** Enough for the end of one scenario to overlap the start of the next. */
const JOBS_KEPT = 2;
connectPrograms();

const runners = new Map<number, BatchRunner>();

/** Gives nothing if this thread needs to be sent the job. */
export default async function runTask({
  backend,
  jobId,
  job,
  first,
  count,
  tallies,
}: Task): Promise<Batch | undefined> {
  if (job && !runners.has(jobId)) {
    runners.set(jobId, await batchRunner(job, await loadBackend(backend)));
    if (runners.size > JOBS_KEPT) runners.delete([...runners.keys()][0]);
  }
  return runners.get(jobId)?.(first, count, tallies);
}
