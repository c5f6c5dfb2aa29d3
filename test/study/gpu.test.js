// What lies above a device, on a mock of one that WASM stands behind.
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { staticConditionsOf } from '../../src/simulate/conditions.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { GpuError } from '../../src/simulate/webgpu/errors.js';
import { Gpu } from '../../src/simulate/webgpu/gpu.js';
import { layoutOf, pack } from '../../src/simulate/webgpu/layout.js';
import { staticProgram } from '../../src/simulate/webgpu/static-program.js';
import { sum } from '../../src/statistics/vectors.js';
import { thisThread } from '../../src/study/executor.js';
import { chooseGpu } from '../../src/study/gpu-choice.js';
import { gpuExecutor } from '../../src/study/gpu-executor.js';
import { jobOf } from '../../src/study/job.js';
import { STATIC, changed, load } from '../support/small-scenarios.js';

let job;
beforeAll(async () => {
  job = jobOf((await load(changed(STATIC, { replicates: 600 }))).scenario);
});

function wasmTallies(plan, first, count) {
  const [model, conditions] = [wasm.staticModel(plan), staticConditionsOf(plan.scenario)()];
  const layout = layoutOf(staticProgram(plan)).tally;
  const words = pack(layout, count, (index) => ({ ...model(first + index, conditions), faults: [0], signature: [0] }));
  return { first, count, layout, words };
}

/** `simulate` takes the place of the device's, and is also given the number of the call. */
function mockDevices({ simulate = wasmTallies, nameOf = () => 'mock' } = {}) {
  const log = { opened: 0, closed: 0, calls: [] };
  const open = async (options) => {
    log.options = options;
    return {
      adapter: { name: nameOf(log.opened++), isSoftware: false },
      simulate: async (plan, first, most) => simulate(plan, first, most, log.calls.push([first, most]) - 1),
      close: () => log.closed++,
    };
  };
  return { open, log };
}

const failing = (failure) => () => {
  throw new GpuError(failure, 'it broke');
};

describe('the executor', () => {
  const expectSameAsWasm = async (executor, first, count) => {
    const [got, expected] = await Promise.all([executor, thisThread(wasm)].map((each) => each.run(job, first, count)));
    expect({ ...got, seconds: undefined }).toEqual({ ...expected, seconds: undefined });
  };

  test('gives the right replicates in any order of batches, through losses and short batches', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.integer({ min: 1, max: 610 }), fc.integer({ min: 1, max: 12 })), { maxLength: 4 }),
        fc.constantFrom('lost', 'memory'),
        fc.integer({ min: 40, max: 400 }),
        async (batches, failure, limit) => {
          const { open, log } = mockDevices({
            simulate: (plan, first, most, call) =>
              call === 1 || call === 3 ? failing(failure)() : wasmTallies(plan, first, Math.min(most, limit)),
          });
          const executor = gpuExecutor(await Gpu.open(open), thisThread(wasm));
          await Promise.all(batches.map(([first, count]) => expectSameAsWasm(executor, first, count)));
          await executor.close();
          expect(log.closed).toBe(log.opened);
        },
      ),
      { numRuns: 8 },
    ));

  test('simulates each replicate once, in large lots, ahead of the batches and no further than the study', async () => {
    const { open, log } = mockDevices();
    const executor = gpuExecutor(await Gpu.open(open), thisThread(wasm));
    await executor.run(job, 1, 50);
    expect(log.calls).toHaveLength(2);
    for (let first = 51; first <= 600; first += 50) await executor.run(job, first, 50);
    expect(sum(log.calls.map(([, count]) => count))).toBe(600);
    expect(log.calls.length).toBeLessThan(8);
  });

  test.each(['lost', 'memory'])('fails, with a remedy, when the device is always %s', async (failure) => {
    const executor = gpuExecutor(await Gpu.open(mockDevices({ simulate: failing(failure) }).open), thisThread(wasm));
    await expect(executor.run(job, 7, 3)).rejects.toThrow(/replicate 7: it broke\.\nUse the wasm backend/);
  });

  test('does not go on with another adapter', async () => {
    const { open, log } = mockDevices({ simulate: failing('lost'), nameOf: (opened) => (opened ? 'other' : 'first') });
    await expect((await Gpu.open(open)).tallies(job.plan, 1, 5)).rejects.toThrow(/first is gone, and other/);
    expect(log.calls).toHaveLength(1);
  });
});

describe('the automatic choice', () => {
  const LONG = 1e8;
  /** Right for the one replicate that is checked, and then as fast or slow as asked. */
  const taking = (milliseconds) => async (plan, first, most, call) => {
    if (call === 0) return wasmTallies(plan, first, most);
    if (milliseconds > 0) await new Promise((resolve) => setTimeout(resolve, milliseconds));
    return { first, count: most };
  };

  test('opens nothing for a brief study', async () => {
    const { open, log } = mockDevices();
    expect(await chooseGpu(open, job, 1000, 1)).toEqual({ reason: expect.stringMatching(/too brief/) });
    expect(log.opened).toBe(0);
  });

  test('asks for hardware, and takes it when it is faster', async () => {
    const { open, log } = mockDevices({ simulate: taking(0) });
    const { gpu, reason } = await chooseGpu(open, job, LONG, 1);
    expect([gpu.adapter.name, log.options, log.closed]).toEqual(['mock', { hardwareOnly: true }, 0]);
    expect(reason).toMatch(/mock simulated .* times as fast/);
  });

  test.each([
    ['slower', taking(300), /mock simulated 0\.\d+ times as fast/],
    ['wrong', (plan, first, most) => ({ ...wasmTallies(plan, first + 1, most), first }), /disagreed with WASM/],
    ['unable to run the scenario', failing('unsuitable'), /it broke/],
  ])('leaves and closes one that is %s', async (_, simulate, reason) => {
    const { open, log } = mockDevices({ simulate });
    expect(await chooseGpu(open, job, LONG, 1)).toEqual({ reason: expect.stringMatching(reason) });
    expect(log.closed).toBe(log.opened);
  });

  test('gives the reason why none opens', async () => {
    expect(await chooseGpu(failing('unavailable'), job, LONG, 1)).toEqual({ reason: 'it broke' });
  });
});
