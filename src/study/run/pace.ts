// How many replicates go in a batch. It changes how fast a study runs, and never what it finds.
import type { Batch } from './batch.js';
import type { Job } from './job.js';

/** Long enough that passing a batch costs little, and short enough that a study can be stopped at once. */
const BATCH_SECONDS = 0.06;
/** A job as brief as this goes whole to one thread, so that only one has to set it up. */
const WHOLE_SECONDS = 1.5;
/** A job may be far slower than the last, so these bound its batches until one has been timed. */
const [MOST_UNTIMED, MOST_WHOLE] = [64, 2000];
/** A batch is made longer than usual only up to this size, which bounds the memory of those that wait. */
const MOST_LENGTHENED = 2000;
const GROWTH = 4;

export class Pace {
  size = 1;
  /** Shared with later jobs of the kind, which start before this one's batches are back. */
  private readonly timing = { secondsEach: Infinity };
  private readonly kind: string;

  /** It starts from the timings of `before`, if that had the same operating model and methods. */
  constructor({ plan, estimators, loop }: Job, before?: Pace) {
    this.kind = [plan.model, loop?.procedures.length, ...estimators.map(({ method }) => method)].join();
    if (before?.kind !== this.kind) return;
    this.size = Math.min(before.size, MOST_UNTIMED);
    this.timing = before.timing;
  }

  isBrief(replicates: number): boolean {
    return replicates <= MOST_WHOLE && replicates * this.timing.secondsEach < WHOLE_SECONDS;
  }

  learn({ count, seconds }: Batch, longerSeconds = BATCH_SECONDS): void {
    this.timing.secondsEach = (seconds.simulating + seconds.estimating) / count;
    const [usual, longer] = [BATCH_SECONDS, longerSeconds].map((length) => length / this.timing.secondsEach);
    const fitting = Math.floor(Math.max(usual, Math.min(longer, MOST_LENGTHENED)));
    this.size = Math.max(1, Math.min(Math.max(this.size, GROWTH * count), fitting));
  }
}
