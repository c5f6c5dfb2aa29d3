import { z } from 'zod';
import { type EstimateRow, runAssessment } from '../assess/assessment.js';
import { loadAssessment } from '../assess/load.js';
import { describeProblem } from '../input/errors.js';
import { validate } from '../input/settings.js';
import { type TableOptions, tableChoiceFields } from '../input/table.js';
import { optionSettings, withTableOptions } from './library-options.js';

export interface AssessResults {
  /** A missing number is NaN. */
  readonly estimates: readonly EstimateRow[];
  /** Things in the input that are allowed but may be mistakes. */
  readonly warnings: readonly string[];
}

/** The estimates of an assessment or a Casal2 file, without further analyses. Bad input throws an InputError. */
export async function assess(file: string, options: TableOptions = {}): Promise<AssessResults> {
  // As the callback of `map`, this is given an index.
  const tables = validate(
    optionSettings(typeof options === 'object' ? options : {}),
    z.strictObject(tableChoiceFields),
  );
  const assessment = await withTableOptions(tables, (files) => loadAssessment(files, file));
  return { estimates: runAssessment(assessment), warnings: assessment.warnings.map(describeProblem) };
}
