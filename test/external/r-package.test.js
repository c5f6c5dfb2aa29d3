import { execFile } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { COMMAND, ROOT } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { needR } from './support.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const { version } = JSON.parse(read('package.json'));

test('the R package has the version of the command', () => {
  expect(read('r/DESCRIPTION')).toContain(`\nVersion: ${version}\n`);
});

test('it passes R CMD check, and the R of its page in the manual runs', { timeout: 600_000 }, async (context) => {
  needR(context, 'jsonlite', 'processx', 'testthat', 'knitr', 'markdown');
  const blocks = [...read('docs/r.md').matchAll(/^```r\n(.*?)^```/gms)].map(([, code]) => code);
  const cwd = scratch({
    'page.R': blocks.filter((code) => !code.includes('install')).join(''),
    'scenario.yaml': read('scenarios/starter/static.yaml'),
    // With no repositories, the check asks the network for nothing.
    profile: 'options(repos = character())\n',
  });
  cpSync(join(ROOT, 'scenarios/starter'), cwd, { recursive: true });
  const env = { ...process.env, ISOBATH: COMMAND, R_PROFILE_USER: join(cwd, 'profile') };
  const run = (program, args, more) =>
    promisify(execFile)(program, args, { cwd, env: { ...env, ...more } }).catch(({ message, stdout }) =>
      expect.fail(`${message}\n${stdout}`),
    );

  // Building the package runs its vignette, so the check need not again.
  await run('R', ['CMD', 'build', join(ROOT, 'r')]);
  const { stdout } = await run('R', ['CMD', 'check', '--no-manual', '--no-vignettes', `isobath_${version}.tar.gz`]);
  expect(stdout).toContain('Status: OK');
  await run('Rscript', ['page.R'], {
    R_LIBS: [join(cwd, 'isobath.Rcheck'), env.R_LIBS].filter(Boolean).join(delimiter),
  });
});
