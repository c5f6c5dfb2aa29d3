import type { Drawn } from './drawn-conditions.js';
import { GpuError } from './errors.js';
import { CONSTANT_SPACES, type Layout, SPACES, type Space, WORD_BYTES, layoutOf, pack } from './layout.js';
import type { Pipelines } from './pipelines.js';
import { LANES, type Program, type Stage } from './program.js';
import { planWords, shaderOf } from './shader.js';
import type { Tallies } from './tallies.js';

/** The memory that a batch may take. WebGPU does not tell how much there is. */
const BATCH_BYTES = 2 ** 29;
/** Loop iterations in one dispatch: a fraction of a second for a weak GPU, whose watchdog allows about two. */
const DISPATCH_ITERATIONS = 2 ** 28;
/** No binding may be empty, and a uniform struct is rounded up to this. */
const SPARE_BYTES = 16;
const SIGN_TALLY: Stage = { name: 'signTally', invocations: 1 };

interface Buffers {
  readonly replicates: number;
  readonly plan: GPUBuffer;
  readonly spaces: Readonly<Record<Space, GPUBuffer>>;
  readonly readback: GPUBuffer;
  readonly bindGroup: GPUBindGroup;
}

/** A program with its buffers on a device. It runs one batch at a time. */
export class LoadedProgram {
  /** The most replicates in one batch. */
  readonly mostReplicates: number;
  private readonly layout: Layout;
  private readonly stages: readonly (readonly Stage[])[];
  private compiled?: ReadonlyMap<string, GPUComputePipeline>;
  private owned: GPUBuffer[] = [];
  private buffers?: Buffers;

  constructor(
    private readonly device: GPUDevice,
    private readonly pipelines: Pipelines,
    private readonly program: Program,
  ) {
    this.layout = layoutOf(program);
    this.stages = [...program.stages, [SIGN_TALLY]];
    this.mostReplicates = mostReplicates(device.limits, this.layout, program.longestStage);
  }

  async compile(): Promise<void> {
    const names = new Set(this.stages.flat().map(({ name }) => name));
    this.compiled ??= await this.pipelines.of(shaderOf(this.program, this.layout), [...names]);
  }

  /** Makes sure of room for `count` replicates. */
  reserve(count: number): void {
    if (count <= (this.buffers?.replicates ?? 0)) return;
    this.release();
    this.buffers = this.allocate(Math.min(this.mostReplicates, 2 ** Math.ceil(Math.log2(count))));
  }

  /** Call `compile` and `reserve` first. */
  async run(first: number, count: number, drawn?: Drawn): Promise<Tallies> {
    const { device, layout, program } = this;
    const { plan, spaces, readback, bindGroup } = this.buffers as Buffers;
    const { length, isShared } = layout.conditions;
    const conditions =
      drawn?.words.subarray((first - drawn.first) * length, (first - drawn.first + count) * length) ??
      pack(layout.conditions, isShared ? 1 : count, (index) => program.conditionsOf(first + index));
    device.queue.writeBuffer(plan, 0, planWords(program, layout, first));
    if (conditions.length > 0) device.queue.writeBuffer(spaces.conditions, 0, conditions);

    this.submit((encoder) => {
      for (const space of ['work', 'counters', 'tally'] as const) {
        encoder.clearBuffer(spaces[space], 0, this.bytesOf(space, count));
      }
    });
    // A year at a time, since some watchdogs time a whole submission.
    this.stages.forEach((stages, year) =>
      this.submit((encoder) => this.encode(encoder, bindGroup, stages, year, count)),
    );
    const bytes = this.bytesOf('tally', count);
    this.submit((encoder) => encoder.copyBufferToBuffer(spaces.tally, 0, readback, 0, bytes));

    await readback.mapAsync(GPUMapMode.READ, 0, bytes);
    const words = new Uint32Array(readback.getMappedRange(0, bytes)).slice();
    readback.unmap();
    return { first, count, layout: layout.tally, words };
  }

  release(): void {
    for (const buffer of this.owned) buffer.destroy();
    [this.owned, this.buffers] = [[], undefined];
  }

