import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runAssessment } from '../../src/assess/assessment.js';
import { loadAssessment } from '../../src/assess/load.js';
import { disk } from '../../src/node/disk.js';
import { ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { SCENARIO, TINY, resultsIn, rowsOf } from '../support/study.js';

const SUMMARY_COLUMNS =
  'scenario,estimator,quantity,year,n,n_failed,mean_ratio,median_ratio,ratio_lower,ratio_upper,rel_bias,rel_bias_mcse,rel_rmse,rel_rmse_mcse,coverage,coverage_mcse';
const AGES = `scenario: ${JSON.stringify(join(ROOT, 'scenarios/starter/age-structured.yaml'))}
set:
  observations.cpue: { cv: 0.2 }
  estimators:
    - petersen
    - { method: chapman, label: low_m, natural_mortality: 0.1 }
    - integrated
    - aspm
`;

/** A lone shard is the whole study, without the cost of drawing its report. */
function tablesOf(cwd, out, ...args) {
  expect(isobath(['bench', ...args, '--shard', '1/1', '--out', out], { cwd })).toMatchObject({ status: 0 });
  return resultsIn(join(cwd, out));
}

describe('bench', () => {
  test('gives the same bytes on 1 and 2 threads, and the first 100 of 1,000 replicates are a run of 100', () => {
    const cwd = scratch(TINY);
    const [one, two] = [1, 2].map((threads) => tablesOf(cwd, `t${threads}`, 'tiny.yaml', '--threads', threads));
    expect({ ...two, 'manifest.json': '' }).toEqual({ ...one, 'manifest.json': '' });
    const hundred = tablesOf(cwd, 'hundred', 'tiny.yaml', '--replicates', 100)['replicates.csv'];
    expect(rowsOf(hundred)).toHaveLength(100 * 8);
    expect(one['replicates.csv'].slice(0, hundred.length)).toBe(hundred);
  });

  test('prints one JSON document that matches its files, counts every failure, and keeps names as text', () => {
    const cwd = scratch({
      ...TINY,
      'tiny.yaml': SCENARIO.replace('Tiny', `'=1+1, "<b>"'`).replace('total: 200', 'total: 8'),
    });
    const { stdout } = isobath(['bench', 'tiny.yaml', '--replicates', 80, '--seed', 5, '--json', '--out', 'r'], {
      cwd,
    });
    const { manifest, summary, ...rest } = JSON.parse(stdout);
    const files = resultsIn(join(cwd, 'r'));
    expect(rest).toEqual({});
    expect(manifest).toEqual(JSON.parse(files['manifest.json']));
    expect(manifest).toMatchObject({ format_version: 1, seed: 5, replicates: 80, backend: 'wasm', threads: 1 });
    expect(files['summary.csv'].startsWith(SUMMARY_COLUMNS)).toBe(true);
    expect(rowsOf(files['summary.csv'])).toEqual(summary.map((row) => ({ ...row, scenario: `'=1+1, "<b>"` })));
    expect(files['report.html']).not.toContain('"<b>"');

    const failed = rowsOf(files['replicates.csv']).filter(({ status }) => status !== 'ok');
    const total = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);
    expect(failed.length).toBeGreaterThan(0);
    expect([total(summary, 'n_failed'), total(rowsOf(files['failures.csv']), 'n')]).toEqual([
      failed.length,
      failed.length,
    ]);
    expect(summary.map(({ n, n_failed }) => n + n_failed)).toEqual(Array(8).fill(80));

    expect(JSON.parse(isobath(['summarise', 'r/replicates.csv', '--json'], { cwd }).stdout)).toEqual({ summary });
  });

  test('shows a short table, with its backend, failures by cause and an unmet target', () => {
    const { status, stdout } = isobath(['bench', 'study.yaml', '--target-mcse', 0.001], { cwd: scratch(TINY) });
    expect(status).toBe(0);
    expect(stdout).toMatch(/^study: 2 scenarios of 60 replicates, seed 1, wasm on 1 thread\n/);
    expect(stdout).toMatch(/\n10 +chapman +vulnerable_biomass +2003 .* ± /);
    expect(stdout).toMatch(/petersen: \d+ no_recaptures/);
    expect(stdout).toContain('not reached in 2 scenarios');
    expect(stdout.split('\n').length).toBeLessThan(20);
  });

  test.each([
    [['absent.yaml'], /no such file/],
    [['tiny.yaml', '--shard', '0/2'], /I from 1/],
    [['tiny.yaml', '--shard', '1/3', '--replicates', 2], /cannot fill/],
    [['tiny.yaml', '--out', 'boxes.csv'], /not a folder/],
    [['long.yaml', '--replicates', 1e8], /needs .* GB of memory.* Ask for at most \d+/],
  ])('refuses %j with status 2, and writes nothing', (args, message) => {
    const cwd = scratch({ ...TINY, 'long.yaml': SCENARIO.replace('2001', '1980') });
    const { status, stdout, stderr } = isobath(['bench', ...args], { cwd });
    expect([status, stdout, readdirSync(cwd).length]).toEqual([2, '', 4]);
    expect(stderr).toMatch(message);
  });

  test('locates an option that only data show to be wrong, from a thread, and leaves the folder free', () => {
    const cwd = scratch({
      'ages.yaml': `${AGES}  estimators.integrated.series: [{ name: absent }]\n`,
    });
    const args = ['bench', 'ages.yaml', '--replicates', 2, '--shard', '1/1', '--out', 'r'];
    const { status, stderr } = isobath([...args, '--threads', 2], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^ages.yaml:9: .*absent/)]);
    expect(readdirSync(join(cwd, 'r'))).toEqual([]);
  });
});

