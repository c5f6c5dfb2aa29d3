// What the library's functions do with their options.
import { z } from 'zod';
import { type Problem, describeProblem } from '../input/errors.js';
import { seed } from '../input/fields.js';
import type { Files } from '../input/files.js';
import { LIMITS } from '../input/limits.js';
import type { Settings } from '../input/settings.js';
import { TableChoices, type TableOptions, TableReader, tableChoiceFields } from '../input/table.js';
import { BACKEND_CHOICES } from './backends.js';
import { disk } from './disk.js';
import { connectPrograms, endPrograms } from './external/connect.js';

/** The path of a file, or an object with the keys that the file would have. Its paths start from the working folder. */
export type Source = string | Readonly<Record<string, unknown>>;

export interface InputOptions extends TableOptions {
  /** Lets an estimator with `method: external` run its command. */
  readonly allow_external?: boolean;
}

export const inputFields = { ...tableChoiceFields, allow_external: z.boolean().optional() };

export interface RunOptions {
  readonly replicates?: number;
  readonly seed?: number;
  readonly backend?: 'auto' | 'wasm' | 'webgpu' | 'reference';
  readonly threads?: number;
}

export const runFields = {
  replicates: z.int().min(1).max(LIMITS.replicates),
  seed,
  backend: z.enum(BACKEND_CHOICES),
  threads: z.int().min(1).max(LIMITS.threads),
};

/** So that a message names the option at fault. */
export function optionSettings(value: unknown): Settings {
  return { value, placeOf: (path) => ({ file: 'options', field: path.join('.') }) };
}

/**
 * Runs `load` on files whose tables follow the options, and then refuses any option that applied to nothing.
 * Without `allow_external`, outside estimators are read but cannot be run. A path there allows those of that file.
 */
export async function withTableOptions<Loaded>(
  { allow_external: isAllowed, ...options }: TableOptions & { readonly allow_external?: boolean | string },
  load: (files: Files) => Promise<Loaded>,
  placeOf: ConstructorParameters<typeof TableChoices>[1] = optionSettings(options).placeOf,
  source: Files = disk,
): Promise<Loaded> {
  const flags = new TableChoices(options, placeOf);
  const onlyIn = typeof isAllowed === 'string' ? isAllowed : undefined;
  const files: Files =
    isAllowed === undefined ? source : { ...source, commands: { policy: isAllowed ? 'run' : 'refuse', onlyIn } };
  if (isAllowed) connectPrograms();
  const loaded = await load(new TableReader(files, { flags })).finally(isAllowed ? endPrograms : undefined);
  flags.refuseIdle();
  return loaded;
}

/** One call of the library: loads a file or settings, does `work` with them, and leaves no process behind. */
export async function fromSource<Loaded extends { readonly warnings: readonly Problem[] }, Results>(
  source: Source,
  { columns, taxon, allow_external = false }: InputOptions,
  load: (files: Files, path: string) => Promise<Loaded>,
  work: (loaded: Loaded) => Results | Promise<Results>,
): Promise<Results & { readonly warnings: readonly string[] }> {
  const { pathOf, rethrowWithoutLines, withSettings, withoutLine } = await import('./given-settings.js');
  const isFile = typeof source === 'string';
  try {
    const loaded = await withTableOptions(
      { columns, taxon, allow_external },
      (files) => load(files, pathOf(source)),
      undefined,
      isFile ? disk : withSettings(disk, source),
    );
    const warnings = loaded.warnings.map((problem) => describeProblem(isFile ? problem : withoutLine(problem)));
    return { ...(await work(loaded)), warnings };
  } catch (error) {
    if (isFile) throw error;
    return rethrowWithoutLines(error);
  } finally {
    if (allow_external) await endPrograms();
  }
}
