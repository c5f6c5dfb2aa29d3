import { z } from 'zod';
import { type EstimateRow, runAssessment } from '../assess/assessment.js';
import { loadAssessment } from '../assess/load.js';
import { validate } from '../input/settings.js';
import { type InputOptions, type Source, fromSource, inputFields, optionSettings } from './library-options.js';

export interface AssessResults {
  /** A missing number is NaN. */
  readonly estimates: readonly EstimateRow[];
  /** Things in the input that are allowed but may be mistakes. */
  readonly warnings: readonly string[];
}

/** The estimates of an assessment or a Casal2 file, without further analyses. Bad input throws an InputError. */
export async function assess(file: Source, options: InputOptions = {}): Promise<AssessResults> {
  // As the callback of `map`, this is given an index.
  const checked = validate(optionSettings(typeof options === 'object' ? options : {}), z.strictObject(inputFields));
  return fromSource(file, checked, loadAssessment, (assessment) => ({ estimates: runAssessment(assessment) }));
}
