// What limits a study on many cores or a fast GPU: the work that stays on the host, and on its main thread.
// It needs no GPU. One that takes no time is stood in for by tallies that were made beforehand.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { disk, packageFile } from '../../src/node/disk.js';
import { collect, inFolder } from '../../src/node/study/collect.js';
import { threadPool } from '../../src/node/thread-pool.js';
import { VERSION } from '../../src/node/version.js';
import { ageConditionsOf } from '../../src/simulate/conditions.js';
import type { Plan } from '../../src/simulate/plan.js';
import { staticConditionsOf } from '../../src/simulate/static-conditions.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { ageProgram } from '../../src/simulate/webgpu/age-program.js';
import type { Device } from '../../src/simulate/webgpu/device.js';
import { Gpu } from '../../src/simulate/webgpu/gpu.js';
import { layoutOf, pack } from '../../src/simulate/webgpu/layout.js';
import { staticProgram } from '../../src/simulate/webgpu/static-program.js';
import { gpuExecutor } from '../../src/study/run/gpu-executor.js';
import { jobOf } from '../../src/study/run/job.js';
import { simulating } from '../../src/study/run/resume.js';
import { type Study, loadStudy } from '../../src/study/set-up/load.js';
import type { Measurement } from './measurement.js';

const THREADS = 2;
const TALLIES_MADE = 50;
const SCHEDULER = '/proc/thread-self/schedstat';

/** Processor seconds. */
interface Times {
  readonly main: number;
  readonly workers: number;
}

export async function measure(): Promise<Measurement[]> {
  const folder = mkdtempSync(join(tmpdir(), 'isobath-speed-'));
  const measurements: Measurement[] = [];
  try {
    for (const [name, scenario, set, replicates] of [
      ['static', 'south-georgia-static', {}, 75_000],
      ['static with effort_cv', 'south-georgia-static', { 'fishing.effort_cv': 0.3 }, 45_000],
      ['default', 'south-georgia', {}, 750],
    ] as const) {
      const file = join(folder, 'study.yaml');
      writeFileSync(file, JSON.stringify({ scenario: packageFile(`scenarios/${scenario}.yaml`), set, replicates }));
      const study = await loadStudy(disk, file);
      const [onWasm, onGpu] = [await timesOf(study, folder, false), await timesOf(study, folder, true)];
      const secondsOn = ({ main, workers }: Times, threads: number): number => Math.max(main, workers / threads);
      const micros = ({ main, workers }: Times): string =>
        `${(1e6 * main).toFixed(1)} µs a replicate there, and ${(1e6 * workers).toFixed(0)} on the workers`;
      measurements.push(
        {
          name: `${name}, with --out: the main thread's share`,
          value: (100 * onWasm.main) / (onWasm.main + onWasm.workers),
          unit: '%',
          ...(name === 'static' && { atMost: 3 }),
          note: micros(onWasm),
        },
        ...[8, 64].map((threads) => ({
          name: `  an infinitely fast GPU, over WASM on ${threads} threads`,
          value: secondsOn(onWasm, threads) / secondsOn(onGpu, threads),
          unit: '×',
          note: threads === 8 ? micros(onGpu) : undefined,
        })),
      );
    }
    return measurements;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** For each replicate of the last two thirds of a study, which leaves out its start and its report. */
async function timesOf(study: Study, folder: string, hasGpu: boolean): Promise<Times> {
  const { outline } = study;
  const job = jobOf(await study.scenario(0));
  const workers = await threadPool('wasm', THREADS, true);
  const executor = hasGpu ? gpuExecutor(await Gpu.open(async () => instantDevice(job.plan)), workers) : workers;
  const marks: (Times & { done: number })[] = [];
  const watcher = {
    notify() {},
    progress(done: number, all: number) {
      if (marks.length === 0 ? done >= all / 3 : done === all) marks.push({ done, ...timesSoFar() });
    },
  };
  const run = { version: VERSION, backend: 'wasm', threads: THREADS };
  try {
    await inFolder(mkdtempSync(join(folder, 'results-')), { outline, version: VERSION }, watcher, (out) =>
      collect(outline, run, simulating(study, executor, job), out, watcher),
    );
  } finally {
    await executor.close();
  }
  const [start, end] = marks;
  const each = (part: keyof Times): number => (end[part] - start[part]) / (end.done - start.done);
  return { main: each('main'), workers: each('workers') };
}

/** Only Linux gives a thread's processor time. Elsewhere, the time that this one was busy stands for it. */
function timesSoFar(): Times {
  const { user, system } = process.cpuUsage();
  const main = existsSync(SCHEDULER)
    ? parseInt(readFileSync(SCHEDULER, 'utf8')) / 1e9
    : performance.eventLoopUtilization().active / 1e3;
  return { main, workers: (user + system) / 1e6 - main };
}

/** It does the host's part of a device's work on the main thread, and copies what would pass between the processes. */
function instantDevice(plan: Plan): Device {
  const program = plan.model === 'static' ? staticProgram(plan) : ageProgram(plan, plan.kernel.tagCapacity);
  const { tally: layout, conditions } = layoutOf(program);
  const tallyOf = modelOf(plan);
  const made = pack(layout, TALLIES_MADE, (index) => ({ ...tallyOf(index + 1), faults: [0], signature: [0] }));
  return {
    adapter: { name: 'none', isSoftware: false },
    async simulate(_, first, count, drawn) {
      if (drawn) structuredClone(drawn);
      else pack(conditions, conditions.isShared ? 1 : count, (index) => program.conditionsOf(first + index));
      const words = new Uint32Array(count * layout.length);
      for (let at = 0; at < words.length; at += made.length) words.set(made.subarray(0, words.length - at), at);
      return { first, count, layout, words };
    },
    close() {},
  };
}

function modelOf(plan: Plan): (replicate: number) => object {
  const noiseOf = wasm.noise(plan.scenario.seed);
  if (plan.model === 'static') {
    const [model, conditionsOf] = [wasm.staticModel(plan), staticConditionsOf(plan.scenario)];
    return (replicate) => model(replicate, conditionsOf(noiseOf(replicate)));
  }
  const [model, conditionsOf] = [wasm.ageModel(plan), ageConditionsOf(plan.scenario)];
  return (replicate) => model(replicate, conditionsOf(noiseOf(replicate)));
}
