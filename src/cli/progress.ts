import { Presets, SingleBar } from 'cli-progress';

export interface Progress {
  advance(count: number): void;
  stop(): void;
}

/** A bar on a terminal; in a log, a line every few seconds. */
export function showProgress(total: number, unit: string): Progress {
  const bar = new SingleBar(
    {
      format: process.stderr.isTTY ? `{bar} {value}/{total} ${unit}, {eta_formatted} left` : `{value}/{total} ${unit}`,
      stream: process.stderr,
      clearOnComplete: process.stderr.isTTY,
      noTTYOutput: true,
      notTTYSchedule: 5000,
      linewrap: true,
    },
    Presets.shades_classic,
  );
  bar.start(total, 0);
  return { advance: (count) => bar.increment(count), stop: () => bar.stop() };
}
