// The process between isobath and an outside program. However isobath ends, this sees its channel close and kills the
// program, with any processes that the program started. The two talk over their own streams, which this only hands on.
import { spawn, spawnSync } from 'node:child_process';

/** `close` leaves the program a moment to end by itself, its input having ended. */
export type Order = 'close' | 'kill';

const GRACE_MS = 300;
const IS_WINDOWS = process.platform === 'win32';

function keep(folder: string, program: string, ...words: string[]): void {
  const child = spawn(program, words, { cwd: folder, stdio: 'inherit', detached: !IS_WINDOWS, windowsHide: true });
  const kill = (): void => {
    if (child.pid === undefined) return;
    try {
      if (!IS_WINDOWS) process.kill(-child.pid, 'SIGKILL');
      else if (child.exitCode === null) spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
    } catch {
      // All of them have ended already.
    }
  };
  const finish = (ending: string): void => {
    kill();
    process.send?.(ending, () => process.exit());
  };
  child.on('error', ({ code }: NodeJS.ErrnoException) =>
    finish(code === 'ENOENT' ? `there is no program called "${program}"` : `"${program}" cannot be run (${code})`),
  );
  child.on('exit', (status, signal) =>
    finish(signal ? `it was ended by ${signal}` : `it exited with status ${status}`),
  );
  process.on('message', (order: Order) => setTimeout(kill, order === 'close' ? GRACE_MS : 0));
  for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, kill);
}

if (process.connected) keep(...(process.argv.slice(2) as [string, string]));
