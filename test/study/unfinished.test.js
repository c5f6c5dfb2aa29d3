// What a stopped study saved can always be scored, and the study goes on where it can.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readStoredStudy, writeStoredStudy } from '../../src/node/study/checkpoint.js';
import { mergeShards } from '../../src/node/study/merge.js';
import { recordOf, scanRecords } from '../../src/node/study/records.js';
import { mean, tabulate } from '../../src/statistics/vectors.js';
import { partsOf } from '../../src/study/run/batch.js';
import { ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { need } from '../support/needs.js';
import { run, shards } from '../support/saved-study.js';
import { RECORDS, TINY, resultsIn, rowsOf } from '../support/study.js';

const partly = (paths, out, notify = () => {}) => mergeShards(paths, out, { notify }, { partial: true });
const relabel = (folder, changes) => writeStoredStudy(folder, { ...readStoredStudy(folder), ...changes });

/** A record for each replicate in the folder's checkpoint, by scenario. */
function recordsIn(folder) {
  const { outline } = readStoredStudy(folder);
  const { archive } = scanRecords(join(folder, RECORDS), outline);
  return outline.scenarios.map((_, scenario) =>
    archive(scenario).flatMap((saved) => [...partsOf(saved.read(), 1)].map((batch) => recordOf(scenario, batch))),
  );
}

/** Leaves the first `count` replicates of the first scenario. */
function interrupt(folder, count) {
  writeFileSync(join(folder, RECORDS), Buffer.concat(recordsIn(folder)[0].slice(0, count)));
}

describe('merge --partial', () => {
  test('scores the 21 replicates of a study that release 0.1.0 left, and the messages lead there', () => {
    const cwd = scratch(TINY);
    cpSync(join(ROOT, 'test/study/format-1/interrupted'), join(cwd, 'results'), { recursive: true });
    const refusal = (pattern) => ({ status: 2, stderr: expect.stringMatching(pattern) });
    expect(isobath(['bench', 'tiny.yaml', '--out', 'results'], { cwd })).toMatchObject(
      refusal(/merge results --partial/),
    );
    expect(isobath(['merge', 'results', '--out', 'o'], { cwd })).toMatchObject(
      refusal(/21 of 200,000\. Add --partial/),
    );

    const { status, stdout } = isobath(['merge', 'results', '--partial', '--out', 'o'], { cwd });
    const files = resultsIn(join(cwd, 'o'));
    expect(status).toBe(0);
    for (const text of [stdout, files['report.html']]) expect(text).toMatch(/21 of 200,000 .* Missing: 22 to 200000/);
    expect(new Set(rowsOf(files['summary.csv']).map(({ n, n_failed }) => n + n_failed))).toEqual(new Set([21]));
    expect(JSON.parse(files['manifest.json'])).toMatchObject({
      version: '0.1.0',
      missing: [{ scenario: 'My fishery', first: 22, last: 200_000 }],
    });
  });

  test('scores any replicates that were saved, paired by their numbers, and lists the rest', async () => {
    const cwd = scratch(TINY);
    const [folder, count] = [join(cwd, 'r'), 12];
    const rows = rowsOf((await run(cwd, 'r', { replicates: count })).files['replicates.csv']);
    const records = recordsIn(folder);
    const all = tabulate(count, (index) => index + 1);
    const cases = fc.tuple(fc.subarray(all), fc.subarray(all)).filter((kept) => kept.flat().length > 0);
    const property = fc.asyncProperty(cases, async (kept) => {
      const saved = kept.flatMap((numbers, scenario) => numbers.map((number) => records[scenario][number - 1]));
      writeFileSync(join(folder, RECORDS), Buffer.concat(saved));
      const { summary, differences, scenarios, manifest } = await partly([folder]);
      const isWanted = (row) =>
        row.estimator === 'chapman' && row.quantity === 'vulnerable_biomass' && row.year === 2003;
      const ratio = (scenario, number) => {
        const row = rows.find(
          (row) => isWanted(row) && row.scenario === scenarios[scenario].name && row.replicate === number,
        );
        return row.status === 'ok' ? row.estimate / row.truth : NaN;
      };
      const usable = kept.map((numbers, scenario) => numbers.filter((number) => ratio(scenario, number) > 0));
      const meanOf = (values) => (values.length > 0 ? expect.closeTo(mean(values), 10) : NaN);
      kept.forEach((numbers, scenario) => {
        expect(summary.filter(isWanted)[scenario]).toMatchObject({
          n: usable[scenario].length,
          n_failed: numbers.length - usable[scenario].length,
          mean_ratio: meanOf(usable[scenario].map((number) => ratio(scenario, number))),
        });
        const missing = (manifest.missing ?? [])
          .filter((range) => range.scenario === scenarios[scenario].name)
          .flatMap(({ first, last }) => all.slice(first - 1, last));
        expect(missing).toEqual(all.filter((number) => !numbers.includes(number)));
      });
      const both = usable[0].filter((number) => usable[1].includes(number));
      expect(differences.find((row) => isWanted(row) && row.versus_scenario !== row.scenario)).toMatchObject({
        n: both.length,
        rel_bias_difference: meanOf(both.map((number) => ratio(1, number) - ratio(0, number))),
      });
    });
    await fc.assert(property, { numRuns: 25, examples: [[[[], [3]]], [[[3], []]], [[all, all]]] });
  });

  test('names a missing shard, and bench then fills the gap', async () => {
    const cwd = scratch(TINY);
    const [a, , c] = await shards(cwd, 3);
    const said = [];
    await partly([a, c], join(cwd, 'r'), (text) => said.push(text));
    expect(said).toEqual(['missing shard 2/3.']);
    const { files } = await run(cwd, 'r', { shard: undefined });
    expect(files).toEqual((await run(cwd, 'unbroken', { shard: undefined })).files);
  });

  test('draws a report in the same folder, though a scenario has nothing', async () => {
    const cwd = scratch(TINY);
    await run(cwd, 'r', { shard: undefined });
    interrupt(join(cwd, 'r'), 9);
    await partly([join(cwd, 'r')], join(cwd, 'r'));
    const files = resultsIn(join(cwd, 'r'));
    expect(rowsOf(files['scenarios.csv']).map(({ replicates }) => replicates)).toEqual([9, 0]);
    expect(files['report.html']).toContain('9 of 120 replicates');
    expect(files['report.html']).not.toMatch(/NaN|undefined/);
  });

  test("takes a cluster's folder for its shards, and does not make slurm think it finished", async () => {
    const cwd = scratch(TINY);
    const slurm = () => isobath(['slurm', 'study.yaml', '--out', 'r', '--shards', 3, '--dry-run'], { cwd }).stdout;
    slurm();
    await expect(partly([join(cwd, 'r')])).rejects.toThrow('no replicate was saved');
    await run(cwd, 'r/shards/3', { shard: { index: 3, count: 3 } });
    const { scenarios } = await partly([join(cwd, 'r')], join(cwd, 'r'));
    expect(scenarios.map(({ replicates }) => replicates)).toEqual([20, 20]);
    expect(slurm()).toContain('shards 1-2 of 3');
  });

  test('still refuses a foreign shard', async () => {
    const cwd = scratch(TINY);
    const [a, b, c] = await shards(cwd, 3);
    relabel(c, { version: '0.0.1' });
    await expect(partly([a, b, c])).rejects.toThrow(/shard 3\/3 is foreign/);
  });
});

describe('a study begun on WebGPU', () => {
  const ON_GPU = { backend: 'webgpu', adapter: 'A' };
  const withoutGpu = (args, cwd) => {
    const hidden = { VK_ICD_FILENAMES: 'none', VK_DRIVER_FILES: 'none', __EGL_VENDOR_LIBRARY_FILENAMES: 'none' };
    return isobath(['bench', ...args, '--shard', '1/1', '--out', 'r'], { cwd, env: { ...process.env, ...hidden } });
  };

  test.for([['wasm'], ['auto']])('continues on WASM if it is static, with --backend %s', async ([backend], context) => {
    need(context, process.platform === 'linux', 'drivers can be hidden only on Linux');
    const cwd = scratch(TINY);
    const { files } = await run(cwd, 'r');
    interrupt(join(cwd, 'r'), 9);
    relabel(join(cwd, 'r'), ON_GPU);
    rmSync(join(cwd, 'r/replicates.csv'));
    expect(withoutGpu(['study.yaml', '--backend', backend], cwd).stderr).toContain('Resuming: 9 of 120');
    const resumed = resultsIn(join(cwd, 'r'));
    expect(resumed['replicates.csv']).toBe(files['replicates.csv']);
    expect(JSON.parse(resumed['manifest.json']).backend).toBe('wasm');
    expect(JSON.parse(resumed['manifest.json'])).not.toHaveProperty('adapter');
  });

  test('merges with static shards from WASM', async () => {
    const paths = await shards(scratch(TINY), 2);
    const expected = await mergeShards(paths, undefined, { notify() {} });
    relabel(paths[0], ON_GPU);
    expect(await mergeShards(paths, undefined, { notify() {} })).toEqual(expected);
  });

  test('is sent to merge --partial if it has ages', async (context) => {
    need(context, process.platform === 'linux', 'drivers can be hidden only on Linux');
    const starter = (name) => readFileSync(join(ROOT, 'scenarios/starter', name), 'utf8');
    const cwd = scratch({
      'study.yaml': 'scenario: ages.yaml\nreplicates: 3\nset: { estimators: [chapman] }',
      'ages.yaml': starter('age-structured.yaml'),
      'boxes.csv': starter('boxes.csv'),
      'effort.csv': starter('effort.csv'),
    });
    await run(cwd, 'r');
    interrupt(join(cwd, 'r'), 2);
    relabel(join(cwd, 'r'), ON_GPU);
    for (const backend of ['auto', 'wasm', 'webgpu']) {
      const { status, stderr } = withoutGpu(['study.yaml', '--backend', backend], cwd);
      expect([status, stderr]).toEqual([2, expect.stringContaining('isobath merge r --partial')]);
    }
    expect((await partly([join(cwd, 'r')])).scenarios[0].replicates).toBe(2);
  });
});
