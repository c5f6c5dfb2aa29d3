import { spawnSync } from 'node:child_process';
import { packageFile } from '../../src/node/disk.js';

export interface Run {
  readonly seconds: number;
  readonly megabytes: number;
}

const REPORT_MEMORY = `data:text/javascript,
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('peak-kb', process.resourceUsage().maxRSS));`;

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
    return { seconds: (performance.now() - start) / 1000, megabytes: Number(/peak-kb (\d+)/.exec(stderr)?.[1]) / 1024 };
  };
  return Array.from({ length: runs }, once).sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}
