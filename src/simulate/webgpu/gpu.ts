import type { Plan } from '../plan.js';
import type { Adapter } from './adapter.js';
import type { Device, OpenDevice } from './device.js';
import type { Drawn } from './drawn-conditions.js';
import { GpuError } from './errors.js';
import { type Tallies, joinTallies } from './tallies.js';

export interface TimedTallies extends Tallies {
  /** Without the wait for earlier calls. */
  readonly seconds: number;
}

/** How often in a row a device may be lost, or lack the memory for a single replicate. */
const MOST_FAILURES = 3;
/** A device may be lost by accident during a small batch, which should not slow the rest of a study. */
const LEAST_AFTER_LOSS = 64;
/** A device that is silent this long has hung. Batches are sized to take under a second, but kernels must be compiled. */
export const SILENCE_SECONDS = 30;

const CLOSED = 'The GPU has been closed.';

/**
 * A GPU that gives every replicate asked for, or throws. When its device is lost, hung or short of memory, it opens
 * another on the same adapter and runs those replicates again in smaller batches. They make the same draws.
 */
export class Gpu {
  readonly adapter: Adapter;
  /** While it is, a device that hangs gets no second chance. */
  isOnTrial = false;
  private device?: Device;
  /** Doubled whenever it runs out, since one replicate can really take that long on a software adapter. */
  private silenceSeconds = SILENCE_SECONDS;
  private stopWaiting?: () => void;
  private mostReplicates = Infinity;
  private queue: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  private constructor(
    private readonly reopen: OpenDevice,
    device: Device,
  ) {
    [this.device, this.adapter] = [device, device.adapter];
  }

  static async open(open: OpenDevice): Promise<Gpu> {
    return new Gpu(open, await openInTime(open));
  }

  /** Calls are served in order. Without `drawn`, the device draws the conditions. */
  tallies(plan: Plan, first: number, count: number, drawn?: Drawn): Promise<TimedTallies> {
    const result = this.queue.then(async () => {
      const start = performance.now();
      const parts: Tallies[] = [];
      for (let done = 0; done < count; done += parts[parts.length - 1].count) {
        parts.push(await this.simulateSome(plan, first + done, count - done, drawn));
      }
      const tallies = parts.length === 1 ? parts[0] : joinTallies(parts, first, count);
      return { ...tallies, seconds: (performance.now() - start) / 1000 };
    });
    this.queue = result.catch(() => {});
    return result;
  }

  /** Calls that are still waiting fail. */
  async close(): Promise<void> {
    this.isClosed = true;
    this.stopWaiting?.();
    this.discardDevice();
    await this.queue;
    this.discardDevice();
  }

  private async simulateSome(plan: Plan, first: number, wanted: number, drawn?: Drawn): Promise<Tallies> {
    let count = Math.min(wanted, this.mostReplicates);
    let failures = 0;
    for (;;) {
      if (this.isClosed) throw new Error(CLOSED);
      try {
        this.device ??= await this.sameAdapter();
        return await this.inTime(this.device.simulate(plan, first, count, drawn));
      } catch (error) {
        if (!(error instanceof GpuError)) throw error;
        this.discardDevice();
        if (error.failure !== 'memory' || count === 1) failures++;
        if (error.failure === 'unsuitable' || failures === MOST_FAILURES) {
          const message = `WebGPU could not simulate replicate ${first}: ${error.message}.\nUse the wasm backend instead.`;
          throw new GpuError(error.failure, message);
        }
        // A watchdog may have taken the device, so a loss too calls for less at a time.
        count = Math.ceil(count / 4);
        const lasting = error.failure === 'memory' ? count : Math.max(count, LEAST_AFTER_LOSS);
        this.mostReplicates = Math.min(this.mostReplicates, lasting);
      }
    }
  }

  private inTime(work: Promise<Tallies>): Promise<Tallies> {
    const closed = new Promise<never>((_, reject) => (this.stopWaiting = () => reject(new Error(CLOSED))));
    return within(this.silenceSeconds, Promise.race([work, closed]), (message) => {
      this.silenceSeconds *= 2;
      return this.isOnTrial ? new Error(message) : new GpuError('lost', message);
    });
  }

  /** Another adapter might round differently, and a study's replicates must all be of one kind. */
  private async sameAdapter(): Promise<Device> {
    const device = await openInTime(this.reopen);
    if (device.adapter.name === this.adapter.name) return device;
    device.close();
    throw new GpuError('unavailable', `${this.adapter.name} is gone, and ${device.adapter.name} is in its place`);
  }

  private discardDevice(): void {
    this.device?.close();
    this.device = undefined;
  }
}

function openInTime(open: OpenDevice): Promise<Device> {
  const opening = open();
  return within(SILENCE_SECONDS, opening, (message) => {
    opening.then(
      (late) => late.close(),
      () => {},
    );
    return new GpuError('unavailable', message);
  });
}

/** The outcome of `work`, or if that takes too long the error that `giveUp` makes. */
function within<Value>(seconds: number, work: Promise<Value>, giveUp: (message: string) => Error): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(giveUp(`the GPU's driver did not answer in ${seconds} s`)), 1000 * seconds);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
