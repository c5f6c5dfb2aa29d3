import { setFlagsFromString } from 'node:v8';

/**
 * On a large machine V8 lets each thread's heap grow to four times its live data before collecting, so a long study
 * would take far more memory than a short one. The setting holds for a whole process, so only the command makes it.
 */
export function collectGarbageSooner(): void {
  if (!process.execArgv.some((flag) => /^--heap.growing.percent/.test(flag))) {
    setFlagsFromString('--heap-growing-percent=25');
  }
}
