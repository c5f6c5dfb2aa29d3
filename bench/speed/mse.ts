import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '../../src/node/disk.js';
import { timeCommand } from './command.js';
import type { Measurement } from './measurement.js';

/** The targets are for a machine on which the default study takes this long. */
const DEFAULT_STUDY_SECONDS = 8;

const RULES = [
  { name: 'a ramp', rule: { harvest_rate: 0.045, ramp: { zero_at: 0.2, full_at: 0.5 } }, seconds: 45 },
  { name: 'the constant-catch rule', rule: { constant_catch: true }, seconds: 90 },
];

/** South Georgia for 35 years, with an integrated fit every second year. */
export async function measure(): Promise<Measurement[]> {
  const [scenario, folder] = [packageFile('scenarios/south-georgia.yaml'), mkdtempSync(join(tmpdir(), 'isobath-'))];
  const usual = timeCommand(['bench', scenario, '--threads', 2]).seconds;
  try {
    return RULES.flatMap(({ name, rule, seconds: atMost }) => {
      const file = join(folder, 'study.yaml');
      const management = { until: 2049, procedures: [{ name, estimator: 'integrated', rule }] };
      writeFileSync(file, JSON.stringify({ scenario, replicates: 200, management }));
      const { seconds, megabytes } = timeCommand(['mse', file, '--threads', 2]);
      const note = `${(seconds / usual).toFixed(1)} default studies; the target was set as ${(atMost / DEFAULT_STUDY_SECONDS).toFixed(1)}`;
      return [
        { name: `200 closed loops with ${name}, on two threads`, value: seconds, unit: 's', atMost, note },
        { name: 'Their peak memory', value: megabytes, unit: 'MB', atMost: 1024 },
      ];
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
