import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND, ROOT } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { need } from '../support/needs.js';
import { rowsOf } from '../support/study.js';

test("the R of docs/r.md runs, and its estimator is Petersen's with one year at liberty", (context) => {
  need(context, spawnSync('Rscript', ['--version']).status === 0, 'R is not installed');
  const blocks = readFileSync(join(ROOT, 'docs/r.md'), 'utf8').matchAll(/^```r\n(.*?)^```/gms);
  const starter = readFileSync(join(ROOT, 'scenarios/starter/static.yaml'), 'utf8');
  const cwd = scratch({
    'page.R': [...blocks].map(([, code]) => code).join(''),
    'bin/isobath': `#!/bin/sh\nexec '${process.execPath}' '${COMMAND}' "$@"\n`,
    'scenario.yaml': `${starter}  - { method: petersen, label: one_year, max_years_at_liberty: 1 }\n`,
  });
  cpSync(join(ROOT, 'scenarios/starter'), cwd, { recursive: true });
  chmodSync(join(cwd, 'bin/isobath'), 0o755);
  const env = { ...process.env, PATH: join(cwd, 'bin') + delimiter + process.env.PATH };
  const { status, stderr } = spawnSync('Rscript', ['page.R'], { cwd, env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);

  const differences = rowsOf(readFileSync(join(cwd, 'compared/differences.csv'), 'utf8'));
  expect(
    differences.filter((row) => row.estimator === 'last_year' && row.versus_estimator === 'one_year'),
  ).toMatchObject([
    { n: 30, rel_bias_difference: expect.closeTo(0, 10), rel_bias_difference_mcse: expect.closeTo(0, 10) },
  ]);
});
