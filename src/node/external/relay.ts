// An estimator is a plain function, so its thread must block for an answer. A second thread minds the processes.
import { setTimeout as sleep } from 'node:timers/promises';
import {
  BroadcastChannel,
  MessageChannel,
  type MessagePort,
  Worker,
  getEnvironmentData,
  receiveMessageOnPort,
  setEnvironmentData,
} from 'node:worker_threads';
import type { Launch } from '../../methods/external/program.js';
import { threadLimits } from '../address-space.js';
import { packageFile } from '../disk.js';

/** With no `fields`, it asks only that the process be running. */
export interface Errand {
  readonly launch: Launch;
  /** Those of a request, as JSON without the braces. */
  readonly fields?: string;
}

/** `failure` is a status to count. `fatal` ends the study. */
export type Outcome =
  { readonly reply: Readonly<Record<string, unknown>> } | { readonly failure: string } | { readonly fatal: string };

export interface RelayData {
  readonly port: MessagePort;
  /** Set to 1 once an outcome is on the port. */
  readonly isDone: Int32Array;
  /** The processes of all threads. */
  readonly running: Int32Array;
}

export const END_CHANNEL = 'isobath: end outside programs';
const RUNNING = 'isobath: outside programs running';
const MOST_MS_TO_END = 2000;
/** Beyond the relay's own limits, so that only a dead relay reaches it. */
const SPARE_MS = 120_000;

const sharedCount = (): Int32Array => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
const running = (getEnvironmentData(RUNNING) as Int32Array | undefined) ?? sharedCount();
setEnvironmentData(RUNNING, running);

let relay: Omit<RelayData, 'running'> | undefined;

function startRelay(): Omit<RelayData, 'running'> {
  const { port1, port2 } = new MessageChannel();
  const workerData: RelayData = { port: port2, isDone: sharedCount(), running };
  const options = { workerData, transferList: [port2], execArgv: [], resourceLimits: threadLimits() };
  new Worker(packageFile('dist/relay-worker.js'), options).unref();
  process.once('beforeExit', endProcesses);
  return { port: port1, isDone: workerData.isDone };
}

export function send(errand: Errand): Exclude<Outcome, { fatal: string }> {
  const { port, isDone } = (relay ??= startRelay());
  Atomics.store(isDone, 0, 0);
  port.postMessage(errand);
  const deadline = performance.now() + 2000 * errand.launch.timeoutSeconds + SPARE_MS;
  // A notice for the last errand may come late, so waking proves nothing.
  while (Atomics.load(isDone, 0) === 0 && performance.now() < deadline)
    Atomics.wait(isDone, 0, 0, deadline - performance.now());
  const outcome: Outcome = receiveMessageOnPort(port)?.message ?? { fatal: 'The thread for outside programs stopped.' };
  if ('fatal' in outcome) throw new Error(outcome.fatal);
  return outcome;
}

/** A process that is still at work after a moment is left to its keeper, which kills it when its thread ends. */
export async function endProcesses(): Promise<void> {
  if (Atomics.load(running, 0) <= 0) return;
  const channel = new BroadcastChannel(END_CHANNEL);
  channel.postMessage(null);
  const deadline = performance.now() + MOST_MS_TO_END;
  while (Atomics.load(running, 0) > 0 && performance.now() < deadline) await sleep(5);
  channel.close();
}
