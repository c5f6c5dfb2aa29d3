import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomLcg, randomLogNormal } from 'd3';
import { describe, expect, test } from 'vitest';
import { visitTable } from '../../src/node/large-table.js';
import { mean, tabulate, variance } from '../../src/statistics/vectors.js';
import { Score } from '../../src/study/score/measures.js';
import { differencesOf } from '../../src/study/score/paired-differences.js';
import { REPLICATE_COLUMNS, ReplicateTable } from '../../src/study/score/replicate-table.js';
import { scoresOf } from '../../src/study/score/summary-tables.js';
import { isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { sharedFile } from '../support/needs.js';
import { rowsOf } from '../support/study.js';

const HEADER = 'scenario,replicate,estimator,quantity,year,truth,estimate,se,lower,upper,status\n';

/** Estimates of a truth of 10, each ± 2 with a standard error of 1. Text in place of one is a failure's status. */
function scoreOf(estimates, estimator = 'a') {
  const score = new Score({ estimator, quantity: 'b0', year: null });
  for (const estimate of estimates) {
    const status = typeof estimate === 'string' ? estimate : 'ok';
    score.add({ truth: 10, estimate, se: 1, lower: estimate - 2, upper: estimate + 2, status });
  }
  return score;
}

function differenceOf(first, second) {
  const scenario = { name: 's', scores: [scoreOf(first, 'a'), scoreOf(second, 'b')] };
  return differencesOf(scenario, scenario)[0];
}

async function summarise(csv) {
  const table = new ReplicateTable();
  await visitTable(join(scratch({ 't.csv': csv }), 't.csv'), REPLICATE_COLUMNS, (part) => table.add(part));
  return table.scores();
}

const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 12)]));

describe('measures', () => {
  test('four estimates, worked by hand', () => {
    expect(scoreOf([8, 'not_converged', 10, 12, 14]).summary('s')).toMatchObject({
      n: 4,
      n_failed: 1,
      ...near({
        mean_ratio: 1.1,
        median_ratio: 1.1,
        ratio_lower: 0.8 + 0.075 * 0.2,
        ratio_upper: 1.4 - 0.075 * 0.2,
        rel_bias: 0.1,
        rel_bias_mcse: Math.sqrt(0.2 / 3 / 4),
        rel_rmse: Math.sqrt(0.06),
        coverage: 0.75,
        coverage_mcse: Math.sqrt(3 / 64),
        median_rel_error: 0.1,
        rel_empirical_se: Math.sqrt(0.2 / 3),
        rel_model_se: 0.1,
        rel_interval_width: 0.4,
      }),
    });
  });

  test('with no usable replicate every measure is missing, and with one every error is', () => {
    const { n, n_failed, n_no_interval, n_no_se, ...rest } = scoreOf(['no_recaptures']).summary('s');
    expect([n, n_failed, n_no_interval, n_no_se]).toEqual([0, 1, 0, 0]);
    expect(Object.values(rest).filter(Number.isFinite)).toEqual([]);
    expect(scoreOf([11]).summary('s')).toMatchObject({ rel_bias_mcse: NaN, rel_empirical_se: NaN, mean_ratio: 1.1 });
  });

  test('coverage is over the replicates that have an interval, and the rest are counted', () => {
    const rows = ['90,10,70,110', '105,NA,NA,NA', '112,10,92,132', '130,10,110,150'];
    const cwd = scratch({ 't.csv': HEADER + rows.map((row, at) => `1,${at + 1},a,b0,NA,100,${row},ok\n`).join('') });
    const { stdout } = isobath(['summarise', 't.csv', '--out', 'o'], { cwd });
    expect(stdout).toMatch(/66\.7%[^]*no interval: 1 of 4 for a/);
    expect(rowsOf(readFileSync(join(cwd, 'o/summary.csv'), 'utf8'))[0]).toMatchObject({
      n: 4,
      n_no_interval: 1,
      n_no_se: 1,
      ...near({ coverage: 2 / 3, coverage_mcse: Math.sqrt(2 / 27), rel_interval_width: 0.4, rel_model_se: 0.1 }),
    });
  });

  test('summarise names the columns that it did not use, and reads one that it is told to', () => {
    const cwd = scratch({ 't.csv': `${HEADER.replace(',se,', ',spread,')}1,1,a,b0,NA,100,90,10,70,110,ok\n` });
    expect(isobath(['summarise', 't.csv'], { cwd }).stderr).toMatch(/warning: .*not used: "spread"/);
    const { stdout, stderr } = isobath(['summarise', 't.csv', '--column', 'se=spread', '--json'], { cwd });
    expect([JSON.parse(stdout).summary[0].rel_model_se, stderr]).toEqual([expect.closeTo(0.1, 12), '']);
  });

  test('a difference pairs only the replicates usable in both', () => {
    expect(differenceOf([10, 'failed', 12, 9, 8], [11, 30, 15, 'failed', 10])).toMatchObject({
      estimator: 'b',
      versus_estimator: 'a',
      n: 3,
      ...near({
        rel_bias_difference: 0.2,
        rel_bias_difference_mcse: 0.1 / Math.sqrt(3),
        rel_rmse_difference: Math.sqrt(0.26 / 3) - Math.sqrt(0.08 / 3),
      }),
    });
  });

  test('a histogram holds every usable ratio, even when all are equal', () => {
    for (const estimates of [tabulate(1000, (index) => index), [7, 7, 7]]) {
      const scenario = { name: 's', scores: [scoreOf(estimates)] };
      const [{ histogram, quantiles }] = scoresOf(scenario, scenario).distributions;
      expect(histogram.counts.reduce((a, b) => a + b, histogram.below + histogram.above)).toBe(estimates.length);
      expect([quantiles[0], quantiles[40]]).toEqual([estimates[0] / 10, estimates.at(-1) / 10]);
    }
  });

  test('each Monte Carlo error is the spread of its measure over repeated studies', () => {
    const [studies, draw] = [600, randomLogNormal.source(randomLcg(0.5))(0, 0.15)];
    const rows = tabulate(studies, () => {
      const first = tabulate(400, () => 10 * draw());
      const second = first.map((estimate) => estimate * draw() ** 0.5);
      return { ...scoreOf(first).summary('s'), ...differenceOf(first, second) };
    });
    const measures = [
      'rel_bias',
      'rel_rmse',
      'coverage',
      'median_rel_error',
      'rel_bias_difference',
      'rel_rmse_difference',
    ];
    for (const measure of measures) {
      const spread = Math.sqrt(variance(rows.map((row) => row[measure])));
      const claimed = mean(rows.map((row) => row[`${measure}_mcse`]));
      expect(Math.abs(spread / claimed - 1), measure).toBeLessThan(4 / Math.sqrt(2 * studies));
    }
  });
});

