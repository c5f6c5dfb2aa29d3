import { LIMITS } from '../../input/limits.js';
import type { Plan } from '../plan.js';
import { type Adapter, describeAdapter, findAdapter } from './adapter.js';
import { ageProgram } from './age-program.js';
import type { Drawn } from './drawn-conditions.js';
import { GpuError, briefMessageOf } from './errors.js';
import { KNOWN_ANSWER, isKnownAnswer } from './known-answer.js';
import type { PlacedTable } from './layout.js';
import { LoadedProgram } from './loaded-program.js';
import { Pipelines } from './pipelines.js';
import { Fault, type Program } from './program.js';
import { staticProgram } from './static-program.js';
import type { Tallies } from './tallies.js';

/** The operating models on one WebGPU device. It takes one call at a time, and none after a `GpuError`. */
export interface Device {
  readonly adapter: Adapter;
  /** From one to `most` replicates, as the adapter's limits allow. They are complete and sound, or this throws. */
  simulate(plan: Plan, first: number, most: number, drawn?: Drawn): Promise<Tallies>;
  close(): void;
}

export interface DeviceOptions {
  /** Refuse a software adapter before any work is spent on it. */
  readonly hardwareOnly?: boolean;
}

export type OpenDevice = (options?: DeviceOptions) => Promise<Device>;

/** A device that has passed the known-answer kernel. */
export async function openDevice(gpu: GPU | undefined, { hardwareOnly }: DeviceOptions = {}): Promise<WebGpuDevice> {
  const found = await findAdapter(gpu);
  const adapter = describeAdapter(found);
  if (hardwareOnly && adapter.isSoftware) throw new GpuError('unavailable', `${adapter.name} is a software adapter`);
  let device: WebGpuDevice | undefined;
  try {
    const { maxBufferSize, maxStorageBufferBindingSize } = found.limits;
    const requiredLimits = { maxBufferSize, maxStorageBufferBindingSize };
    device = new WebGpuDevice(adapter, await found.requestDevice({ requiredLimits }));
    if (isKnownAnswer(await device.run(KNOWN_ANSWER, 1, 3))) return device;
    throw new Error('its answer was wrong');
  } catch (error) {
    device?.close();
    throw new GpuError('unavailable', `${adapter.name} failed the known-answer kernel: ${briefMessageOf(error)}`);
  }
}

class WebGpuDevice implements Device {
  private readonly pipelines: Pipelines;
  private simulating?: { readonly plan: Plan; tagCapacity: number; program: Program };
  private loaded?: { readonly program: Program; readonly runner: LoadedProgram };
  private loss?: GpuError;

  constructor(
    readonly adapter: Adapter,
    private readonly device: GPUDevice,
  ) {
    this.pipelines = new Pipelines(device);
    void device.lost.then(
      (info) => (this.loss = new GpuError('lost', `the device was lost (${briefMessageOf(info)})`)),
    );
  }

  async simulate(plan: Plan, first: number, most: number, drawn?: Drawn): Promise<Tallies> {
    if (this.simulating?.plan !== plan) {
      const { tagCapacity } = plan.kernel;
      this.simulating = { plan, tagCapacity, program: programOf(plan, tagCapacity) };
    }
    const { simulating } = this;
    // Tags by the tonne have no bound when the catch has none. A rerun with more room makes the same draws.
    for (;;) {
      const tallies = await this.run(simulating.program, first, most, drawn);
      const crowded = columnOf(tallies, 'faults').findIndex((faults) => (faults & Fault.TooManyTags) !== 0);
      if (crowded < 0) return tallies;
      if (simulating.tagCapacity > LIMITS.tags) {
        throw new Error(`Replicate ${first + crowded} releases more than ${LIMITS.tags} tags.`);
      }
      simulating.program = programOf(plan, (simulating.tagCapacity *= 2));
    }
  }

  async run(program: Program, first: number, most: number, drawn?: Drawn): Promise<Tallies> {
    if (this.loaded?.program !== program) {
      this.loaded?.runner.release();
      this.loaded = { program, runner: new LoadedProgram(this.device, this.pipelines, program) };
    }
    const { runner } = this.loaded;
    const count = Math.min(most, runner.mostReplicates);
    await this.guard(async () => {
      await runner.compile();
      runner.reserve(count);
    });
    const tallies = await this.guard(() => runner.run(first, count, drawn));
    if (columnOf(tallies, 'signature').some((signature, index) => signature !== ~(first + index) >>> 0)) {
      throw new GpuError('lost', 'the device did not finish a batch');
    }
    if (columnOf(tallies, 'faults').some((faults) => faults & Fault.LoopsCutShort)) {
      throw new GpuError('unsuitable', `the scenario needs longer loops than ${this.adapter.name} will run`);
    }
    if (!areFinite(tallies))
      throw new GpuError('unsuitable', "the scenario's numbers are too large for single precision");
    return tallies;
  }

  close(): void {
    this.device.destroy();
  }

  /** WebGPU reports most failures aside, and carries on with wrong results. This throws them. */
  private async guard<Result>(work: () => Promise<Result>): Promise<Result> {
    const filters = ['validation', 'internal', 'out-of-memory'] as const;
    for (const filter of filters) this.device.pushErrorScope(filter);
    const [outcome] = await Promise.allSettled([work()]);
    const [memory, internal, validation] = await Promise.all(
      filters.map(() => this.device.popErrorScope().catch(() => null)),
    );
    if (this.loss) throw this.loss;
    if (memory) throw new GpuError('memory', `the device ran out of memory (${briefMessageOf(memory)})`);
    const refusal = internal ?? validation;
    if (refusal) throw new GpuError('unsuitable', `the driver refused the kernels (${briefMessageOf(refusal)})`);
    if (outcome.status === 'fulfilled') return outcome.value;
    // Mapping a buffer fails when the device is lost, which may not have been announced yet.
    throw new GpuError(outcome.reason instanceof RangeError ? 'memory' : 'lost', briefMessageOf(outcome.reason));
  }
}

function programOf(plan: Plan, tagCapacity: number): Program {
  return plan.model === 'static' ? staticProgram(plan) : ageProgram(plan, tagCapacity);
}

/** A one-word table of every replicate. */
function columnOf({ count, layout, words }: Tallies, table: 'faults' | 'signature'): Uint32Array {
  const { offset } = layout.tables.find(({ name }) => name === table) as PlacedTable;
  return new Uint32Array(count).map((_, index) => words[index * layout.length + offset]);
}

function areFinite({ count, layout, words }: Tallies): boolean {
  const values = new Float32Array(words.buffer);
  for (const { offset, length } of layout.tables.filter(({ type }) => type === 'f32')) {
    for (let index = 0; index < count; index++) {
      const start = index * layout.length + offset;
      for (let at = start; at < start + length; at++) if (!Number.isFinite(values[at])) return false;
    }
  }
  return true;
}
