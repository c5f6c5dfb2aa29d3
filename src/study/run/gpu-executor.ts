// The GPU simulates large lots of replicates, one lot ahead of the small batches that threads observe and estimate.
import { hasRandomFishing } from '../../simulate/fleet-noise.js';
import type { Plan } from '../../simulate/plan.js';
import type { Gpu, TimedTallies } from '../../simulate/webgpu/gpu.js';
import { joinTallies } from '../../simulate/webgpu/tallies.js';
import { sum, tabulate } from '../../statistics/vectors.js';
import type { Executor } from './executor.js';
import type { Job } from './job.js';

/** Long enough to fill a GPU, and short enough that little is wasted when a study stops. */
const LOT_SECONDS = 0.25;
const LOT_BYTES = 2 ** 26;
const FIRST_LOT_ON_HARDWARE = 256;

type LotTallies = TimedTallies & { readonly drawnBytes?: number };

/** `workers` must use the WASM backend, whose noise the GPU shares. Closing this closes them and the GPU. */
export function gpuExecutor(gpu: Gpu, workers: Executor): Executor {
  const supplies = new WeakMap<Job, Supply>();
  return {
    concurrency: workers.concurrency,
    batchSeconds: workers.batchSeconds,
    async run(job, first, count) {
      const supply = supplies.get(job) ?? new Supply(gpu, job.plan, (...lot) => simulateLot(gpu, workers, job, ...lot));
      supplies.set(job, supply);
      const parts = await Promise.all(supply.take(first, first + count));
      const secondsEach = sum(parts.map((part) => part.seconds)) / sum(parts.map((part) => part.count));
      const batch = await workers.run(job, first, count, joinTallies(parts, first, count));
      return { ...batch, seconds: { ...batch.seconds, simulating: batch.seconds.simulating + count * secondsEach } };
    },
    async close() {
      await Promise.all([gpu.close(), workers.close()]);
    },
  };
}

/** Random fishing is drawn by the threads, since one process could not keep up with a GPU. Recruitment alone costs little. */
async function simulateLot(gpu: Gpu, workers: Executor, job: Job, first: number, count: number): Promise<LotTallies> {
  const { draw, concurrency } = workers;
  if (!draw || !hasRandomFishing(job.plan.scenario)) return gpu.tallies(job.plan, first, count);
  const size = Math.ceil(count / concurrency);
  const parts = await Promise.all(
    tabulate(Math.ceil(count / size), (part) => draw(job, first + part * size, Math.min(size, count - part * size))),
  );
  const words = new Uint32Array(sum(parts.map((part) => part.words.length)));
  const totals = new Float64Array(sum(parts.map((part) => part.totals.length)));
  parts.forEach((part, index) => {
    words.set(part.words, index * parts[0].words.length);
    totals.set(part.totals, index * parts[0].totals.length);
  });
  return { ...(await gpu.tallies(job.plan, first, count, { first, words })), totals, drawnBytes: words.byteLength };
}

interface Lot {
  readonly first: number;
  readonly end: number;
  readonly tallies: Promise<LotTallies>;
}

/** One scenario's tallies. It expects to be asked for them in order, and is only slower if it is not. */
class Supply {
  private lots: Lot[] = [];
  private size: number;

  constructor(
    gpu: Gpu,
    private readonly plan: Plan,
    private readonly simulate: (first: number, count: number) => Promise<LotTallies>,
  ) {
    this.size = gpu.adapter.isSoftware ? 1 : FIRST_LOT_ON_HARDWARE;
  }

  /** The lots that cover the replicates from `first` up to `end`. */
  take(first: number, end: number): Promise<LotTallies>[] {
    const lots: Lot[] = [];
    let next = first;
    for (; next < end; next = lots[lots.length - 1].end) lots.push(this.lotWith(next, end));
    const ahead = next <= this.plan.scenario.replicates ? [this.lotWith(next, next + 1)] : [];
    this.lots = [...lots, ...ahead].filter((lot) => lot.end > end);
    return lots.map(({ tallies }) => tallies);
  }

  /** A new lot reaches at least to `leastEnd`. */
  private lotWith(replicate: number, leastEnd: number): Lot {
    const ordered = this.lots.find(({ first, end }) => first <= replicate && replicate < end);
    if (ordered) return ordered;
    const end = Math.max(leastEnd, Math.min(replicate + this.size, this.plan.scenario.replicates + 1));
    const tallies = this.simulate(replicate, end - replicate);
    // A failure is thrown to whoever takes the lot, and matters to no one else.
    tallies.then(
      (done) => this.resize(done),
      () => {},
    );
    return { first: replicate, end, tallies };
  }

  private resize({ count, seconds, words, drawnBytes = 0 }: LotTallies): void {
    this.size = Math.ceil(count * Math.min(8, LOT_SECONDS / seconds, LOT_BYTES / (words.byteLength + drawnBytes)));
  }
}
