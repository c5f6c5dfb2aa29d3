import { z } from 'zod';
import { InputError, describeProblem } from '../../input/errors.js';
import { positive } from '../../input/fields.js';
import { validate } from '../../input/settings.js';
import { replicatesSchema, seedSchema } from '../../scenario/schema.js';
import { simulating } from '../../study/batches.js';
import { type Study, loadStudy } from '../../study/load.js';
import { type OwnEstimator, executorWith, outlineWith } from '../../study/own-estimators.js';
import type { Difference, Failure, Manifest, StudyResults, Summary } from '../../study/results.js';
import { loadBackend } from '../backends.js';
import { disk } from '../disk.js';
import { BACKEND_CHOICES } from '../engine.js';
import { VERSION } from '../version.js';
import { refuseOversize } from './capacity.js';
import { type Watcher, collect } from './collect.js';
import { conductStudy } from './conduct.js';

/** As the flags of `isobath bench`. */
export interface BenchOptions {
  readonly replicates?: number;
  readonly seed?: number;
  readonly target_mcse?: number;
  readonly backend?: 'auto' | 'wasm' | 'webgpu' | 'reference';
  readonly threads?: number;
  /** Scored beside the file's, on the same replicates. The study then runs on the calling thread. */
  readonly estimators?: readonly OwnEstimator[];
}

/** manifest.json, and the rows of summary.csv, differences.csv and failures.csv. A missing number is NaN. */
export interface BenchResults {
  readonly manifest: Manifest;
  readonly summary: readonly Summary[];
  readonly differences: readonly Difference[];
  readonly failures: readonly Failure[];
  /** Things in the input that are allowed but may be mistakes. */
  readonly warnings: readonly string[];
}

const method = z.custom((value) => typeof value === 'function', 'this must be a function');
const optionsSchema = z
  .strictObject({
    replicates: replicatesSchema,
    seed: seedSchema,
    target_mcse: positive,
    backend: z.enum(BACKEND_CHOICES),
    threads: z.int().min(1).max(1024),
    estimators: z.array(z.object({ label: z.string().min(1), targets: method, estimate: method })),
  })
  .partial();

const UNWATCHED: Watcher = { notify() {} };

/** Simulates, assesses and scores a scenario or study file. Prints and writes nothing. Bad input throws an InputError. */
export async function bench(file: string, options: BenchOptions = {}): Promise<BenchResults> {
  validate({ value: options, placeOf: (path) => ({ file: 'options', field: path.join('.') }) }, optionsSchema);
  const { replicates, seed, target_mcse: targetMcse, backend, threads, estimators = [] } = options;
  const study = await loadStudy(disk, file, { replicates, seed, targetMcse });
  const { manifest, summary, differences, failures } =
    estimators.length > 0
      ? await runWithOwn(study, estimators, backend)
      : (await conductStudy(study, { backend, threads }, UNWATCHED)).results;
  return { manifest, summary, differences, failures, warnings: study.warnings.map(describeProblem) };
}

async function runWithOwn(
  study: Study,
  own: readonly OwnEstimator[],
  wanted: BenchOptions['backend'],
): Promise<StudyResults> {
  if (wanted === 'webgpu') {
    throw new InputError({
      field: 'backend',
      message: 'your own estimators cannot run with webgpu',
      remedy: 'Use wasm',
    });
  }
  const backend = wanted === 'reference' ? wanted : 'wasm';
  const outline = await outlineWith(study, own);
  refuseOversize(outline);
  const fill = simulating(study, executorWith(await loadBackend(backend), own));
  return collect(outline, { version: VERSION, backend, threads: 1 }, fill, undefined, UNWATCHED);
}
