import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { analyseAssessment } from '../../src/assess/analyse.js';
import { loadAssessment } from '../../src/assess/load.js';
import { disk } from '../../src/node/disk.js';
import { scenarioFromFit } from '../../src/report/init/scenario-from-fit.js';
import { ssbGap } from '../../src/report/init/ssb-gap.js';
import { loadScenario } from '../../src/scenario/load.js';
import { planOf } from '../../src/simulate/plan.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { sum } from '../../src/statistics/vectors.js';
import { SMALL, edited } from '../support/casal2.js';
import { ROOT, isobath } from '../support/cli.js';
import { filesOf, scratch } from '../support/files.js';
import { sharedFile } from '../support/needs.js';

async function from(files, path, request = {}) {
  const { integrated } = await analyseAssessment(await loadAssessment(files, path));
  const made = await scenarioFromFit(files, integrated, { from: path, name: 'stock', ...request });
  const written = filesOf(made.files);
  const { gaps } = await ssbGap(written, 'scenario.yaml', integrated);
  const { scenario } = await loadScenario(written, 'scenario.yaml');
  const { observations } = simulatorOf(planOf(scenario), wasm)(0);
  return {
    ...made,
    observations,
    settings: parse(made.files['scenario.yaml']),
    worst: Math.max(...gaps.map(({ gap }) => Math.abs(gap))),
  };
}

const fromText = (text, others, request) => from(filesOf({ 'c.csl2': text, ...others }), 'c.csl2', request);

test("the scenario has the assessment's catches, releases and samples", async () => {
  const { observations, settings } = await fromText(SMALL);
  // The fit takes 2003's catch at its largest harvest rate, and pays a penalty for a few kilograms.
  expect(observations.catchTonnes.map(Math.round)).toEqual([0, 300, 400, 350]);
  expect(observations.releases).toEqual([0, 1000, 0, 0]);
  expect(observations.compositions).toMatchObject([{ source: 'line', sampleSizes: [0, 0, 200, 0] }]);
  expect(observations.indices).toMatchObject([{ years: [2003, 2004], cvs: [0.2, 0.2] }]);
  expect(settings.estimators).toMatchObject([
    {
      b0_t: { start: 5000, lower: 500, upper: 1e6, prior: { type: 'log_uniform' } },
      fisheries: [{ selectivity: { a50: { start: 2 }, ato95: 1 } }],
    },
  ]);
});

// Where SSB is taken just before an instant of fishing, and recruits follow no curve, nothing is approximated.
test.each([
  ['recruit die', 'die', 'die grow_older', 1],
  ['grow_older recruit die', 'die', 'die', 2],
  ['recruit grow_older die', 'die', 'die', 1],
  ['die', 'die', 'recruit grow_older die', 2],
  ['die', 'die', 'grow_older recruit die', 1],
  ['die grow_older', 'die', 'recruit die', 1],
])("a year of %s, %s, %s has the fit's SSB", async (spring, summer, winter, youngest) => {
  const { worst } = await fromText(
    edited({
      'min_age 1': `min_age ${youngest}`,
      'time_steps summer': 'time_steps spring summer',
      'processes recruit die shed tag': `processes ${summer}\n@time_step spring\nprocesses ${spring}`,
      'processes die shed grow_older': `processes ${winter}`,
      'proportions 0.4 0.6': 'proportions 0.4 0 0.6',
      'steepness 0.8': 'steepness 1',
      'time_step winter\ncategories *': 'time_step summer\ntime_step_proportion 0\ncategories *',
      'cv_first 0.15': 'cv_first 0.15\ntime_step_proportions 0 0.3 0',
      'type logistic\na50 2\nato95 1': 'type knife_edge\ne 3',
    })
      .replace(/@observation (ages|returns)[^@]*/g, '')
      .replace(/@estimate\nparameter selectivity[^@]*/, '')
      .replace('type nuisance', 'type free\nq 0.0002'),
  );
  expect(worst).toBeLessThan(1e-4);
});

test('on boxes, the tags follow the effort, and a year with none borrows it', async () => {
  const tables = {
    'b.csv': readFileSync(`${ROOT}/scenarios/starter/boxes.csv`, 'utf8'),
    'e.csv': 'year,box,thousand_hooks\n2002,1,10\n2002,2,10\n2010,5,1\n',
  };
  const { observations, notes } = await fromText(SMALL, tables, { boxes: 'b.csv', effort: 'e.csv' });
  // In proportion to their CPUE, 0.15 and 0.18.
  expect(observations.boxes.releases[1].slice(0, 3)).toEqual([455, 545, 0]);
  expect(sum(observations.boxes.catchTonnes[3].slice(2))).toBe(0);
  expect(notes.join()).toContain('no effort for 2 of the 3 years');
});

test("ComplexTag's SSB is within 2% in every year", async (context) => {
  expect((await from(disk, sharedFile(context, 'reference/casal2-complex-tag/config.csl2'))).worst).toBeLessThan(0.02);
});

test('bench points a Casal2 file to init, whose scenario runs', () => {
  const cwd = scratch({ 'c.csl2': SMALL });
  expect(isobath(['bench', 'c.csl2'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('isobath init my-stock --from c.csl2'),
  });
  expect(isobath(['init', 'mine', '--from', 'c.csl2'], { cwd }).stdout).toMatch(
    /approximates[^]*SSB differs from the fit's/,
  );
  const run = isobath(['bench', 'mine/scenario.yaml', '--replicates', 2, '--threads', 1, '--json'], { cwd });
  expect(JSON.parse(run.stdout).summary.find(({ quantity }) => quantity === 'b0').n).toBe(2);
}, 60_000);

test("a scenario reads ages by the assessment's matrix, and so does its estimator", async () => {
  const matrix = '@ageing_error old\ntype data\ntable data\n0 0 0 1\n0 0 0 1\n0 0 0 1\n0 0 0 1\nend_table\n@report all';
  const { observations, settings } = await fromText(
    edited({ 'max_age 3': 'max_age 3\nageing_error old', '@report all': matrix }),
  );
  expect(observations.compositions[0].proportions[2].map((share) => share > 0)).toEqual([
    false,
    false,
    false,
    true,
    false,
    false,
    false,
    true,
  ]);
  expect(settings.estimators[0].ageing_matrix).toEqual(settings.observations.ageing_matrix);
});

test.each([
  ['source: line', 'source: lime', 'no fishery or survey "lime"'],
  ['ages: { 2003', 'ages: { 1999', '1999 is not among the years'],
  ['ages: { 2003: 200 }', 'index_cv: 0.2', 'this is for a survey'],
])('samples with %s changed to %s are refused', async (written, changed, message) => {
  const { files } = await fromText(SMALL);
  const damaged = filesOf({ ...files, 'scenario.yaml': files['scenario.yaml'].replace(written, changed) });
  await expect(loadScenario(damaged, 'scenario.yaml')).rejects.toThrow(message);
});
