// The GPU runs in a process of its own. A driver that crashes is then only a lost device; the warnings that drivers
// print stay off the terminal; and encoding commands takes no time from the main thread.
import { fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Plan } from '../simulate/plan.js';
import type { Adapter } from '../simulate/webgpu/adapter.js';
import type { Device, DeviceOptions } from '../simulate/webgpu/device.js';
import { GpuError, briefMessageOf } from '../simulate/webgpu/errors.js';
import { SILENCE_SECONDS } from '../simulate/webgpu/gpu.js';
import type { Tallies } from '../simulate/webgpu/tallies.js';
import { nodeFlags } from './address-space.js';
import { packageFile } from './disk.js';
import type { Reply, Request } from './gpu-worker.js';

/** How Linux reaches a GPU: most drivers, NVIDIA's own, and Windows' under WSL. */
const LINUX_DEVICES = ['/dev/dri', '/dev/nvidiactl', '/dev/dxg'];

export async function openDeviceProcess(options: DeviceOptions = {}): Promise<Device> {
  if (options.hardwareOnly && process.platform === 'linux' && !LINUX_DEVICES.some(existsSync)) {
    throw new GpuError('unavailable', 'this machine has no GPU');
  }
  const { ask, close } = startProcess();
  // Just after the caller has given up, a process that is still opening must go.
  const timer = setTimeout(close, 1000 * (SILENCE_SECONDS + 1));
  try {
    const adapter = (await ask({ open: options })) as Adapter;
    let sent: Plan | undefined;
    return {
      adapter,
      simulate: (plan, first, most, drawn) =>
        ask({ plan: plan === sent ? undefined : (sent = plan), first, most, drawn }) as Promise<Tallies>,
      close,
    };
  } catch (error) {
    close();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/** It takes one request at a time. */
function startProcess(): { ask(request: Request): Promise<Adapter | Tallies>; close(): void } {
  const child = fork(packageFile('dist/gpu-worker.js'), {
    execArgv: nodeFlags(),
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', process.env.ISOBATH_DEBUG ? 'inherit' : 'ignore', 'ipc'],
  });
  let answer: ((reply: Reply) => void) | undefined;
  let ending: Reply | undefined;
  const end = (cause: string): void => {
    ending ??= { failure: 'lost', message: `the GPU driver's process stopped (${cause})` };
    answer?.(ending);
  };
  child.on('message', (reply: Reply) => answer?.(reply));
  child.on('error', (error) => end(briefMessageOf(error)));
  child.on('exit', (status, signal) => end(signal ?? `status ${status}`));

  return {
    async ask(request) {
      const reply =
        ending ??
        (await new Promise<Reply>((resolve) => {
          answer = resolve;
          child.send(request);
        }));
      if ('result' in reply) return reply.result;
      throw reply.failure ? new GpuError(reply.failure, reply.message) : new Error(reply.message);
    },
    close() {
      child.kill('SIGKILL');
      end('closed');
      // A process that is stuck in the driver may outlast a kill, and must not keep this one alive.
      child.unref();
      child.channel?.unref();
    },
  };
}
