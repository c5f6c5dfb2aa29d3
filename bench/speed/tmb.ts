// The default integrated model in TMB, which is the fastest peer. See baseline/tmb.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tabulate } from '../../src/statistics/vectors.js';
import { timeCommand } from './command.js';

const SCRIPT = 'bench/speed/baseline/tmb/fit.R';
/** The model is compiled here on the first run, which takes about a minute. */
const BUILD = 'build/tmb';

/** Why TMB cannot run here, if it cannot. */
export function lackOfTmb(): string | undefined {
  const { error, status } = spawnSync('Rscript', ['-e', 'for (name in c("TMB", "RcppEigen")) find.package(name)']);
  if (error) return 'skipped: R is not installed';
  return status === 0 ? undefined : 'skipped: R lacks the package TMB or RcppEigen';
}

/** TMB's B0, and its processor time for taping, fitting and standard errors, for the first replicates of a scenario. */
export function fitsByTmb(scenario: string, replicates: number): { b0: number; seconds: number }[] {
  const folder = mkdtempSync(join(tmpdir(), 'isobath-'));
  try {
    timeCommand(['simulate', scenario, '--replicate', `1-${replicates}`, '--out', folder]);
    const folders = tabulate(replicates, (index) => join(folder, `replicate-${index + 1}`));
    const csv = execFileSync('Rscript', [SCRIPT, BUILD, ...folders], { encoding: 'utf8' });
    const [header, ...rows] = csv
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
    return rows.map((row) => ({
      b0: Number(row[header.indexOf('b0')]),
      seconds: Number(row[header.indexOf('seconds')]),
    }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
