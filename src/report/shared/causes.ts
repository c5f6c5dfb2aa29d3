// A status may carry an outside program's message, and its messages may all differ.
import { groupBy } from '../../statistics/groups.js';

const MOST_MESSAGES = 6;

/** A status, without any message. */
export function kindOf(status: string): string {
  return status.replace(/: .*/, '');
}

/** The same rows, but that each kind of failure keeps only its commonest messages, and the rest share one name. */
export function withFewMessages<Row extends { readonly status: string; readonly n: number }>(
  failures: readonly Row[],
): Row[] {
  const counts = new Map<string, number>();
  for (const { status, n } of failures) counts.set(status, (counts.get(status) ?? 0) + n);
  const commonestFirst = [...counts].sort((a, b) => b[1] - a[1]).map(([status]) => status);
  const kept = new Set([...groupBy(commonestFirst, kindOf).values()].flatMap((own) => own.slice(0, MOST_MESSAGES)));
  return failures.map((row) =>
    kept.has(row.status) ? row : { ...row, status: `${kindOf(row.status)}: other messages, which are in failures.csv` },
  );
}
