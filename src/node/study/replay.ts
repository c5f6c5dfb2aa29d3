import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Replicate, Simulator } from '../../simulate/replicate.js';
import { type Backend, simulatorOf } from '../../simulate/simulator.js';
import { type Tallies, talliedBackend } from '../../simulate/webgpu/tallies.js';
import { type Range, runBatch } from '../../study/run/batch.js';
import type { Executor } from '../../study/run/executor.js';
import type { Job } from '../../study/run/job.js';
import { type Engine, startEngine } from '../engine.js';

const REPLICATES_AT_ONCE = 16;

/** Simulates replicates just as a study on that backend does, and gives each to `visit` in place of the estimators. */
export async function replay(
  backend: Engine['backend'],
  job: Job,
  { first, last }: Range,
  visit: (replicate: number, simulated: Replicate) => void,
): Promise<void> {
  const visitor = (onThisThread: Backend): Executor => {
    let current: Tallies;
    let simulate: Simulator | undefined;
    const visiting: Simulator = (replicate) => {
      simulate ??= simulatorOf(job.plan, current ? talliedBackend(onThisThread, () => current) : onThisThread);
      const simulated = simulate(replicate);
      visit(replicate, simulated);
      return simulated;
    };
    return {
      concurrency: 1,
      async run(_, from, count, tallies) {
        if (tallies) current = tallies;
        return runBatch(visiting, [], from, count);
      },
      close: async () => {},
    };
  };
  const { executor } = await startEngine({ backend, executor: visitor }, job, last - first + 1);
  try {
    for (let next = first; next <= last; next += REPLICATES_AT_ONCE) {
      await executor.run(job, next, Math.min(REPLICATES_AT_ONCE, last - next + 1));
      await nextTurn();
    }
  } finally {
    await executor.close();
  }
}
