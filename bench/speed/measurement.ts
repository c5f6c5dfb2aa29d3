/** One figure of the speed benchmark. */
export interface Measurement {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  readonly atLeast?: number;
  readonly atMost?: number;
  readonly note?: string;
}

/**
 * Seconds for one call of `work`: the median over rounds, after a round to warm up. The clock is the process's CPU
 * time, which other programs disturb less, so this suits work on one thread.
 */
export function secondsPerCall(work: () => unknown, secondsPerRound = 0.2, rounds = 5): number {
  const cpuSeconds = (): number => {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6;
  };
  const round = (): number => {
    const [start, end] = [cpuSeconds(), performance.now() + 1000 * secondsPerRound];
    let calls = 0;
    do {
      work();
      calls++;
    } while (performance.now() < end);
    return (cpuSeconds() - start) / calls;
  };
  round();
  return Array.from({ length: rounds }, round).sort((a, b) => a - b)[rounds >> 1];
}
