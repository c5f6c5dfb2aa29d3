import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { disk } from '../../src/node/disk.js';
import { readStoredStudy, writeStoredStudy } from '../../src/node/study/checkpoint.js';
import { conductStudy } from '../../src/node/study/conduct.js';
import { lockFolder } from '../../src/node/study/lock.js';
import { mergeShards } from '../../src/node/study/merge.js';
import { differencesFrom } from '../../src/study/set-up/identity.js';
import { loadStudy } from '../../src/study/set-up/load.js';
import { COMMAND, ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { run, shards } from '../support/saved-study.js';
import { BOXES, RECORDS, SCENARIO, TINY, resultsIn, rowsOf, stalledRun } from '../support/study.js';

const ARGS = ['bench', 'study.yaml', '--shard', '1/1', '--backend', 'wasm', '--threads', 1, '--out', 'r'];
const QUIET = { notify() {} };

async function expectResumed(cwd, notice = /Resuming: \d+ of 120/) {
  const { files, said } = await run(cwd, 'r');
  expect(said).toMatch(notice);
  expect(files).toEqual((await run(cwd, 'unbroken')).files);
  expect(readdirSync(join(cwd, 'r/isobath-checkpoint')).sort()).toEqual(['replicates.bin', 'study.json']);
}

describe('resuming gives the bytes of an unbroken run', () => {
  test.each(['SIGKILL', 'SIGINT', 'SIGTERM'])('after %s', async (signal) => {
    const cwd = scratch(TINY);
    const ended = await (await stalledRun(ARGS, cwd)).release(signal);
    expect(ended.signal).toBe(signal);
    expect(ended.stderr.includes('the same command resumes')).toBe(signal !== 'SIGKILL');
    expect(resultsIn(join(cwd, 'r'))).toEqual({});
    await expectResumed(cwd);
  });

  test('after the disk fills', async () => {
    const cwd = scratch(TINY);
    const limited = ['-c', 'ulimit -f 32; exec "$@"', 'sh', process.execPath, COMMAND, ...ARGS];
    const { status, stderr } = spawnSync('sh', limited, { cwd, encoding: 'utf8' });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/is full.*same command/)]);
    await expectResumed(cwd, /torn[^]*Resuming/);
  });

  test.each([
    ['the last record is cut short', (bytes) => bytes.subarray(0, -7)],
    ['the last record ends in zeros', (bytes) => bytes.fill(0, bytes.length - 100)],
    ['only a piece of a header follows', (bytes) => Buffer.concat([bytes, bytes.subarray(0, 11)])],
    ['a bit flips in the middle', (bytes) => bytes.map((byte, at) => (at === bytes.length >> 1 ? byte ^ 1 : byte))],
  ])('when %s', async (_, damage) => {
    const cwd = scratch(TINY);
    await run(cwd, 'r');
    writeFileSync(join(cwd, 'r', RECORDS), damage(readFileSync(join(cwd, 'r', RECORDS))));
    await expectResumed(cwd, /torn or damaged/);
  });

  test('with the reason for which its backend was chosen', async () => {
    const cwd = scratch(TINY);
    const { files } = await run(cwd, 'r', { backend: 'auto' });
    expect(JSON.parse(files['manifest.json']).backend_reason).toMatch(/every shard/);
    expect((await run(cwd, 'r', { backend: 'auto' })).files).toEqual(files);
  });

  test('when --replicates is raised, on the backend that the study began on; lowering it is refused', async () => {
    const cwd = scratch(TINY);
    await run(cwd, 'r', { replicates: 7, backend: 'reference' });
    const { files, said } = await run(cwd, 'r', { replicates: 12, backend: 'auto' });
    expect(said).toBe('Resuming: 14 of 24 replicates are already saved.');
    expect(files).toEqual((await run(cwd, 'once', { replicates: 12, backend: 'reference' })).files);
    await expect(run(cwd, 'r', { replicates: 7, backend: 'auto' })).rejects.toThrow(/results of 12 replicates/);
  });
});

