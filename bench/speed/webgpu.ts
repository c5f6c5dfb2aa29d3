// Replicates a second on WebGPU, under the adapter's name. With no GPU, it is the speed of a software adapter.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { disk, packageFile } from '../../src/node/disk.js';
import { openDeviceProcess } from '../../src/node/gpu-process.js';
import { threadPool } from '../../src/node/thread-pool.js';
import { briefMessageOf } from '../../src/simulate/webgpu/errors.js';
import { Gpu } from '../../src/simulate/webgpu/gpu.js';
import type { Executor } from '../../src/study/run/executor.js';
import { gpuExecutor } from '../../src/study/run/gpu-executor.js';
import { type Job, jobOf } from '../../src/study/run/job.js';
import { runReplicates } from '../../src/study/run/schedule.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import type { Measurement } from './measurement.js';

const RATE = 'replicates/s';
const LEAST_SECONDS = 1.5;
/** From Debian's chromium-common. */
const SWIFTSHADER = '/usr/lib/chromium/vk_swiftshader_icd.json';

export async function measure(): Promise<Measurement[]> {
  let gpu: Gpu;
  try {
    gpu = await anyGpu();
  } catch (error) {
    return [{ name: 'WebGPU', value: NaN, unit: RATE, note: briefMessageOf(error) }];
  }
  const { name: adapter, isSoftware } = gpu.adapter;
  const note = isSoftware ? `software, not a GPU: ${adapter}` : adapter;
  const threads = availableParallelism();
  const workers = await threadPool('wasm', threads);
  const onGpu = gpuExecutor(gpu, workers);
  try {
    const measurements: Measurement[] = [];
    for (const [name, file] of [
      ['static', 'south-georgia-static.yaml'],
      ['default', 'south-georgia.yaml'],
    ]) {
      const job = jobOf((await loadAssessedScenario(disk, packageFile(`scenarios/${file}`))).scenario);
      // Enough for every thread to have started, and to have compiled its code.
      await study(workers, job, 50 * threads);
      const kernels = await rateOf((count) => gpu.tallies(job.plan, 1, count));
      const whole = await rateOf((count) => study(onGpu, job, count));
      const onWasm = await rateOf((count) => study(workers, job, count));
      measurements.push(
        { name: `${name}: WebGPU, operating model alone`, value: kernels, unit: RATE, note },
        { name: `${name}: WebGPU, assessed on ${threads} threads`, value: whole, unit: RATE, note },
        { name: `${name}: that over WASM on ${threads} threads`, value: whole / onWasm, unit: '×', note },
      );
    }
    return measurements;
  } finally {
    await onGpu.close();
  }
}

async function anyGpu(): Promise<Gpu> {
  try {
    return await Gpu.open(openDeviceProcess);
  } catch (error) {
    if (!existsSync(SWIFTSHADER)) throw error;
    process.env.VK_ICD_FILENAMES = SWIFTSHADER;
    return Gpu.open(openDeviceProcess);
  }
}

async function study(executor: Executor, { plan, ...rest }: Job, replicates: number): Promise<void> {
  const job = { ...rest, plan: { ...plan, scenario: { ...plan.scenario, replicates } } } as Job;
  for await (const batch of runReplicates(executor, job, 1, replicates)) void batch;
}

/** By the wall clock, after one replicate to compile the kernels, with as many as it takes to run for a while. */
async function rateOf(run: (count: number) => Promise<unknown>): Promise<number> {
  await run(1);
  for (let count = 2; ;) {
    const start = performance.now();
    await run(count);
    const seconds = (performance.now() - start) / 1000;
    if (seconds >= LEAST_SECONDS) return count / seconds;
    count = Math.ceil(count * Math.min(16, (1.5 * LEAST_SECONDS) / seconds));
  }
}
