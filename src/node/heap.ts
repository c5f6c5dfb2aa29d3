import { setFlagsFromString } from 'node:v8';
import { MessageChannel, type MessagePort } from 'node:worker_threads';

/**
 * On a large machine V8 lets each thread's heap grow to four times its live data before collecting, so a long study
 * would take far more memory than a short one. The setting holds for a whole process, so only the command makes it.
 */
export function collectGarbageSooner(): void {
  if (!process.execArgv.some((flag) => /^--heap.growing.percent/.test(flag))) {
    setFlagsFromString('--heap-growing-percent=25');
  }
}

let closedPort: MessagePort | undefined;

/**
 * Gives back the memory of bytes that are done with, by sending it nowhere. Left to V8, every few megabytes of them
 * would cost a collection of the whole heap.
 */
export function free({ buffer, byteLength }: Uint8Array): void {
  // Small buffers are parts of one that Node shares.
  if (byteLength < Buffer.poolSize || byteLength !== buffer.byteLength) return;
  if (!closedPort) (closedPort = new MessageChannel().port1).close();
  closedPort.postMessage(undefined, [buffer as ArrayBuffer]);
}
