import { spawnSync } from 'node:child_process';
import { packageFile } from '../../src/node/disk.js';

export interface Run {
  readonly seconds: number;
  readonly megabytes: number;
  /** Over all its threads. */
  readonly processorSeconds: number;
}

const REPORT_MEMORY = `data:text/javascript,
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('usage', JSON.stringify(process.resourceUsage())));`;

/** The wall time and peak memory of the built command, from launch to exit: the median run by time. */
export function timeCommand(args: readonly (string | number)[], runs = 1): Run {
  const once = (): Run => {
    const start = performance.now();
    const { status, stderr } = spawnSync(
      process.execPath,
      ['--import', REPORT_MEMORY, packageFile('dist/isobath.js'), ...args.map(String)],
      { encoding: 'utf8', stdio: ['ignore', 'ignore', 'pipe'] },
    );
    if (status !== 0) throw new Error(`isobath ${args.join(' ')} failed:\n${stderr}`);
    const seconds = (performance.now() - start) / 1000;
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(/^usage (.*)/m.exec(stderr)?.[1] ?? '{}');
    return { seconds, megabytes: maxRSS / 1024, processorSeconds: (userCPUTime + systemCPUTime) / 1e6 };
  };
  return Array.from({ length: runs }, once).sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}
