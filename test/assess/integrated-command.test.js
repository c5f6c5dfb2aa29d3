import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { analyseAssessment } from '../../src/assess/analyse.js';
import { runAssessment } from '../../src/assess/assessment.js';
import { loadAssessment } from '../../src/assess/load.js';
import { disk } from '../../src/node/disk.js';
import { sum } from '../../src/statistics/vectors.js';
import { assessmentWith } from '../support/assessment.js';
import { ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { surveyedStock } from '../support/integrated-assessments.js';
import { sharedFile } from '../support/needs.js';
import { Z } from '../support/statistics.js';

const complexTag = (context, file) => sharedFile(context, `reference/casal2-complex-tag/${file}`);
const valueOf = ({ estimates }, name, when = null) =>
  estimates.find(({ quantity, year }) => quantity === name && year === when);

function json(...args) {
  const { status, stdout, stderr } = isobath(['assess', ...args, '--json']);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

test("ComplexTag at Casal2's published parameters", (context) => {
  const result = json(complexTag(context, 'config.csl2'), '--at', complexTag(context, 'published-parameters.txt'));
  const { total, terms } = result.objective;
  const tags = Object.entries(terms).flatMap(([name, value]) => (/^Tag\d+$/.test(name) ? [value] : []));
  expect(sum(tags)).toBeCloseTo(236.279, 2);
  expect(total).toBeCloseTo(1993.2, 1);
  expect(sum(Object.values(terms))).toBeCloseTo(total, 8);
  expect(valueOf(result, 'ssb', 2016)).toMatchObject({ estimate: expect.closeTo(56_094.8, 0), se: null });
  expect(result.stderr).toMatch(/@minimiser betadiff[^]*@report [^]*@assert ObjectiveFunction, B0/);
  expect(result.ignored.map(({ block }) => block)).toContain('@assert B0');
});

test('ComplexTag from its own starting values, named in a YAML file', (context) => {
  const folder = scratch({ 'a.yaml': stringify({ casal2: complexTag(context, 'config.csl2') }) });
  const result = json(join(folder, 'a.yaml'));
  expect(result.fit.status).toBe('ok');
  expect(result.objective.total).toBeLessThanOrEqual(1993.2);
  expect(Math.abs(valueOf(result, 'b0').estimate / 80_383 - 1)).toBeLessThan(0.03);
});

test("--out writes every analysis, keeps a user's text as text, and --at reads the parameters back", () => {
  const analyses = { restarts: { count: 2 }, mcmc: { chains: 1, draws: 50 }, projection: { simulations: 10 } };
  const yaml = stringify(surveyedStock({ label: '<i>' }, analyses)).replace(/name: survey/g, 'name: "=../<b>"');
  const folder = scratch({ 'a.yaml': yaml });
  const [file, out] = ['a.yaml', 'out'].map((name) => join(folder, name));
  const fitted = json(file, '--profiles', '--retrospectives', '--out', out);
  const text = (name) => readFileSync(join(out, name), 'utf8');

  const tables = [
    'fits',
    'objective',
    'parameters',
    'posterior',
    'profiles',
    'projection',
    'restarts',
    'retrospectives',
  ];
  expect(readdirSync(out)).toEqual(expect.arrayContaining(tables.map((name) => `${name}.csv`)));
  expect(readdirSync(join(out, 'charts'))).toContain('series-b-fit.svg');
  expect(text('fits.csv')).toContain("\n'=../<b>,index,2001,NA,NA,NA,900,");
  expect(text('report.html')).not.toMatch(/<[bi]>|NaN|undefined/);
  expect(text('report.html')).toMatch(/<\/h1>\s*<p[^>]*>The spawning biomass in[^<]*<\/p><p[^>]*>The catch limit is/);
  expect(text('report.html').match(/<svg/g)).toHaveLength(readdirSync(join(out, 'charts')).length);

  const { status, stdout, stderr } = isobath(['assess', file, '--at', join(out, 'parameters.txt')]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('left out: restarts, mcmc')]);
  expect(stdout).toMatch(new RegExp(`Not fitted[^]*total +${fitted.objective.total.toFixed(3)}[^]*The catch limit is`));
  expect(isobath(['assess', file, '--out', out])).toMatchObject({
    status: 2,
    stderr: expect.not.stringMatching(/Sampl/),
  });
});

test('analyses are refused where there is no integrated model', async () => {
  const chapman = join(ROOT, 'scenarios/subarea-48.4/chapman.yaml');
  await expect(loadAssessment(disk, chapman, ['mcmc'])).rejects.toThrow(/^--mcmc: this is for an integrated model/);
  const settings = { ...surveyedStock({}, { profiles: true }), estimators: ['chapman'] };
  await expect(assessmentWith(settings)).rejects.toThrow(/^a\.yaml:\d+: profiles: this is for an integrated model/);
});

test('a flag turns on reweighting, and analysing changes no estimate', async () => {
  const folder = scratch({ 'a.yaml': stringify(surveyedStock({}, { profiles: true })) });
  const assessment = await loadAssessment(disk, join(folder, 'a.yaml'), ['reweighting']);
  const { estimates, integrated } = await analyseAssessment(assessment);
  expect(integrated.model.inputs.weights.survey.processError).toBeGreaterThan(0);
  expect(estimates).toEqual(runAssessment(assessment));
});

test('the bundled example finds the stock that it was simulated from', async () => {
  const assessment = await loadAssessment(disk, join(ROOT, 'scenarios/integrated-example/assessment.yaml'));
  const estimates = runAssessment({ ...assessment, estimators: assessment.estimators.slice(0, 1) });
  const { estimate, se, status } = valueOf({ estimates }, 'b0');
  expect([assessment.warnings, status]).toEqual([[], 'ok']);
  expect(Math.abs(estimate - 20_000)).toBeLessThan(Z * se);
});
