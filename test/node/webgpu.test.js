// The command and the GPU's own process.
import { spawnSync } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { stringify } from 'yaml';
import { openDeviceProcess } from '../../src/node/gpu-process.js';
import { Gpu } from '../../src/simulate/webgpu/gpu.js';
import { ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { need, sharedFile } from '../support/needs.js';
import { STATIC, changed, planFor } from '../support/small-scenarios.js';
import { besideWasm, chainOfBoxes, needDawn, onChain } from '../support/webgpu.js';

function chainScenario(boxes, changes = {}) {
  const settings = stringify(changed(changed(STATIC, onChain(10 * boxes, 100 + 3 * boxes)), changes));
  return join(scratch({ 'chain.yaml': settings, 'boxes.csv': chainOfBoxes(boxes) }), 'chain.yaml');
}

function bench(file, backend, ...flags) {
  const out = join(scratch(), 'out');
  const { status, stderr } = isobath(['bench', file, '--backend', backend, '--out', out, ...flags]);
  expect(status, stderr).toBe(0);
  expect(stderr.replace(/.*more fish are tagged than caught.*/, '')).not.toMatch(/warning|error|vulkan/i);
  const read = (name) => readFileSync(join(out, name), 'utf8');
  return { replicates: read('replicates.csv'), manifest: JSON.parse(read('manifest.json')) };
}

test.for([
  [1, 67, 1],
  [77, 5, 2],
  [500, 3, 1],
])(
  'replicates.csv has the bytes of WASM for %i box(es) and %i replicates',
  async ([boxes, count, threads], context) => {
    await needDawn(context);
    const file = boxes === 77 ? sharedFile(context, 'examples/south-georgia-static.yaml') : chainScenario(boxes);
    const got = bench(file, 'webgpu', '--replicates', count, '--threads', threads);
    const expected = bench(file, 'wasm', '--replicates', count);
    expect([got.manifest.backend, expected.manifest.backend]).toEqual(['webgpu', 'wasm']);
    expect(got.replicates).toBe(expected.replicates);
  },
);

test('random fishing that the threads draw for the GPU gives the bytes of WASM', async (context) => {
  await needDawn(context);
  const file = chainScenario(6, {
    name: 'Île, "shifting"',
    fishing: { effort_cv: 0.5, catchability_cv: 0.3 },
    tagging: { releases: { per_tonne: 9 } },
    estimators: ['chapman', { method: 'petersen', spatial_correction: true }],
  });
  const [got, expected] = [
    bench(file, 'webgpu', '--replicates', 23, '--threads', 2),
    bench(file, 'wasm', '--replicates', 23, '--threads', 1),
  ];
  expect(got.replicates).toBe(expected.replicates);
});

test('asking for WebGPU with no adapter is an error with a remedy, and nothing else', (context) => {
  need(context, process.platform === 'linux', 'drivers can be hidden only on Linux');
  const env = {
    ...process.env,
    VK_ICD_FILENAMES: 'none',
    VK_DRIVER_FILES: 'none',
    __EGL_VENDOR_LIBRARY_FILENAMES: 'none',
  };
  const { status, stderr } = isobath(['bench', chainScenario(1), '--backend', 'webgpu'], { env });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^--backend webgpu: no WebGPU adapter was found\. Use --backend wasm, or install .*\n$/);
});

test('without the optional package, only WebGPU is missed', () => {
  const folder = scratch();
  for (const path of ['dist', 'package.json']) cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  const run = (...flags) =>
    spawnSync(process.execPath, [join(folder, 'dist/isobath.js'), 'bench', chainScenario(1), ...flags], {
      encoding: 'utf8',
    });
  expect(JSON.parse(run('--json').stdout).manifest.backend).toBe('wasm');
  const { status, stderr } = run('--backend', 'webgpu');
  expect(status).toBe(2);
  expect(stderr).toMatch(/package webgpu is not installed.*npm install --global webgpu/);
});

test("when the driver's process dies, another takes over", async (context) => {
  await needDawn(context);
  const children = [];
  subscribe('child_process', ({ process: child }) => children.push(child));
  const gpu = await Gpu.open(openDeviceProcess);
  onTestFinished(() => gpu.close());
  const plan = await planFor(changed(STATIC, { recapture: 'expected', population: { natural_mortality: 0 } }));

  const tallies = gpu.tallies(plan, 1, 6);
  children[0].kill('SIGKILL');
  const { got, expected } = besideWasm(plan, await tallies);
  expect(got).toEqual(expected);
  expect(children).toHaveLength(2);
});
