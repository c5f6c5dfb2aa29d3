// Mesa's llvmpipe, on OpenGL ES. It silently ends an invocation's loops after 65,535 iterations.
import { afterAll, beforeEach, expect, test } from 'vitest';
import { loadDawn } from '../../../src/node/dawn.js';
import { openDevice } from '../../../src/simulate/webgpu/device.js';
import { staticProgram } from '../../../src/simulate/webgpu/static-program.js';
import { need } from '../../support/needs.js';
import { STATIC, changed, planFor } from '../../support/small-scenarios.js';
import { besideWasm, chainOfBoxes, onChain } from '../../support/webgpu.js';

Object.assign(process.env, { EGL_PLATFORM: 'surfaceless', LIBGL_ALWAYS_SOFTWARE: '1', VK_ICD_FILENAMES: 'none' });

let device;
beforeEach(async (context) => {
  device ??= await loadDawn()
    .then(openDevice)
    .catch(() => undefined);
  need(context, device?.adapter.name.includes('llvmpipe'), "Mesa's llvmpipe is not installed");
});
afterAll(() => device?.close());

const crowdedBox = () =>
  planFor(changed(changed(STATIC, onChain(5000, 150_000)), { years: [2001, 2003] }), {
    'boxes.csv': chainOfBoxes(1, 5000),
  });

test('it is known for software, and gets a box of a quarter of a million tags right', async () => {
  expect(device.adapter.isSoftware).toBe(true);
  const plan = await crowdedBox();
  const { got, expected } = besideWasm(plan, await device.simulate(plan, 1, 1));
  expect(Math.max(...expected[0].tagsPresent)).toBeGreaterThan(65_535);
  expect(got).toEqual(expected);
});

test('a loop that it cuts short is an error', async () => {
  const program = staticProgram(await crowdedBox());
  const liberty = 70_000;
  const endless = {
    ...program,
    wholeNumbers: { ...program.wholeNumbers, liberty },
    counters: { ...program.counters, tagCounts: { type: 'u32', shape: [liberty] } },
    stages: [[{ name: 'releaseTags', invocations: 1 }]],
  };
  await expect(device.run(endless, 1, 1)).rejects.toThrow(/needs longer loops/);
});
