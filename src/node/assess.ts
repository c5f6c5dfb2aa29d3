import { z } from 'zod';
import { type EstimateRow, loadAssessment, runAssessment } from '../assess/assessment.js';
import { describeProblem } from '../input/errors.js';
import { validate } from '../input/settings.js';
import { TableChoices, type TableOptions, TableReader, tableChoiceFields } from '../input/table.js';
import { disk } from './disk.js';

export interface AssessResults {
  /** A missing number is NaN. */
  readonly estimates: readonly EstimateRow[];
  /** Things in the input that are allowed but may be mistakes. */
  readonly warnings: readonly string[];
}

/** The estimates of an assessment or a Casal2 file, without further analyses. Bad input throws an InputError. */
export async function assess(file: string, options: TableOptions = {}): Promise<AssessResults> {
  const placeOf = (path: readonly PropertyKey[]) => ({ file: 'options', field: path.join('.') });
  // As the callback of `map`, this is given an index.
  const value = typeof options === 'object' ? options : {};
  const flags = new TableChoices(validate({ value, placeOf }, z.strictObject(tableChoiceFields)), placeOf);
  const assessment = await loadAssessment(new TableReader(disk, { flags }), file);
  flags.refuseIdle();
  return { estimates: runAssessment(assessment), warnings: assessment.warnings.map(describeProblem) };
}