describe('summarise', () => {
  test("rsimsum's MIsim gives rsimsum's measures", (context) => {
    const read = (name) => rowsOf(readFileSync(sharedFile(context, `reference/rsimsum/${name}.csv`), 'utf8'));
    const [truth, z] = [0.5, 1.959963984540054];
    const lines = read('MIsim').map(({ dataset, method, b, se }) =>
      ['MIsim', dataset, method, 'b', 'NA', truth, b, se, b - z * se, b + z * se, 'ok\n'].join(),
    );
    const { stdout } = isobath(['summarise', 't.csv', '--json'], {
      cwd: scratch({ 't.csv': HEADER + lines.join('') }),
    });
    const printed = JSON.parse(stdout);
    expect(Object.keys(printed)).toEqual(['summary']);
    expect(printed.summary).toHaveLength(3);
    const expected = read('expected');
    for (const row of printed.summary) {
      const ours = {
        nsim: [row.n],
        thetamean: [truth * row.mean_ratio],
        thetamedian: [truth * row.median_ratio],
        rbias: [row.rel_bias, row.rel_bias_mcse],
        empse: [truth * row.rel_empirical_se, truth * row.rel_empirical_se_mcse],
        mse: [(truth * row.rel_rmse) ** 2, 2 * truth ** 2 * row.rel_rmse * row.rel_rmse_mcse],
        modelse: [truth * row.rel_model_se, truth * row.rel_model_se_mcse],
        cover: [row.coverage, row.coverage_mcse],
      };
      for (const [stat, [value, error]] of Object.entries(ours)) {
        const { est, mcse } = expected.find((other) => other.stat === stat && other.method === row.estimator);
        expect(value, stat).toBeCloseTo(est, 10);
        if (error !== undefined) expect(error, stat).toBeCloseTo(mcse, 10);
      }
    }
  });

  test('rows are paired by replicate in any order, se is optional, and what is unusable is counted', async () => {
    const rows = [
      '2,b,10,14,1,Inf,ok',
      '1,a,10,9,8,11,OK',
      '2,a,10,11,NA,NA,ok',
      '1,b,10,10,1,20,ok',
      '3,a,10,NA,NA,NA,ok',
      '4,a,0,1,0,2,ok',
    ];
    const header = 'scenario,quantity,year,replicate,estimator,truth,estimate,lower,upper,status\n';
    const { summary, differences, failures } = await summarise(header + rows.map((row) => `s,b0,,${row}\n`).join(''));
    expect(summary).toMatchObject([
      { estimator: 'b', year: null, n: 2, coverage: 1, rel_model_se: NaN, rel_interval_width: Infinity },
      { estimator: 'a', n: 2, n_failed: 2, coverage: 1, n_no_interval: 1 },
    ]);
    expect(differences).toMatchObject([near({ rel_bias_difference: -0.2, rel_bias_difference_mcse: 0.1 })]);
    expect(failures.map(({ status }) => status)).toEqual(['no_truth', 'not_finite']);
  });

  test('a long file is read in parts, and a mistake in a late one has its own line', async () => {
    const name = `"a ""long"", name\n${'x'.repeat(300)}"`;
    const body = tabulate(7000, (index) => `${name},${index + 1},a,b0,NA,10,${index % 2 ? 12 : 9},1,8,13,ok\r\n`).join(
      '',
    );
    const csv = `A title\n${HEADER}${body}`;
    expect((await summarise(csv)).summary).toMatchObject([{ n: 7000, ...near({ rel_bias: 0.05 }) }]);
    await expect(summarise(`${csv}${name},5,a,b0,NA,10,9,1,8,13,ok`)).rejects.toThrow(
      /t.csv:14003: replicate: this is a duplicate/,
    );
  });

  test('a last line that was cut short is refused', async () => {
    await expect(summarise(`${HEADER}s,1,a,b0,NA,10,9,1,8,13,ok\ns,2,a,b0,NA,10,9,1,8,1`)).rejects.toThrow(
      /t.csv:3: status/,
    );
  });
});
