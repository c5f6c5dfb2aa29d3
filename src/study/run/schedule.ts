// Keeps an executor busy, and hands its batches on in order.
import type { Batch, Range } from './batch.js';
import type { Executor } from './executor.js';
import type { Job } from './job.js';
import { Pace } from './pace.js';

/** How many times its concurrency an executor may run ahead of a slow batch. */
const LOOKAHEAD = 4;

/** Replicates of one job. */
interface Stretch extends Range {
  job(): Job | Promise<Job>;
  /** Once this is false, no more of the stretch is run or handed on. */
  isWanted(): boolean;
  /** Whether it is likely to be unwanted before its end. */
  readonly mayStopEarly?: boolean;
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

  let latestPace: Pace | undefined;

  const startStretch = async (stretch: Stretch, stretchesLeft: number): Promise<void> => {
    const job = await stretch.job();
    const pace = (latestPace = new Pace(job, latestPace));
    const mayGoWhole = stretchesLeft >= concurrency && !stretch.mayStopEarly;
    for (let next = stretch.first; next <= stretch.last;) {
      await changes.until(() => isStopped || hasRoom());
      if (isStopped || !stretch.isWanted()) return;
      const left = stretch.last - next + 1;
      const most = stretchesLeft > 0 ? left : Math.ceil(left / concurrency);
      const count = mayGoWhole && pace.isBrief(left) ? left : Math.min(pace.size, most);
      const batch = executor.run(job, next, count);
      next += count;
      running++;
      waiting.push({ stretch, batch });
      changes.announce();
      void batch
        .then(
          (finished) => pace.learn(finished, stretch.mayStopEarly ? undefined : executor.batchSeconds),
          () => (isStopped = true),
        )
        .then(() => {
          running--;
          changes.announce();
        });
    }
  };
  const startAll = async (): Promise<void> => {
    for (const [index, stretch] of stretches.entries()) {
      if (!isStopped && stretch.isWanted()) await startStretch(stretch, stretches.length - index - 1);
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
