import type { Batch } from './batch.js';
import type { Executor } from './executor.js';
import type { Job } from './job.js';

/** Long enough that passing a batch costs nothing, and short enough that threads finish together. */
const BATCH_SECONDS = 0.06;
/** How many times its concurrency an executor may run ahead of a slow batch. */
const LOOKAHEAD = 4;

/** The batches of replicates `first` to `last`, in order. Their sizes follow the clock; their contents do not. */
export async function* runReplicates(executor: Executor, job: Job, first: number, last: number): AsyncGenerator<Batch> {
  const waiting: Promise<Batch>[] = [];
  let [next, size, running, stopped] = [first, 1, 0, false];

  const startMore = (): void => {
    while (
      !stopped &&
      next <= last &&
      running < executor.concurrency &&
      waiting.length < LOOKAHEAD * executor.concurrency
    ) {
      const count = Math.min(size, Math.ceil((last - next + 1) / executor.concurrency));
      const batch = executor.run(job, next, count);
      next += count;
      running++;
      waiting.push(batch);
      batch.then(finished, () => (stopped = true));
    }
  };
  const finished = ({ count, seconds }: Batch): void => {
    const fitting = (count * BATCH_SECONDS) / (seconds.simulating + seconds.estimating);
    size = Math.max(1, Math.min(4 * count, Math.floor(fitting)));
    running--;
    startMore();
  };

  try {
    for (startMore(); waiting.length > 0; startMore()) {
      const batch = await waiting[0];
      void waiting.shift();
      yield batch;
    }
  } finally {
    stopped = true;
  }
}
