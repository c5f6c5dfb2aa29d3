import { setFlagsFromString } from 'node:v8';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { Study } from '../study/set-up/load.js';

/** With fewer scenarios, more collecting would cost time and save little. */
const MANY_SCENARIOS = 100;

/**
 * Opens a study, and keeps the memory of a large grid near that of a small one. Each scenario leaves garbage, and V8
 * would let each thread's heap grow to four times its live data before collecting it. The setting holds for a whole
 * process, so this is for commands, and not for the library.
 */
export async function withLeanHeap(open: () => Promise<Study>): Promise<Study> {
  setFlagsFromString('--heap-growing-percent=25');
  const study = await open();
  if (study.outline.scenarios.length < MANY_SCENARIOS) setFlagsFromString('--heap-growing-percent=0');
  return study;
}

let closedPort: MessagePort | undefined;

/**
 * Gives back the memory of bytes that are done with, by sending it nowhere. Left to V8, every few megabytes of them
 * would cost a collection of the whole heap.
 */
export function free({ buffer, byteLength }: ArrayBufferView): void {
  // Small buffers are parts of one that Node shares.
  if (byteLength < Buffer.poolSize || byteLength !== buffer.byteLength) return;
  if (!closedPort) (closedPort = new MessageChannel().port1).close();
  closedPort.postMessage(undefined, [buffer as ArrayBuffer]);
}
