// Running under a limit on address space (ulimit -v), as many clusters set.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { ResourceLimits } from 'node:worker_threads';

/** Without it, Node reserves 10 GB for each WASM memory, to spare the checking of addresses. It works only at start-up. */
const CHECK_ADDRESSES = '--disable-wasm-trap-handler';
const RELAUNCHED = 'ISOBATH_RELAUNCHED';
const FORWARDED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const MB = 2 ** 20;
/** Node itself takes 1 GB and a thread 100 MB. The rest is for their data. */
const [MAIN_BYTES, THREAD_BYTES] = [2048 * MB, 256 * MB];
const THREAD_CODE_MB = 32;

/** In bytes. Only Linux enforces one. */
export function addressSpaceLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** A thread that finds no room ends the whole process, so no more than this may start. */
export function threadsThatFit(limit = addressSpaceLimit()): number {
  return Math.max(1, Math.floor((limit - MAIN_BYTES) / THREAD_BYTES));
}

export function threadLimits(): ResourceLimits {
  return addressSpaceLimit() < Infinity ? { codeRangeSizeMb: THREAD_CODE_MB } : {};
}

/** For any Node process that will run the kernels. */
export function nodeFlags(): string[] {
  const isNeeded = addressSpaceLimit() < Infinity && process.allowedNodeEnvironmentFlags.has(CHECK_ADDRESSES);
  return isNeeded ? [CHECK_ADDRESSES] : [];
}

/** Does `work` here, or runs this command again in a Node that fits the limit and ends as that one does. */
export async function withinAddressSpace(work: () => Promise<unknown>): Promise<void> {
  if (process.env[RELAUNCHED]) {
    Reflect.deleteProperty(process.env, RELAUNCHED);
    // A kill of the first process cannot be passed on, but it closes the channel.
    process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
    process.channel?.unref();
  } else if (nodeFlags().length > 0) return relaunch();
  await work();
}

function relaunch(): void {
  const child = spawn(process.execPath, [...nodeFlags(), ...process.execArgv, ...process.argv.slice(1)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    // The C library would otherwise reserve 64 MB or more for each thread, Node's own included.
    env: { MALLOC_ARENA_MAX: '4', ...process.env, [RELAUNCHED]: '1' },
  });
  for (const signal of FORWARDED_SIGNALS) process.on(signal, () => child.kill(signal));
  child.on('exit', (status, signal) => {
    process.exitCode = status ?? 1;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
}
