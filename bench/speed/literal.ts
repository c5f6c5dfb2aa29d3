// The static model fish by fish in C. One of its replicates is the unit in which studies are timed.
import { execFileSync, spawnSync } from 'node:child_process';
import { packageFile } from '../../src/node/disk.js';

const [SOURCE, PROGRAM] = ['bench/speed/baseline/literal.c', 'build/literal'];
const REPLICATES = 100;

export const NO_COMPILER = 'skipped: there is no C compiler';

/** The processor time of one replicate, in seconds; NaN with no compiler. */
export function secondsPerUnit(): number {
  if (spawnSync('cc', ['-O2', SOURCE, '-lm', '-o', PROGRAM]).status !== 0) return NaN;
  const tables = ['boxes.csv', 'effort-2004.csv'].map((table) => packageFile(`scenarios/south-georgia/${table}`));
  const args = ['-c', '"$@" > /dev/null && times', 'sh', PROGRAM, ...tables, String(REPLICATES)];
  // The third time that the shell prints is the user time of its children.
  const [, , [, minutes, seconds]] = execFileSync('sh', args, { encoding: 'utf8' }).matchAll(/(\d+)m([\d.,]+)s/g);
  return (60 * Number(minutes) + Number(seconds.replace(',', '.'))) / REPLICATES;
}
