import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { sharedFile } from '../support/needs.js';

const BUNDLED = 'scenarios/subarea-48.4/chapman.yaml';

test('the Subarea 48.4 example gives the printed biomass of 2022, as JSON', (context) => {
  const { status, stdout, stderr } = isobath([
    'assess',
    sharedFile(context, 'examples/subarea-48.4-chapman.yaml'),
    '--json',
  ]);
  expect([status, stderr]).toEqual([0, '']);
  const last = JSON.parse(stdout).estimates.at(-1);
  expect(Object.keys(last)).toEqual(['estimator', 'quantity', 'year', 'estimate', 'se', 'lower', 'upper', 'status']);
  expect(last).toMatchObject({ estimator: 'chapman', quantity: 'vulnerable_biomass', year: 2022, status: 'ok' });
  expect(Math.abs(last.estimate - 611)).toBeLessThan(1);
});

test("--out writes CSV, charts and a page, in which a user's text stays text", () => {
  const folder = scratch({
    'a.yaml': `name: <script>
data:
  catch: [{ year: 2020, catch_t: 1 }, { year: 2021, catch_t: 30 }]
  releases: [{ year: 2020, tags: 100 }]
  recaptures: [{ release_year: 2020, recapture_year: 2021, tags: 1 }]
estimators: [{ method: petersen, label: =<b>, natural_mortality: 0 }]`,
  });
  const out = join(folder, 'out');
  expect(isobath(['assess', join(folder, 'a.yaml'), '--out', out]).stdout).toMatch(/=<b> +2021 +3,000/);
  expect(readdirSync(out).sort()).toEqual(['charts', 'estimates.csv', 'report.html']);
  expect(readdirSync(join(out, 'charts'))).toEqual(['vulnerable-biomass.svg']);
  expect(readFileSync(join(out, 'estimates.csv'), 'utf8')).toContain("'=<b>,vulnerable_biomass,2021,3000,");
  expect(readFileSync(join(out, 'report.html'), 'utf8')).not.toMatch(/<script>|<b>/);
});

test('other results in the folder are not overwritten', () => {
  const folder = scratch({ 'estimates.csv': 'mine' });
  expect(isobath(['assess', BUNDLED, '--out', folder])).toMatchObject({ status: 2, stdout: '' });
  expect(readdirSync(folder)).toEqual(['estimates.csv']);
  expect(readFileSync(join(folder, 'estimates.csv'), 'utf8')).toBe('mine');
});
