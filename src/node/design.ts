// Runs a design on this machine.
import { z } from 'zod';
import { type LoadedDesign, loadDesign } from '../design/load.js';
import { usualSpread } from '../design/programme.js';
import type { DesignResults } from '../design/results.js';
import { runDesign } from '../design/run.js';
import { jobFor } from '../design/simulation.js';
import { validate } from '../input/settings.js';
import { type TableOptions, tableChoiceFields } from '../input/table.js';
import { type EngineRequest, startEngine } from './engine.js';
import { type RunOptions, type Source, fromSource, optionSettings, runFields } from './library-options.js';
import { VERSION } from './version.js';

/** A typical design is confirmed by about this many simulations. */
const SIMULATIONS = 14;

interface DesignManifest {
  readonly format_version: number;
  readonly version: string;
  readonly seed: number;
  /** For each simulation. */
  readonly replicates: number;
  readonly backend: string;
  readonly threads: number;
}

/** As the flags of `isobath design`. */
export interface DesignOptions extends TableOptions, RunOptions {
  /** `chapman`, `petersen`, `integrated` or a label in the scenario. */
  readonly estimator?: string;
}

/** What `isobath design --json` prints. A missing number is NaN. */
export interface Design extends DesignResults {
  readonly manifest: DesignManifest;
  /** Things in the input that are allowed but may be mistakes, and then cautions about the design. */
  readonly warnings: readonly string[];
}

export async function conductDesign(
  { problem }: LoadedDesign,
  request: EngineRequest,
  onStage: (stage: string) => void,
): Promise<{ chosen: Awaited<ReturnType<typeof runDesign>>; manifest: DesignManifest }> {
  const { cases, tagsPerYear, taggingYears: years } = problem;
  const [{ scenario }] = cases;
  const { seed, replicates } = scenario;
  const typical = jobFor(problem, scenario, { tagsPerYear, years, spread: usualSpread(problem, 'even', years) });
  const { executor, backend, threads } = await startEngine(request, typical, SIMULATIONS * replicates);
  const chosen = await runDesign(problem, executor, onStage).finally(() => executor.close());
  return { chosen, manifest: { format_version: 1, version: VERSION, seed, replicates, backend, threads } };
}

const optionsSchema = z.strictObject({ ...tableChoiceFields, ...runFields, estimator: z.string().min(1) }).partial();

/** Recommends a tagging programme for a design or a scenario. Prints and writes nothing. Bad input throws an InputError. */
export async function design(file: Source, options: DesignOptions = {}): Promise<Design> {
  const { estimator, replicates, seed, backend, threads, ...tables } = validate(optionSettings(options), optionsSchema);
  const { results, manifest, warnings } = await fromSource(
    file,
    tables,
    (files, path) => loadDesign(files, path, { estimator, replicates, seed }),
    async (loaded) => {
      const { chosen, manifest } = await conductDesign(loaded, { backend, threads }, () => {});
      return { results: chosen.results, manifest };
    },
  );
  const { cautions } = await import('../report/design/sections.js');
  return { manifest, ...results, warnings: [...warnings, ...cautions(results)] };
}
