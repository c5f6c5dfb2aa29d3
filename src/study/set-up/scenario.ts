// Where the two sides meet: a scenario, with the estimators that its file names.
import type { Files } from '../../input/files.js';
import { type Settings, readSettings, refuse, validate } from '../../input/settings.js';
import {
  type EstimatorChoice,
  type LabelledEstimator,
  createEstimators,
  estimatorsSchemaFor,
} from '../../methods/choices.js';
import { contextOf, recaptureYearsOf } from '../../scenario/context.js';
import { type LoadedScenario, scenarioFrom } from '../../scenario/load.js';
import type { Scenario } from '../../scenario/scenario.js';
import { type ScenarioFile, scenarioSchema } from '../../scenario/schema.js';
import { overtagging } from './overtagging.js';
import { unfishedGround } from './unfished-ground.js';

export const DEFAULT_ESTIMATORS = ['petersen', 'chapman'];

export type AssessedScenario = Scenario & { readonly estimators: readonly EstimatorChoice[] };

export interface LoadedAssessedScenario extends LoadedScenario {
  readonly scenario: AssessedScenario;
  readonly file: ScenarioFile;
  readonly estimators: readonly LabelledEstimator[];
}

const schemas = new WeakMap<object, typeof scenarioSchema>();

export async function loadAssessedScenario(files: Files, path: string): Promise<LoadedAssessedScenario> {
  return assessedScenarioFrom(files, await readSettings(files, path));
}

/** Without `keepsTagging`, the releases are about to be replaced, and get no warning. */
export async function assessedScenarioFrom(
  files: Files,
  settings: Settings,
  { keepsTagging = true } = {},
): Promise<LoadedAssessedScenario> {
  const list = await estimatorsSchemaFor(Object(settings.value).estimators ?? DEFAULT_ESTIMATORS);
  if (!schemas.has(list))
    schemas.set(list, scenarioSchema.extend({ estimators: list.prefault(DEFAULT_ESTIMATORS) }) as never);
  const file = validate(settings, schemas.get(list) ?? scenarioSchema);
  const { scenario, warnings } = await scenarioFrom(files, settings, file);
  const choices = file.estimators as EstimatorChoice[];

  choices.forEach((choice, index) => refuseUnrecorded(settings, ['estimators', index], choice, scenario));
  const estimators = await createEstimators(settings, choices, contextOf(scenario));
  if (recaptureYearsOf(scenario).length === 0 && estimators.some(({ targets }) => targets.length === 0)) {
    const remedy = 'Release tags in a year before one that is fished';
    refuse(settings, ['tagging', 'releases'], 'no tag could ever be recaptured', remedy);
  }
  const ofTagging = keepsTagging ? await overtagging(settings, scenario) : [];
  return {
    scenario: { ...scenario, estimators: choices },
    file,
    estimators,
    warnings: [...warnings, ...ofTagging, ...unfishedGround(settings, choices, scenario)],
  };
}

/** An estimator cannot use more years at liberty than the scenario records. */
export function refuseUnrecorded(
  settings: Settings,
  path: readonly PropertyKey[],
  { options }: EstimatorChoice,
  { tagging }: Scenario,
): void {
  const recorded = tagging.rates.max_years_at_liberty;
  if (!(Number(options.max_years_at_liberty) > recorded)) return;
  const message = `the scenario records recaptures for only ${recorded} years at liberty`;
  refuse(settings, [...path, 'max_years_at_liberty'], message, 'Raise tagging.max_years_at_liberty');
}
