import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bench, design, mse } from '../../src/index.js';
import { isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { external, fishery, logged } from './support.js';

const asJson = (value) => JSON.parse(JSON.stringify(value));

test('settings as an object give what their file gives, with paths from the working folder', async () => {
  const scenario = fishery('chapman');
  const file = join(scratch({ 'a.yaml': JSON.stringify(scenario) }), 'a.yaml');
  expect(await bench(scenario, { replicates: 5 })).toEqual(await bench(file, { replicates: 5 }));
  const path = 'scenarios/south-georgia-static.yaml';
  const [named, alone] = await Promise.all([{ scenario: path }, path].map((each) => bench(each, { replicates: 2 })));
  expect(named.summary.map(({ mean_ratio }) => mean_ratio)).toEqual(alone.summary.map(({ mean_ratio }) => mean_ratio));
});

test.each([
  [{ ...fishery('chapman'), seed: -1 }, /^settings: seed: /],
  [{ scenario: { ...fishery('chapman'), seed: NaN } }, /^settings.scenario: seed: /],
  [fishery(() => {}), /is not plain data/],
  [undefined, /these are not settings/],
])('bad settings are named by their key, with no line', async (settings, message) => {
  await expect(bench(settings)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
});

test('design gives what the command prints', async () => {
  const settings = { scenario: fishery('chapman'), tags_per_year: 400, cases: [] };
  const { warnings, ...results } = await design(settings, { replicates: 20, threads: 1 });
  const { stdout, stderr } = isobath(['design', '-', '--replicates', 20, '--threads', 1, '--json'], {
    input: JSON.stringify(settings),
  });
  expect(asJson(results)).toEqual(JSON.parse(stdout));
  expect(results.boxes).toHaveLength(2);
  expect(warnings).toHaveLength(stderr.split('warning: ').length - 1);
});

test('in a closed loop, an outside estimator sets the catch from one process, and sees no year past its lag', async () => {
  const log = join(scratch(), 'log');
  const procedures = [{ name: 'mine', estimator: external({ log }), rule: { harvest_rate: 0.1 } }];
  const study = { scenario: 'scenarios/south-georgia.yaml', management: { until: 2018, lag_years: 2, procedures } };
  await expect(mse(study)).rejects.toThrow(/procedures\[1\].estimator.command: .*--allow-external/);
  const { years } = await mse(study, { replicates: 1, allow_external: true });

  const [, ...requests] = logged(log);
  expect(requests.map((request) => request.years.at(-1))).toEqual([2013, 2015]);
  expect(requests[1].pid).toBe(requests[0].pid);
  const limits = [2015, 2017].map((year) => years.find((row) => row.quantity === 'limit_t' && row.year === year).mean);
  expect(limits).toEqual(
    requests.map(({ data }) => expect.closeTo(0.1 * data.recaptures.tags.reduce((a, b) => a + b), 8)),
  );
});
