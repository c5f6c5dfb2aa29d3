import { type EstimateRow, loadAssessment, runAssessment } from '../assess/assessment.js';
import { describeProblem } from '../input/errors.js';
import { disk } from './disk.js';

export interface AssessResults {
  /** A missing number is NaN. */
  readonly estimates: readonly EstimateRow[];
  /** Things in the input that are allowed but may be mistakes. */
  readonly warnings: readonly string[];
}

/** The estimates of an assessment or a Casal2 file, without further analyses. Bad input throws an InputError. */
export async function assess(file: string): Promise<AssessResults> {
  const assessment = await loadAssessment(disk, file);
  return { estimates: runAssessment(assessment), warnings: assessment.warnings.map(describeProblem) };
}
