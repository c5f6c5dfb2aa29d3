// Replicates a second, simulated and assessed, on the CPU backends.
import { availableParallelism } from 'node:os';
import { disk, packageFile } from '../../src/node/disk.js';
import { threadPool } from '../../src/node/thread-pool.js';
import { reference } from '../../src/simulate/reference/backend.js';
import type { Backend } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { batchRunner } from '../../src/study/run/executor.js';
import { type Job, jobOf } from '../../src/study/run/job.js';
import { runReplicates } from '../../src/study/run/schedule.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { type Measurement, secondsPerCall } from './measurement.js';

const RATE = 'replicates/s';

export async function measure(): Promise<Measurement[]> {
  const cores = availableParallelism();
  const measurements: Measurement[] = [];
  for (const [name, file, batch] of [
    ['static', 'south-georgia-static.yaml', 100],
    ['default', 'south-georgia.yaml', 4],
  ] as const) {
    const job = jobOf((await loadAssessedScenario(disk, packageFile(`scenarios/${file}`))).scenario);
    const alone = await onThisThread(job, wasm, batch);
    const [one, all] = [await onThreads(job, 1, 3 * alone), await onThreads(job, cores, 3 * alone)];
    measurements.push(
      { name: `${name}: reference`, value: await onThisThread(job, reference, 1), unit: RATE },
      { name: `${name}: WASM, one thread`, value: alone, unit: RATE },
      { name: `${name}: WASM, ${cores} threads`, value: all, unit: RATE },
      { name: `${name}: ${cores} threads over one`, value: all / one, unit: '×', atLeast: 0.9 * cores },
    );
  }
  return measurements;
}

async function onThisThread(job: Job, backend: Backend, batch: number): Promise<number> {
  const run = await batchRunner(job, backend);
  let first = 1;
  return batch / secondsPerCall(() => run((first += batch), batch), 0.5, 3);
}

/** By the wall clock, once the threads have started and their code is compiled. */
async function onThreads(job: Job, threads: number, replicatesEach: number): Promise<number> {
  const pool = await threadPool('wasm', threads);
  const rate = async (): Promise<number> => {
    const start = performance.now();
    let done = 0;
    for await (const { count } of runReplicates(pool, job, 1, Math.ceil(threads * replicatesEach))) done += count;
    return (1000 * done) / (performance.now() - start);
  };
  try {
    await rate();
    return await rate();
  } finally {
    await pool.close();
  }
}
