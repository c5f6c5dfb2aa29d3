// What lies above a device, on a mock of one that WASM stands behind.
import fc from 'fast-check';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { ageConditionsOf } from '../../src/simulate/conditions.js';
import { staticConditionsOf } from '../../src/simulate/static-conditions.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { ageProgram } from '../../src/simulate/webgpu/age-program.js';
import { GpuError } from '../../src/simulate/webgpu/errors.js';
import { Gpu } from '../../src/simulate/webgpu/gpu.js';
import { layoutOf, pack } from '../../src/simulate/webgpu/layout.js';
import { staticProgram } from '../../src/simulate/webgpu/static-program.js';
import { sum } from '../../src/statistics/vectors.js';
import { thisThread } from '../../src/study/run/executor.js';
import { disagreementWithWasm } from '../../src/study/run/gpu-check.js';
import { chooseGpu } from '../../src/study/run/gpu-choice.js';
import { gpuExecutor } from '../../src/study/run/gpu-executor.js';
import { jobOf } from '../../src/study/run/job.js';
import { AGES, STATIC, changed, load, planFor } from '../support/small-scenarios.js';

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
  /** Right for the replicates that are checked, and then as fast or slow as asked. */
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

describe('the trial of an age-structured scenario', () => {
  /** `alter` gives the tables in which the device differs from WASM. It is also given those of another replicate. */
  async function disagreement(settings, alter) {
    const simulate = (plan, first, count) => {
      const [model, conditionsOf, noiseOf] = [
        wasm.ageModel(plan),
        ageConditionsOf(plan.scenario),
        wasm.noise(plan.scenario.seed),
      ];
      const layout = layoutOf(ageProgram(plan, plan.kernel.tagCapacity)).tally;
      const words = pack(layout, count, (index) => {
        const conditions = conditionsOf(noiseOf(first + index));
        const other = model(1000 + index, conditions).recaptures.slice();
        const tally = model(first + index, conditions);
        return { ...tally, ...alter(tally, other), faults: [0], signature: [0] };
      });
      return { first, count, layout, words };
    };
    return disagreementWithWasm(await Gpu.open(mockDevices({ simulate }).open), await planFor(settings));
  }
  const scaled = (table, factor) => (tally) => ({ [table]: tally[table].map((value) => value * factor) });
  const [MANY, FEW] = [1000, 2].map((total) => changed(AGES, { tagging: { releases: { total } } }));

  test.each([
    ['is right', MANY, () => ({}), undefined],
    ['is right with few tags', FEW, () => ({}), undefined],
    ['has drawn other recaptures by the same chances', MANY, (_, recaptures) => ({ recaptures }), undefined],
    ['loses every recapture', MANY, scaled('recaptures', 0), 'recaptures'],
    ['loses every one of a few', FEW, scaled('recaptures', 0), 'recaptures'],
    ['doubles the recaptures', MANY, scaled('recaptures', 2), 'recaptures'],
    ['loses every release', MANY, scaled('releasesAtAge', 0), 'releases'],
    ['takes 1% too much', MANY, scaled('catchAtAge', 1.01), 'catch'],
  ])('with a device that %s', async (_, settings, alter, wrong) => {
    expect(await disagreement(settings, alter)).toBe(wrong);
  });
});

describe('a driver that hangs', () => {
  const never = () => new Promise(() => {});
  /** The outcome of `work`, with as much time passing as it waits for. */
  async function eventually(work) {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    return (await Promise.all([work().catch((error) => error), vi.runAllTimersAsync()]))[0];
  }

  test.each([
    ['opening', never],
    ['simulating', mockDevices({ simulate: never }).open],
  ])('while %s is passed over by auto at the first silence', async (_, open) => {
    expect(await eventually(() => chooseGpu(open, job, 1e8, 1))).toEqual({
      reason: "the GPU's driver did not answer in 30 s",
    });
  });

  test('once is replaced, and the replicates are right', async () => {
    const { open, log } = mockDevices({ simulate: (...call) => (call[3] === 0 ? never() : wasmTallies(...call)) });
    const gpu = await Gpu.open(open);
    expect((await eventually(() => gpu.tallies(job.plan, 1, 5))).words).toEqual(wasmTallies(job.plan, 1, 5).words);
    expect([log.opened, log.closed]).toEqual([2, 1]);
  });

  test('every time is an error with a remedy', async () => {
    const gpu = await Gpu.open(mockDevices({ simulate: never }).open);
    expect((await eventually(() => gpu.tallies(job.plan, 1, 5))).message).toMatch(/did not answer.*\nUse the wasm/);
  });

  test('does not hold up closing', async () => {
    const { open, log } = mockDevices({ simulate: never });
    const gpu = await Gpu.open(open);
    const waiting = gpu.tallies(job.plan, 1, 5);
    await vi.waitUntil(() => log.calls.length > 0);
    await gpu.close();
    await expect(waiting).rejects.toThrow('has been closed');
  });
});