describe('nothing is lost', () => {
  test('a different study is refused, with what differs', async () => {
    const cwd = scratch(TINY);
    const { files } = await run(cwd, 'r');
    await expect(run(cwd, 'r', { seed: 2, backend: 'reference' })).rejects.toThrow(
      'seed is 1, not 2; backend is wasm, not reference',
    );
    await expect(run(cwd, 'r', { shard: undefined })).rejects.toThrow('shard is 1/1, not unset');
    writeFileSync(join(cwd, 'tiny.yaml'), SCENARIO.replace('0.1', '0.2'));
    writeFileSync(join(cwd, 'boxes.csv'), BOXES.replace('0.3', '0.5'));
    await expect(run(cwd, 'r')).rejects.toThrow(
      'population.natural_mortality is 0.1, not 0.2; the table boxes.csv differs',
    );
    expect(resultsIn(join(cwd, 'r'))).toEqual(files);
  });

  test('another WebGPU adapter makes a different study only where there are ages', () => {
    const on = (adapter, hasAges) => ({ outline: { hasAges }, backend: 'webgpu', adapter });
    expect(differencesFrom(on('A', true), on('B', true))).toEqual(['adapter is B, not A']);
    expect(differencesFrom(on('A', false), on('B', false))).toEqual([]);
  });

  test("a user's files stay, and results that they edited are kept", async () => {
    const cwd = scratch({
      ...TINY,
      'r/notes.txt': 'notes',
      'r/charts/mine.svg': 'chart',
      'theirs/summary.csv': 'theirs',
    });
    await expect(run(cwd, 'theirs')).rejects.toThrow('already holds summary.csv');
    expect(readdirSync(join(cwd, 'theirs'))).toEqual(['summary.csv']);
    const { files } = await run(cwd, 'r');
    writeFileSync(join(cwd, 'r/summary.csv'), 'edited');
    expect(await run(cwd, 'r')).toEqual({ files, said: expect.stringContaining('summary.kept-1.csv') });
    const texts = ['notes.txt', 'charts/mine.svg', 'summary.kept-1.csv'].map((name) =>
      readFileSync(join(cwd, 'r', name), 'utf8'),
    );
    expect(texts).toEqual(['notes', 'chart', 'edited']);
  });

  test('a second writer is refused, and the first finishes', async () => {
    const cwd = scratch(TINY);
    const first = await stalledRun(ARGS, cwd);
    await expect(run(cwd, 'r')).rejects.toThrow(/another isobath is writing here \(process \d+\)/);
    expect((await first.release()).status).toBe(0);
    await expectResumed(cwd, /120 of 120/);
  });

  test('a claim from another machine holds while its heart beats, and no longer', async () => {
    const folder = scratch({ 'writer-elsewhere-1-1-a': '' });
    const beating = setInterval(() => utimesSync(join(folder, 'writer-elsewhere-1-1-a'), new Date(), new Date()), 20);
    onTestFinished(() => clearInterval(beating));
    await expect(lockFolder(folder, () => {})).rejects.toThrow('on another machine');
    clearInterval(beating);
    (await lockFolder(folder, () => {}, 500)).release();
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe('merge', () => {
  test('gives every byte of a single run, the report too, with no input files', async () => {
    const cwd = scratch(TINY);
    const [a, b, c] = await shards(cwd, 3, { replicates: 61 });
    const { files } = await run(cwd, 'single', { replicates: 61, shard: undefined });
    rmSync(join(cwd, 'tiny.yaml'));
    const { stdout } = isobath(['merge', c, a, b, '--out', 'merged', '--json'], { cwd });
    expect(resultsIn(join(cwd, 'merged'))).toEqual(files);
    expect(Object.keys(files)).toContain('report.html');
    expect(JSON.parse(stdout).summary).toEqual(rowsOf(files['summary.csv']));
  });

  test('stops at a target error where a single run does', async () => {
    const cwd = scratch(TINY);
    const overrides = { replicates: 700, targetMcse: 0.015 };
    const merged = await mergeShards(await shards(cwd, 3, overrides), undefined, QUIET);
    const study = await loadStudy(disk, join(cwd, 'study.yaml'), overrides);
    expect(merged).toEqual((await conductStudy(study, { threads: 1, backend: 'wasm' }, QUIET)).results);
    expect(merged.scenarios[0].replicates).toBeLessThan(700);
  });

  test('names each shard that is missing, repeated, foreign or unfinished', async () => {
    const cwd = scratch(TINY);
    const [a, b] = await shards(cwd, 4);
    await run(cwd, 'foreign', { seed: 2, shard: { index: 3, count: 4 } });
    cpSync(a, join(cwd, 'copy'), { recursive: true });
    writeFileSync(join(b, RECORDS), '');
    mkdirSync(join(cwd, 'empty'));
    const { status, stderr } = isobath(['merge', 'foreign', a, 'copy', b, 'empty', '--out', 'merged'], { cwd });
    expect(status).toBe(2);
    expect(stderr.trim().split('\n')).toEqual(
      [
        /^empty: .*no shard/,
        /^foreign: shard 3\/4 is foreign.*seed is 2, not 1/,
        /^copy: shard 1\/4 is repeated/,
        /part-2: unfinished: shard 2\/4 .* 0 of 30/,
        /^missing shards 3\/4, 4\/4/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect(readdirSync(cwd)).not.toContain('merged');
  });
});

describe('stored formats', () => {
  // Written by the first release, and never to be written again: every later one must open it.
  const stored = join(ROOT, 'test/study/format-1');

  test('shards of format 1 merge into the results that were saved with them', async () => {
    const out = scratch();
    await mergeShards([join(stored, 'shard-1'), join(stored, 'shard-2')], out, QUIET);
    expect(resultsIn(out)['replicates.csv']).toBe(readFileSync(join(stored, 'replicates.csv'), 'utf8'));
  });

  test('a later format, a damaged description and the replicates of another release are refused', async () => {
    const cwd = scratch(TINY);
    await run(cwd, 'r');
    writeStoredStudy(join(cwd, 'r'), { ...readStoredStudy(join(cwd, 'r')), version: '0.0.1' });
    await expect(run(cwd, 'r')).rejects.toThrow('resume with isobath 0.0.1');
    const file = join(cwd, 'r/isobath-checkpoint/study.json');
    const text = readFileSync(file, 'utf8');
    for (const [changed, message] of [
      [text.replace('"format_version":1', '"format_version":99'), /format 99/],
      [text.replace('"seed":1', '"seed":2'), /damaged/],
      [text.slice(0, 50), /damaged/],
    ]) {
      writeFileSync(file, changed);
      await expect(run(cwd, 'r')).rejects.toThrow(message);
    }
  });
});
