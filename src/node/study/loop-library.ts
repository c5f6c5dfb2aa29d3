import { z } from 'zod';
import { validate } from '../../input/settings.js';
import type { LoopResults } from '../../study/loop/results.js';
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
import { conductLoop } from './conduct.js';

/** As the flags of `isobath mse`. */
export type MseOptions = InputOptions & RunOptions;

/** manifest.json, and the rows of the CSV files of these names. A missing number is NaN. */
export interface MseResults extends Pick<
  LoopResults,
  'manifest' | 'performance' | 'years' | 'differences' | 'failures'
> {
  /** Things in the input that are allowed but may be mistakes. */
  readonly warnings: readonly string[];
}

const optionsSchema = z.strictObject({ ...inputFields, ...runFields }).partial();

/** Runs a study that has `management`. Prints and writes nothing. Bad input throws an InputError. */
export async function mse(file: Source, options: MseOptions = {}): Promise<MseResults> {
  const checked = validate(optionSettings(options), optionsSchema);
  const { replicates, seed, backend, threads } = checked;
  return fromSource(
    file,
    checked,
    (files, path) => loadStudy(files, path, { replicates, seed }),
    async (study) => {
      const { results } = await conductLoop(study, { backend, threads }, { notify() {} });
      const { manifest, performance, years, differences, failures } = results;
      return { manifest, performance, years, differences, failures };
    },
  );
}
