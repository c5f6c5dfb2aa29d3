// Keeps an executor busy, and hands its batches on in order.
import type { Batch, Range } from './batch.js';
import type { Executor } from './executor.js';
import type { Job } from './job.js';

/** Long enough that passing a batch costs nothing, and short enough that threads finish together. */
const BATCH_SECONDS = 0.06;
/** How many times its concurrency an executor may run ahead of a slow batch. */
const LOOKAHEAD = 4;
/** The next job may be far slower than the last, so its first batches are no larger than this. */
const MOST_UNTIMED = 64;

/** Replicates of one job. */
export interface Stretch extends Range {
  job(): Job | Promise<Job>;
  /** Once this is false, no more of the stretch is run or handed on. */
  isWanted(): boolean;
}

/** The batches of replicates `first` to `last`, in order. */
export function runReplicates(executor: Executor, job: Job, first: number, last: number): AsyncGenerator<Batch> {
  return runStretches(executor, [{ first, last, job: () => job, isWanted: () => true }]);
}

/** The start of one stretch overlaps the end of the last. The sizes of batches follow the clock; their contents do not. */
export async function* runStretches(executor: Executor, stretches: readonly Stretch[]): AsyncGenerator<Batch> {
  const { concurrency } = executor;
  const waiting: { stretch: Stretch; batch: Promise<Batch> }[] = [];
  const changes = new Changes();
  let [running, isStopped, isAllStarted] = [0, false, false];
  const hasRoom = (): boolean => running < concurrency && waiting.length < LOOKAHEAD * concurrency;

  const startStretch = async (stretch: Stretch, pace: { size: number }): Promise<void> => {
    const job = await stretch.job();
    for (let next = stretch.first; next <= stretch.last;) {
      await changes.until(() => isStopped || hasRoom());
      if (isStopped || !stretch.isWanted()) return;
      const left = stretch.last - next + 1;
      const count = Math.min(pace.size, stretch === stretches.at(-1) ? Math.ceil(left / concurrency) : left);
      const batch = executor.run(job, next, count);
      next += count;
      running++;
      waiting.push({ stretch, batch });
      changes.announce();
      void batch
        .then(
          (finished) => (pace.size = nextSize(finished, pace.size)),
          () => (isStopped = true),
        )
        .then(() => {
          running--;
          changes.announce();
        });
    }
  };
  const startAll = async (): Promise<void> => {
    let pace = { size: 1 };
    for (const stretch of stretches) {
      pace = { size: Math.min(pace.size, MOST_UNTIMED) };
      if (!isStopped && stretch.isWanted()) await startStretch(stretch, pace);
    }
  };
  const started = startAll().finally(() => {
    isAllStarted = true;
    changes.announce();
  });
  // A failure to make a job is thrown in its turn, below.
  started.catch(() => {});

  try {
    for (;;) {
      await changes.until(() => waiting.length > 0 || isAllStarted);
      if (waiting.length === 0) return await started;
      const { stretch, batch } = waiting[0];
      const finished = await batch;
      waiting.shift();
      changes.announce();
      if (stretch.isWanted()) yield finished;
    }
  } finally {
    isStopped = true;
    changes.announce();
  }
}

function nextSize({ count, seconds }: Batch, size: number): number {
  const fitting = (count * BATCH_SECONDS) / (seconds.simulating + seconds.estimating);
  return Math.max(1, Math.min(Math.max(size, 4 * count), Math.floor(fitting)));
}

/** Lets one part of a program wait for what another does. */
class Changes {
  private readonly listeners: (() => void)[] = [];

  announce(): void {
    for (const listener of this.listeners.splice(0)) listener();
  }

  async until(condition: () => boolean): Promise<void> {
    while (!condition()) await new Promise<void>((resolve) => this.listeners.push(resolve));
  }
}
