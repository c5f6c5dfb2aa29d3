// A user's own program, and the way to it. Only Node can start one, so src/node supplies the runner.
import type { Estimate, Target } from '../../estimate/estimator.js';
import type { Context } from '../../observations/assumptions.js';
import type { Observations } from '../../observations/observations.js';
import type { ExternalOptions } from './options.js';

/** A file that the program is made of. */
export interface Source {
  readonly path: string;
  readonly digest: string;
}

/** All that starting a program takes. It exists only once the user has allowed it. */
export interface Launch {
  readonly command: readonly string[];
  readonly folder: string;
  /** These must not change while the study runs. */
  readonly sources: readonly Source[];
  readonly timeoutSeconds: number;
}

export type Row = Target & Estimate;

/** `failure` is a status, with its message. `unread` names any fields of the rows that mean nothing to us. */
export type Answer =
  { readonly rows: readonly Row[]; readonly unread: readonly string[] } | { readonly failure: string };

export interface Question {
  readonly options: ExternalOptions;
  readonly tables: readonly string[];
  readonly context: Context;
  readonly observations: Observations;
}

/** Each call blocks this thread. The program's process is started by the first, and kept for the rest. */
export interface Runner {
  /** The tables that the program asks for. */
  greet(launch: Launch): { readonly tables: readonly string[] } | { readonly failure: string };
  ask(launch: Launch, question: Question): Answer;
}

export const NOT_ALLOWED = [
  'this runs a program on your computer, which isobath does only when it is told to',
  'If you trust the file and its program, add --allow-external (in the library and in R, allow_external)',
] as const;

export const NOT_IN_PAGE = [
  'the browser page never runs a program',
  'Remove this estimator, or use isobath bench --allow-external',
] as const;

let load: (() => Promise<Runner>) | undefined;

export function provideRunner(loader: () => Promise<Runner>): void {
  load = loader;
}

export async function loadRunner(): Promise<Runner | undefined> {
  return load?.();
}
