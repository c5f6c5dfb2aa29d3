import type { ConditionDrawer, DrawnConditions } from '../simulate/webgpu/drawn-conditions.js';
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
  /** A batch, with or without its lines of replicates.csv; or the conditions for a GPU. */
  readonly wants: 'results' | 'lines' | 'conditions';
}

/** Enough for the end of one scenario to overlap the start of the next. */
const JOBS_KEPT = 2;
connectPrograms();

const kept = new Map<number, { readonly job: Job; run?: Promise<BatchRunner>; draw?: ConditionDrawer }>();

/** Gives nothing if this thread needs to be sent the job. */
export default async function runTask(task: Task): Promise<Batch | DrawnConditions | undefined> {
  const { backend, jobId, first, count, tallies, wants } = task;
  if (task.job && !kept.has(jobId)) {
    kept.set(jobId, { job: task.job });
    if (kept.size > JOBS_KEPT) kept.delete([...kept.keys()][0]);
  }
  const held = kept.get(jobId);
  if (!held) return undefined;
  const { job } = held;
  if (wants === 'conditions') {
    held.draw ??= (await import('../simulate/webgpu/drawn-conditions.js')).conditionDrawer(job.plan);
    return held.draw(first, count);
  }
  const run = await (held.run ??= loadBackend(backend).then((loaded) => batchRunner(job, loaded)));
  // A closed loop has lines of another kind, and few of them for the time that it takes.
  const formats = wants === 'lines' && !job.loop ? await import('./study/lines.js') : undefined;
  const batch = run(first, count, tallies);
  return formats?.withLines(job.plan.scenario.name, batch) ?? batch;
}
