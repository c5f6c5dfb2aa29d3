import { Presets, SingleBar } from 'cli-progress';
import { clamp } from '../statistics/scalars.js';

export interface Progress {
  advance(count: number): void;
  stop(): void;
}

/** A log gets its first line after this long. The gaps then widen, so that a run of days stays readable. */
const FIRST_LINE_MS = 2000;
const LONGEST_GAP_MS = 600_000;

/** A bar on a terminal; in a log, a line now and then. */
export function showProgress(total: number, unit: string): Progress {
  return process.stderr.isTTY ? bar(total, unit) : logLines(total, unit);
}

function bar(total: number, unit: string): Progress {
  const format = `{bar} {value}/{total} ${unit}, {eta_formatted} left`;
  const options = { format, stream: process.stderr, clearOnComplete: true, linewrap: true, etaBuffer: 200 };
  const shown = new SingleBar(options, Presets.shades_classic);
  shown.start(total, 0);
  return { advance: (count) => shown.increment(count), stop: () => shown.stop() };
}

function logLines(total: number, unit: string): Progress {
  const start = performance.now();
  let [done, due] = [0, FIRST_LINE_MS];
  return {
    advance(count) {
      done += count;
      const elapsed = performance.now() - start;
      if (count === 0 || (elapsed < due && done !== total)) return;
      console.error(`${done}/${total} ${unit}`);
      due = elapsed + clamp(elapsed / 4, FIRST_LINE_MS, LONGEST_GAP_MS);
    },
    stop() {},
  };
}
