import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';

const read = (...path) => readFileSync(join(...path), 'utf8');

test.each(['static', 'age_structured'])(
  'a new %s scenario runs as it is, with no warning and no failure',
  (model) => {
    const cwd = scratch();
    expect(isobath(['init', 'my fishery', '--model', model], { cwd }).stdout).toContain("'my fishery/scenario.yaml'");
    const text = read(cwd, 'my fishery/scenario.yaml');
    expect(parse(text).population.model).toBe(model);
    expect(JSON.parse(read(cwd, 'my fishery', /\$schema=(.*)/.exec(text)[1])).title).toBe('isobath scenario');

    const run = isobath(['bench', 'my fishery/scenario.yaml', '--replicates', 2, '--threads', 1, '--json'], { cwd });
    expect(run.stderr).not.toContain('warning');
    expect(new Set(JSON.parse(run.stdout).summary.map(({ n }) => n))).toEqual(new Set([2]));
  },
  60_000,
);

test('init writes nothing where it would change a file', () => {
  const cwd = scratch({ 'effort.csv': 'mine' });
  expect(isobath(['init'], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining('effort.csv') });
  expect(readdirSync(cwd)).toEqual(['effort.csv']);
  expect(read(cwd, 'effort.csv')).toBe('mine');
});

test('the JSON Schemas accept every bundled file, and reject a misspelt key and a value out of range', () => {
  const [isScenario, isAssessment] = ['scenario', 'assessment'].map((kind) =>
    new Ajv({ logger: false }).compile(JSON.parse(read(ROOT, `dist/schemas/${kind}.schema.json`))),
  );
  const files = readdirSync(join(ROOT, 'scenarios'), { recursive: true })
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => ({ name, value: parse(read(ROOT, 'scenarios', name), { merge: true }) }))
    .filter(({ value }) => value.area || value.data);
  expect(files.length).toBeGreaterThan(20);
  expect(files.filter(({ value }) => !(value.data ? isAssessment : isScenario)(value))).toEqual([]);

  expect(isAssessment({ casal2: 'config.csl2', mcmc: true })).toBe(true);
  expect(isAssessment({ casal2: 'config.csl2', estimators: ['chapman'] })).toBe(false);

  const valid = parse(read(ROOT, 'scenarios/starter/static.yaml'));
  expect(isScenario({ ...valid, replicate: 10 })).toBe(false);
  expect(isScenario({ ...valid, tagging: { ...valid.tagging, tagging_mortality: 10 } })).toBe(false);
}, 60_000);
