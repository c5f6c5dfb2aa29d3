/**
 * Makes changes to files. If `work` throws, the steps that it gave to `undo` are taken, the last first.
 * It cannot wait, so that no signal is handled part of the way through.
 */
export function allOrNothing<Value>(work: (undo: (step: () => void) => void) => Value): Value {
  const steps: (() => void)[] = [];
  try {
    return work((step) => steps.push(step));
  } catch (error) {
    for (const step of steps.reverse()) {
      try {
        step();
      } catch {
        // The first failure is the one to report, and the other steps may still succeed.
      }
    }
    throw error;
  }
}
