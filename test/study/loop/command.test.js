import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mergeShards } from '../../../src/node/study/merge.js';
import { loopReport } from '../../../src/report/mse/report.js';
import { isobath } from '../../support/cli.js';
import { resultsIn, rowsOf, stalledRun } from '../../support/study.js';
import { folderWith, managed } from './support.js';

const rule = { harvest_rate: 0.15, ramp: { zero_at: 0.2, full_at: 0.6 } };
const MANAGEMENT = {
  until: 2014,
  procedures: [
    { name: '<b>fit</b>', estimator: 'integrated', rule, implementation_error: { cv: 0.1 } },
    { name: '=tuned', estimator: 'chapman', rule: { tune: { final_status: 0.5 } } },
  ],
};
const STUDY = { replicates: 6, factors: { 'tagging.tag_loss': [0, 0.1] }, management: MANAGEMENT };

test('the bytes are the same after a kill, on other threads, and from shards', async () => {
  const cwd = folderWith(STUDY);
  const mse = (...flags) => isobath(['mse', 'study.yaml', ...flags], { cwd });
  const filesIn = (folder) => {
    const { 'manifest.json': manifest, ...files } = resultsIn(join(cwd, folder));
    return { ...files, manifest: { ...JSON.parse(manifest), threads: 0 } };
  };
  const whole = mse('--threads', 1, '--out', 'whole', '--json');
  expect(whole.status, whole.stderr).toBe(0);
  const expected = filesIn('whole');
  expect(JSON.parse(whole.stdout).performance.map(({ value }) => value)).toEqual(
    rowsOf(expected['performance.csv']).map(({ value }) => value),
  );
  expect(Object.keys(expected)).toContain('charts/scenario-2-estimated-status.svg');
  expect(expected['report.html']).not.toContain('<b>');
  expect(expected['replicates.csv']).toContain(",'=tuned,");

  const stalled = await stalledRun(['mse', 'study.yaml', '--threads', 2, '--out', 'killed'], cwd);
  await stalled.release('SIGKILL');
  const partial = await mergeShards([join(cwd, 'killed')], undefined, { notify() {} }, { partial: true });
  expect(loopReport(partial)['report.html']).toContain('The study is unfinished');
  expect(mse('--threads', 2, '--out', 'killed').stderr).toMatch(/Resuming: \d+ of 12/);
  expect(filesIn('killed')).toEqual(expected);

  for (const shard of [1, 2]) mse('--threads', 1, '--shard', `${shard}/2`, '--out', `part-${shard}`);
  const merged = isobath(['merge', 'part-2', 'part-1', '--out', 'merged'], { cwd });
  expect(merged.stdout).toMatch(/tag loss 0\.1:\n<b>fit<\/b> /);
  expect(filesIn('merged')).toEqual(expected);
}, 180_000);

test('Slurm runs its shards with mse; bench and webgpu say why they will not', async () => {
  const cwd = folderWith(STUDY);
  expect(isobath(['slurm', 'study.yaml', '--out', 'out', '--shards', 2, '--dry-run'], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, 'out/slurm/shards.sh'), 'utf8')).toMatch(/isobath\.js mse study\.yaml .*--shard/);
  expect(isobath(['bench', 'study.yaml'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Give it to isobath mse'),
  });
  await expect(managed(MANAGEMENT, {}, 'webgpu')).rejects.toThrow(/a GPU cannot speed up the fits.*--backend wasm/);
});