describe('simulate', () => {
  test('writes replicates on which assess gives the estimates that bench got, beside their truth', async () => {
    const cwd = scratch({ 'ages.yaml': AGES });
    const benched = rowsOf(
      tablesOf(cwd, 'r', 'ages.yaml', '--replicates', 3, '--seed', 4, '--threads', 1)['replicates.csv'],
    );
    expect(isobath(['simulate', 'ages.yaml', '--replicate', '2-3', '--seed', 4, '--out', 's'], { cwd }).status).toBe(0);
    expect(readdirSync(join(cwd, 's'))).toEqual(['replicate-2', 'replicate-3']);

    const folder = join(cwd, 's/replicate-3');
    const assessed = runAssessment(await loadAssessment(disk, join(folder, 'assessment.yaml')));
    const truths = rowsOf(readFileSync(join(folder, 'truth.csv'), 'utf8'));
    const third = benched.filter(({ replicate }) => replicate === 3);
    expect(new Set(third.filter(({ status }) => status === 'ok').map(({ estimator }) => estimator)).size).toBe(4);
    expect(
      assessed.map(({ estimator, quantity, year, estimate, se }) => [estimator, quantity, year, estimate, se || null]),
    ).toEqual(
      third.map(({ estimator, quantity, year, estimate, se }) => [estimator, quantity, year, estimate, se || null]),
    );
    for (const { quantity, year, truth } of third.filter(({ status }) => status === 'ok')) {
      expect(truths.find((row) => row.quantity === quantity && row.year === year).truth).toBe(truth);
    }
  });

  test('needs to be told which scenario, and overwrites nothing', () => {
    const cwd = scratch(TINY);
    const simulate = (...more) => isobath(['simulate', 'study.yaml', '--out', 's', ...more], { cwd });
    expect(simulate()).toMatchObject({ status: 2, stderr: expect.stringContaining('has 2 scenarios') });
    expect(simulate('--scenario', 'tagging.releases.total=10').status).toBe(0);
    const releases = join(cwd, 's/replicate-1/releases.csv');
    expect(readFileSync(releases, 'utf8')).toMatch(/^2001,10$/m);
    writeFileSync(releases, 'mine');
    expect([simulate('--scenario', 2).status, readFileSync(releases, 'utf8')]).toEqual([2, 'mine']);
  });
});
