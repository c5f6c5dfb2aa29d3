// Gives this thread the means to run outside estimators. Nothing more is loaded until one is named.
import { provideRunner } from '../../methods/external/program.js';

let loaded: Promise<typeof import('./runner.js')> | undefined;

export function connectPrograms(): void {
  provideRunner(async () => (await (loaded ??= import('./runner.js'))).runner);
}

/** Ends the processes of every thread, and waits until they are gone. */
export async function endPrograms(): Promise<void> {
  await (await loaded)?.endProcesses();
}