  private submit(write: (encoder: GPUCommandEncoder) => void): void {
    const encoder = this.device.createCommandEncoder();
    write(encoder);
    this.device.queue.submit([encoder.finish()]);
  }

  private encode(
    encoder: GPUCommandEncoder,
    bindGroup: GPUBindGroup,
    stages: readonly Stage[],
    year: number,
    count: number,
  ): void {
    const spacing = this.device.limits.minUniformBufferOffsetAlignment;
    const pass = encoder.beginComputePass();
    for (const { name, invocations, turn = 0 } of stages) {
      pass.setPipeline(this.compiled?.get(name) as GPUComputePipeline);
      pass.setBindGroup(0, bindGroup, [year * spacing, turn * spacing]);
      pass.dispatchWorkgroups(Math.ceil(invocations / LANES), count);
    }
    pass.end();
  }

  private bytesOf(space: Space, replicates: number): number {
    const { length, isShared } = this.layout[space];
    return length * WORD_BYTES * (isShared ? 1 : replicates);
  }

  private allocate(replicates: number): Buffers {
    const { device, layout, program } = this;
    const { STORAGE, UNIFORM, COPY_SRC, MAP_READ } = GPUBufferUsage;
    const plan = this.buffer(planWords(program, layout, 0).byteLength, UNIFORM);
    const spaces = Object.fromEntries(
      SPACES.map((space) => [space, this.buffer(this.bytesOf(space, replicates), STORAGE | COPY_SRC)]),
    ) as Record<Space, GPUBuffer>;
    for (const space of CONSTANT_SPACES) {
      const contents = pack(layout[space], 1, () => program.kernel);
      if (contents.length > 0) device.queue.writeBuffer(spaces[space], 0, contents);
    }
    const counting = { buffer: this.countingBuffer(), size: SPARE_BYTES };
    const resources = [{ buffer: plan }, counting, counting, ...SPACES.map((space) => ({ buffer: spaces[space] }))];
    const bindGroup = device.createBindGroup({
      layout: this.pipelines.bindings,
      entries: resources.map((resource, binding) => ({ binding, resource })),
    });
    return { replicates, plan, spaces, bindGroup, readback: this.buffer(this.bytesOf('tally', replicates), MAP_READ) };
  }

  /** 0, 1, 2 and so on, spaced so that an offset into it sets the shader's `year` or `turn`. */
  private countingBuffer(): GPUBuffer {
    const spacing = this.device.limits.minUniformBufferOffsetAlignment / WORD_BYTES;
    const largest = this.stages.flat().reduce((most, { turn = 0 }) => Math.max(most, turn), this.stages.length);
    const numbers = new Uint32Array((largest + 1) * spacing);
    for (let number = 0; number <= largest; number++) numbers[number * spacing] = number;
    const buffer = this.buffer(numbers.byteLength, GPUBufferUsage.UNIFORM);
    this.device.queue.writeBuffer(buffer, 0, numbers);
    return buffer;
  }

  private buffer(bytes: number, usage: number): GPUBuffer {
    const buffer = this.device.createBuffer({ size: bytes + SPARE_BYTES, usage: usage | GPUBufferUsage.COPY_DST });
    this.owned.push(buffer);
    return buffer;
  }
}

function mostReplicates(limits: GPUSupportedLimits, layout: Layout, longestStage: number): number {
  const bufferBytes = Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize) - SPARE_BYTES;
  const bytesOf = (space: Space): number => layout[space].length * WORD_BYTES;
  const largest = Math.max(...SPACES.map(bytesOf));
  if (largest > bufferBytes) {
    const [needed, allowed] = [largest, bufferBytes].map((bytes) => Math.ceil(bytes / 2 ** 20));
    throw new GpuError('unsuitable', `the scenario needs a buffer of ${needed} MB, and the adapter allows ${allowed}`);
  }
  const records = SPACES.filter((space) => !layout[space].isShared).map(bytesOf);
  const most = Math.min(
    limits.maxComputeWorkgroupsPerDimension,
    bufferBytes / Math.max(...records),
    BATCH_BYTES / records.reduce((total, bytes) => total + bytes, bytesOf('tally')),
    DISPATCH_ITERATIONS / longestStage,
  );
  return Math.max(1, Math.floor(most));
}
