// The `auto` backend: a GPU only where it is real, right and faster.
import type { Plan } from '../../simulate/plan.js';
import { simulatorOf } from '../../simulate/simulator.js';
import { wasm } from '../../simulate/wasm/backend.js';
import type { OpenDevice } from '../../simulate/webgpu/device.js';
import { briefMessageOf } from '../../simulate/webgpu/errors.js';
import { Gpu } from '../../simulate/webgpu/gpu.js';
import { toFigures } from '../../statistics/scalars.js';
import { disagreementWithWasm } from './gpu-check.js';
import type { Job } from './job.js';

interface GpuChoice {
  /** Absent where WASM should be used. */
  readonly gpu?: Gpu;
  /** A clause, such as "no WebGPU adapter was found". */
  readonly reason: string;
}

/** About what it takes to start a GPU, compile the kernels and try them. */
const START_SECONDS = 3;
const WASM_TRIAL_SECONDS = 0.03;
const GPU_TRIAL_SECONDS = 0.1;
/** Each trial batch is this many times the last. */
const TRIAL_GROWTH = 8;

/** `job` is typical of the work to come, and `replicates` is all of it. Whatever is wrong with a GPU becomes the reason. */
export async function chooseGpu(
  open: OpenDevice,
  { plan }: Job,
  replicates: number,
  threads: number,
): Promise<GpuChoice> {
  if ((replicates * roughWasmSeconds(plan)) / threads < START_SECONDS) {
    return { reason: 'the study is too brief to repay starting a GPU' };
  }
  let gpu: Gpu | undefined;
  try {
    gpu = await Gpu.open(() => open({ hardwareOnly: true }));
    gpu.isOnTrial = true;
    const { name } = gpu.adapter;
    const wrong = await disagreementWithWasm(gpu, plan);
    if (wrong) throw new Error(`${name} disagreed with WASM on the ${wrong} of a trial`);
    const toBeat = threads * wasmRate(plan);
    const ratio = (await gpuRate(gpu, plan, replicates, toBeat)) / toBeat;
    const reason = `in a trial, ${name} simulated ${toFigures(ratio, 2)} times as fast as WASM`;
    gpu.isOnTrial = false;
    if (ratio > 1) return { gpu, reason };
    await gpu.close();
    return { reason };
  } catch (error) {
    await gpu?.close();
    return { reason: briefMessageOf(error) };
  }
}

/** One replicate on one thread, to within a factor of three or so, without running it. */
function roughWasmSeconds(plan: Plan): number {
  const { years, boxes, tagCapacity } = plan.kernel;
  if (plan.model === 'static') return years * (tagCapacity + 1000) * 1.2e-9;
  return (
    years * (tagCapacity * 4e-9 + plan.kernel.sexes * plan.kernel.ages * boxes * (Math.min(boxes, 300) + 60) * 0.2e-9)
  );
}

/** Replicates a second. */
function wasmRate(plan: Plan): number {
  const simulate = simulatorOf(plan, wasm);
  const round = (): number => {
    const start = performance.now();
    let count = 0;
    do simulate(++count);
    while (performance.now() - start < 1000 * WASM_TRIAL_SECONDS);
    return (1000 * count) / (performance.now() - start);
  };
  // The first round pays for compiling.
  return Math.max(round(), round());
}

/** The best rate of ever larger batches, since a GPU is slow until it is full. */
async function gpuRate(gpu: Gpu, plan: Plan, replicates: number, toBeat: number): Promise<number> {
  let best = 0;
  for (let count = TRIAL_GROWTH; ; count *= TRIAL_GROWTH) {
    const tallies = await gpu.tallies(plan, 1, Math.min(count, replicates));
    best = Math.max(best, tallies.count / tallies.seconds);
    if (best > 2 * toBeat || tallies.seconds > GPU_TRIAL_SECONDS || count >= replicates) return best;
  }
}
