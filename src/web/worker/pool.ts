// Web workers that run batches of replicates on the WASM kernels.
import { messageOf } from '../../input/errors.js';
import { wasm } from '../../simulate/wasm/backend.js';
import { tabulate } from '../../statistics/vectors.js';
import type { Batch } from '../../study/run/batch.js';
import { type BatchRunner, type Executor, batchRunner } from '../../study/run/executor.js';
import type { Job } from '../../study/run/job.js';
import { spawn } from '../spawn.js';

/** The job is left out where the worker has it already. */
interface Task {
  readonly job?: Job;
  readonly work: Parameters<BatchRunner>;
}

type Outcome = { readonly batch: Batch } | { readonly failure: string };

interface Thread {
  readonly worker: Worker;
  job?: Job;
  /** Present while it is busy. */
  settle?: (outcome: Outcome) => void;
}

/** A batch of a cancelled run gets this long to end, which is cheaper than starting a worker in its place. */
const GRACE_MS = 400;

export class Pool implements Executor {
  private readonly threads: Thread[];
  private waiting: { job: Job; work: Task['work']; settle: (outcome: Outcome) => void }[] = [];

  constructor(
    private readonly code: string,
    readonly concurrency: number,
  ) {
    this.threads = tabulate(concurrency, () => this.newThread());
  }

  async run(job: Job, ...work: Task['work']): Promise<Batch> {
    const outcome = await new Promise<Outcome>((settle) => {
      this.waiting.push({ job, work, settle });
      this.dispatch();
    });
    if ('failure' in outcome) throw new Error(outcome.failure);
    return outcome.batch;
  }

  /** Abandons every batch asked for so far: their promises may never settle. The pool can be used again. */
  async close(): Promise<void> {
    this.waiting = [];
    this.threads.forEach((thread, index) => {
      const { settle } = thread;
      if (!settle) return;
      setTimeout(() => {
        if (thread.settle !== settle || this.threads[index] !== thread) return;
        thread.worker.terminate();
        this.threads[index] = this.newThread();
        this.dispatch();
      }, GRACE_MS);
    });
  }

  private dispatch(): void {
    for (const thread of this.threads) {
      const next = thread.settle ? undefined : this.waiting.shift();
      if (!next) continue;
      thread.worker.postMessage({
        job: thread.job === next.job ? undefined : next.job,
        work: next.work,
      } satisfies Task);
      [thread.job, thread.settle] = [next.job, next.settle];
    }
  }

  private newThread(): Thread {
    const thread: Thread = { worker: spawn(this.code, 'runner') };
    const finish = (outcome: Outcome): void => {
      thread.settle?.(outcome);
      thread.settle = undefined;
      this.dispatch();
    };
    thread.worker.onmessage = ({ data }: MessageEvent<Outcome>) => finish(data);
    thread.worker.onerror = ({ message }) => finish({ failure: message ?? 'A worker could not start.' });
    return thread;
  }
}

/** The other side: what each of the pool's workers does. */
export function serveBatches(): void {
  let job: Job;
  let runner: BatchRunner | undefined;
  self.onmessage = async ({ data }: MessageEvent<Task>) => {
    try {
      if (data.job) [job, runner] = [data.job, undefined];
      runner ??= await batchRunner(job, wasm);
      self.postMessage({ batch: runner(...data.work) } satisfies Outcome);
    } catch (error) {
      self.postMessage({ failure: messageOf(error) } satisfies Outcome);
    }
  };
}
