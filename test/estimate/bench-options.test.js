import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';

test('bench scores the catch limit and the production model, and neither is biased where its assumptions hold', () => {
  const file = parse(readFileSync(join(ROOT, 'scenarios/well-mixed.yaml'), 'utf8'));
  file.area.boxes = join(ROOT, 'scenarios', file.area.boxes);
  file.population.recruitment = { steepness: 0.75, sigma: 0 };
  file.tagging.tagging_mortality = 0;
  file.observations.cpue = { cv: 0.01 };
  file.estimators = [
    {
      method: 'integrated',
      year_classes: { form: 'constant' },
      catch_limit: { simulations: 20, recruitment_sigma: 0.6 },
    },
    { method: 'aspm', selectivity: file.fishing.selectivity },
  ];
  const folder = scratch({ 'study.yaml': stringify(file) });
  const { stdout } = isobath(['bench', join(folder, 'study.yaml'), '--replicates', 20, '--threads', 1, '--json']);
  const rows = JSON.parse(stdout).summary.filter(
    ({ estimator, quantity }) => quantity === 'catch_limit' || (estimator === 'aspm' && quantity === 'b0'),
  );
  expect(rows.map(({ year, n }) => [year, n])).toEqual([
    [2015, 20],
    [null, 20],
  ]);
  for (const { rel_bias, rel_bias_mcse } of rows) {
    expect(rel_bias_mcse).toBeLessThan(0.005);
    expect(Math.abs(rel_bias)).toBeLessThan(4 * rel_bias_mcse);
  }
});
