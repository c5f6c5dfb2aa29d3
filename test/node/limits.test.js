// The limits that clusters and containers set.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { usableCores } from '../../src/node/cores.js';
import { Kernels } from '../../src/simulate/wasm/kernels.js';
import { COMMAND, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { need } from '../support/needs.js';
import { TINY, stalling } from '../support/study.js';

describe('under ulimit -v 8388608', () => {
  function limited(context, args) {
    need(context, process.platform === 'linux', 'only Linux limits address space');
    return ['-c', 'ulimit -v 8388608; exec "$@"', 'sh', process.execPath, COMMAND, ...args.map(String)];
  }

  test('many scenarios on several threads give the results that they give without it', (context) => {
    const totals = Array.from({ length: 30 }, (_, index) => 100 + index);
    const study = `scenario: tiny.yaml\nreplicates: 4\nfactors: { tagging.releases.total: [${totals}] }`;
    const options = { cwd: scratch({ ...TINY, 'study.yaml': study }), encoding: 'utf8' };
    const args = ['bench', 'study.yaml', '--threads', 8, '--json'];
    const { status, stdout, stderr } = spawnSync('sh', limited(context, args), options);
    expect(status, stderr).toBe(0);
    expect(stdout).toBe(isobath(args, options).stdout);
  });

  test('bad input keeps its message and its status', (context) => {
    const { status, stderr } = spawnSync('sh', limited(context, ['check', 'absent.yaml']), { encoding: 'utf8' });
    expect([status, stderr]).toEqual([2, expect.stringContaining('no such file')]);
  });

  test.for(['SIGTERM', 'SIGKILL'])('%s stops the whole run', async (signal, context) => {
    const cwd = scratch(TINY);
    const marker = join(cwd, 'stalled');
    const args = ['bench', 'study.yaml', '--replicates', 300_000, '--backend', 'wasm', '--threads', 1, '--out', 'r'];
    const child = spawn('sh', limited(context, args), { cwd, env: stalling(marker) });
    onTestFinished(() => child.kill('SIGKILL'));
    await vi.waitUntil(() => existsSync(marker), { timeout: 120_000 });
    child.kill(signal);
    rmSync(marker);
    // Its pipes close only when every process that has them has ended.
    expect(await once(child, 'close')).toEqual([null, signal]);
    expect(readdirSync(join(cwd, 'r'))).toEqual(['isobath-checkpoint']);
  });
});

test('kernels that outgrow their memory keep their data and variables, and go on working', () => {
  const kernels = new Kernels();
  kernels.bind({ words: Uint32Array.of(7, 8, 9) });
  kernels.bind({ releases: new Uint32Array(2 ** 20).fill(5) });
  kernels.bindZeros({ tagCounts: 10 * 2 ** 20 }, Uint32Array);
  expect(kernels.words(kernels.addressOf('releases'), 1)[0]).toBe(5);
  expect(kernels.addressOf('tagCounts')).toBeGreaterThan(kernels.addressOf('releases'));
  const address = kernels.addressOf('tagCounts') + 39 * 2 ** 20;
  kernels.run.philox(address, 4, 0, 0, 0, 0, 0, 0);
  expect([...kernels.words(kernels.addressOf('words'), 3)]).toEqual([7, 8, 9]);
  // Random123's known answer for a key and a counter of zeros.
  expect(kernels.words(address, 1)[0]).toBe(0x6627e8d5);
});

describe('the usable cores of 64', () => {
  const v2 = (root = '/') => `30 22 0:26 ${root} /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n`;
  const v1 = (root = '/') =>
    `31 22 0:27 / /cg/cpuset rw - cgroup cgroup rw,cpuset\n32 22 0:28 ${root} /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct\n`;
  const inGroup = (mounts, groups, files) => ({
    '/proc/self/mountinfo': mounts,
    '/proc/self/cgroup': groups,
    ...files,
  });
  const quota = (folder, microseconds) => ({
    [`${folder}/cpu.cfs_quota_us`]: `${microseconds}\n`,
    [`${folder}/cpu.cfs_period_us`]: '100000\n',
  });

  test.each([
    ['no limit', 64, {}, {}],
    ["a task's allocation", 3, { SLURM_CPUS_PER_TASK: '3', SLURM_CPUS_ON_NODE: '12' }, {}],
    ["a job's allocation", 12, { SLURM_CPUS_ON_NODE: '12' }, {}],
    ['a variable that is no number', 64, { SLURM_CPUS_PER_TASK: 'many' }, {}],
    ['no quota in version 2', 64, {}, inGroup(v2(), '0::/\n', { '/cg/cpu.max': 'max 100000\n' })],
    ['half a core', 1, {}, inGroup(v2(), '0::/\n', { '/cg/cpu.max': '50000 100000\n' })],
    [
      'a quota on the group above',
      4,
      { SLURM_CPUS_PER_TASK: '8' },
      inGroup(v2(), '0::/a/b\n', { '/cg/a/cpu.max': '400000 100000\n', '/cg/a/b/cpu.max': '600000 100000\n' }),
    ],
    ['no quota in version 1', 64, {}, inGroup(v1(), '2:cpu,cpuacct:/\n', quota('/cg/cpu', -1))],
    [
      'a quota in version 1',
      2,
      {},
      inGroup(v1() + v2(), '3:cpuset:/x\n2:cpu,cpuacct:/a\n0::/\n', quota('/cg/cpu/a', 250_000)),
    ],
    [
      "a container's own part of the tree",
      5,
      {},
      inGroup(v1('/docker/a'), '2:cpu,cpuacct:/docker/a\n', quota('/cg/cpu', 500_000)),
    ],
  ])('with %s are %i', (_, expected, env, files) => {
    expect(usableCores({ cores: 64, env, read: (file) => files[file] ?? '' })).toBe(expected);
  });

  test('are what a study runs on', () => {
    const env = { ...process.env, SLURM_CPUS_PER_TASK: '1' };
    const { stdout } = isobath(['bench', 'tiny.yaml', '--backend', 'reference', '--replicates', 4], {
      cwd: scratch(TINY),
      env,
    });
    expect(stdout).toContain('reference on 1 thread');
  });
});
