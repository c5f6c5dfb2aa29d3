// Real data through the estimators that a study scores.
import { type LabelledEstimator, createEstimators } from '../estimate/choices.js';
import type { Estimate, Target } from '../estimate/estimator.js';
import { PERFECT_TAGS } from '../estimate/tag-rates.js';
import type { Problem } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { type Settings, readSettings, validate } from '../input/settings.js';
import type { Observations } from '../observations/observations.js';
import { readObservations } from './data/read.js';
import { assessmentSchema } from './schema.js';

/** Data and estimators, ready to run. */
export interface Assessment {
  readonly name: string;
  readonly observations: Observations;
  readonly estimators: readonly LabelledEstimator[];
  /** What is allowed, but may not be what the user meant. */
  readonly warnings: readonly Problem[];
}

export interface EstimateRow extends Target, Estimate {
  readonly estimator: string;
}

export async function loadAssessment(files: Files, file: string): Promise<Assessment> {
  return assessmentOf(files, await readSettings(files, file));
}

export async function assessmentOf(files: Files, settings: Settings): Promise<Assessment> {
  const { name = settings.placeOf([]).file, data, estimators: choices } = validate(settings, assessmentSchema);
  const warnings: Problem[] = [];
  const observations = await readObservations({ files, settings, data, warn: (problem) => warnings.push(problem) });
  const estimators = createEstimators(settings, choices, {
    years: observations.years,
    recaptureYears: recaptureYearsOf(observations),
    assumptions: { tags: PERFECT_TAGS },
  });
  return { name, observations, estimators, warnings };
}

export function runAssessment({ observations, estimators }: Assessment): EstimateRow[] {
  return estimators.flatMap(({ label, targets, estimate: estimateFrom }) =>
    estimateFrom(observations).map(({ estimate, se, lower, upper, status }, index) => {
      const { quantity, year } = targets[index];
      return { estimator: label, quantity, year, estimate, se, lower, upper, status };
    }),
  );
}

/** The years with a catch that follow the first release. */
function recaptureYearsOf({ years, releases, catchTonnes }: Observations): number[] {
  const firstRelease = releases.findIndex((tags) => tags > 0);
  return years.filter((_, index) => firstRelease >= 0 && index > firstRelease && catchTonnes[index] > 0);
}
