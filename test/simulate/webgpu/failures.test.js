// A real driver, made to fail.
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { openDevice } from '../../../src/simulate/webgpu/device.js';
import { Gpu } from '../../../src/simulate/webgpu/gpu.js';
import { need } from '../../support/needs.js';
import { STATIC, changed, planFor } from '../../support/small-scenarios.js';
import { besideWasm, chainOfBoxes, needDawn, onChain } from '../../support/webgpu.js';

let plan;
beforeAll(async () => {
  // It has the fewest stages, which every new device must compile.
  plan = await planFor(changed(STATIC, { recapture: 'expected', population: { natural_mortality: 0 } }));
});

/** A GPU whose devices, counted from 0, pass through `tamper` once they have given the known answer. */
async function tamperedGpu(context, tamper) {
  const dawn = await needDawn(context);
  const devices = [];
  const watched = {
    async requestAdapter(options) {
      const adapter = await dawn.requestAdapter(options);
      const requestDevice = async (descriptor) => devices[devices.push(await adapter.requestDevice(descriptor)) - 1];
      return adapter && { info: adapter.info, limits: adapter.limits, requestDevice };
    },
  };
  const gpu = await Gpu.open(async () => {
    const device = await openDevice(watched);
    tamper(devices.at(-1), devices.length - 1);
    return device;
  });
  onTestFinished(() => gpu.close());
  return { gpu, devices };
}

function replace(object, name, value) {
  Object.defineProperty(object, name, { value, configurable: true });
}

/** Calls `instead` in place of the queue's submissions from the `nth` on. */
function fromSubmission(device, nth, instead) {
  const { queue } = device;
  const submit = queue.submit.bind(queue);
  let count = 0;
  replace(device, 'queue', queue);
  replace(queue, 'submit', (commands) => (++count < nth ? submit(commands) : instead(() => submit(commands), count)));
}

async function expectRightTallies(gpu, count) {
  const { got, expected } = besideWasm(plan, await gpu.tallies(plan, 1, count));
  expect(got).toHaveLength(count);
  expect(got).toEqual(expected);
}

test('a device lost in the middle of a batch is replaced, and the batch run again', async (context) => {
  const { gpu, devices } = await tamperedGpu(context, (device, index) => {
    if (index === 0) fromSubmission(device, 4, () => device.destroy());
  });
  await expectRightTallies(gpu, 9);
  expect(devices).toHaveLength(2);
});

test("a device that silently stops does not pass the last batch's tallies off as the next", async (context) => {
  const { gpu, devices } = await tamperedGpu(context, () => {});
  await gpu.tallies(plan, 101, 4);
  fromSubmission(devices[0], 1, () => {});
  await expectRightTallies(gpu, 4);
  expect(devices).toHaveLength(2);
});

test('a failed allocation leads to smaller batches', async (context) => {
  const { gpu, devices } = await tamperedGpu(context, (device) => {
    // As WebGPU does: the buffer is unusable, and only the innermost scope for memory is told.
    const [createBuffer, popErrorScope] = [device.createBuffer.bind(device), device.popErrorScope.bind(device)];
    let hasFailed = false;
    replace(device, 'createBuffer', (descriptor) => {
      hasFailed ||= descriptor.size > 8000;
      return createBuffer(descriptor.size > 8000 ? { ...descriptor, usage: 0 } : descriptor);
    });
    replace(device, 'popErrorScope', () => {
      const error = hasFailed ? { message: 'no room' } : undefined;
      hasFailed = false;
      return popErrorScope().then((actual) => error ?? actual);
    });
  });
  await expectRightTallies(gpu, 21);
  expect(devices).toHaveLength(2);
});

test("batches keep within the adapter's limits, and a scenario beyond them is refused", async (context) => {
  const sizes = [];
  const { gpu } = await tamperedGpu(context, (device) => {
    const { maxBufferSize, minUniformBufferOffsetAlignment } = device.limits;
    const lowered = { maxStorageBufferBindingSize: 4096, maxComputeWorkgroupsPerDimension: 65_535 };
    replace(device, 'limits', { maxBufferSize, minUniformBufferOffsetAlignment, ...lowered });
    const createBuffer = device.createBuffer.bind(device);
    replace(device, 'createBuffer', (descriptor) => (sizes.push(descriptor.size), createBuffer(descriptor)));
  });
  await expectRightTallies(gpu, 20);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(4096);
  const large = await planFor(changed(STATIC, onChain(10, 100)), { 'boxes.csv': chainOfBoxes(40) });
  await expect(gpu.tallies(large, 1, 1)).rejects.toThrow(/needs a buffer of .*\nUse the wasm backend/);
});

test("Dawn's null backend fails the known-answer kernel", async (context) => {
  await needDawn(context);
  globalThis.nullBackend = (await import('webgpu')).create(['backend=null']);
  need(context, await globalThis.nullBackend.requestAdapter(), 'Dawn has no null backend');
  await expect(openDevice(globalThis.nullBackend)).rejects.toThrow(/failed the known-answer kernel/);
});

test('a software adapter is refused where hardware is asked for', async (context) => {
  const dawn = await needDawn(context);
  const fallback = { requestAdapter: (options) => dawn.requestAdapter({ ...options, forceFallbackAdapter: true }) };
  need(context, await fallback.requestAdapter(), 'there is no software adapter');
  await expect(openDevice(fallback, { hardwareOnly: true })).rejects.toThrow(/is a software adapter/);
});
