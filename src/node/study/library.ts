import { z } from 'zod';
import { positive } from '../../input/fields.js';
import { validate } from '../../input/settings.js';
import { type OwnEstimator, executorWith, outlineWith } from '../../study/run/own-estimators.js';
import type { Difference, Failure, Manifest, Summary } from '../../study/score/results.js';
import { loadStudy } from '../../study/set-up/load.js';
import {
  type InputOptions,
  type RunOptions,
  type Source,
  fromSource,
  inputFields,
  optionSettings,
  runFields,
} from '../library-options.js';
import { conductStudy } from './conduct.js';

/** As the flags of `isobath bench`. */
export interface BenchOptions extends InputOptions, RunOptions {
  readonly target_mcse?: number;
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
    ...inputFields,
    ...runFields,
    target_mcse: positive,
    estimators: z.array(z.object({ label: z.string().min(1), targets: method, estimate: method })),
  })
  .partial();

/** Simulates, assesses and scores a scenario or a study. Prints and writes nothing. Bad input throws an InputError. */
export async function bench(file: Source, options: BenchOptions = {}): Promise<BenchResults> {
  const checked = validate(optionSettings(options), optionsSchema);
  const { replicates, seed, target_mcse: targetMcse, backend, threads, estimators = [] } = options;
  return fromSource(
    file,
    checked,
    (files, path) => loadStudy(files, path, { replicates, seed, targetMcse }),
    async (study) => {
      const hasOwn = estimators.length > 0;
      const outline = hasOwn ? await outlineWith(study, estimators) : study.outline;
      const request = { backend, threads, executor: hasOwn ? executorWith(estimators) : undefined };
      const { results } = await conductStudy({ ...study, outline }, request, { notify() {} });
      const { manifest, summary, differences, failures } = results;
      return { manifest, summary, differences, failures };
    },
  );
}
