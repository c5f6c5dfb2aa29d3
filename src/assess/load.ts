// From an assessment's files to its data and estimators.
import { estimatesMovement } from '../estimate/overlap/options.js';
import type { Problem } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { type Settings, readSettings, refuse, validate } from '../input/settings.js';
import { TableReader } from '../input/table.js';
import { readAdded, withAdded } from '../methods/added.js';
import { type EstimatorChoice, createEstimators, estimatorsSchemaFor, settleAll } from '../methods/choices.js';
import type { Observations } from '../observations/observations.js';
import { type Switch, refuseAnalyses, reweighted, switchedOn } from './analyses.js';
import type { Assessment } from './assessment.js';
import { assumptionsOf } from './assumptions.js';
import { yearsFished } from './data/catch.js';
import { readObservations } from './data/read.js';
import { assessmentSchema } from './schema.js';

/** A YAML file or a Casal2 configuration. Each of `switches` is on, with its defaults unless the file has settings. */
export async function loadAssessment(
  files: Files,
  file: string,
  switches: readonly Switch[] = [],
  addEstimators?: string,
): Promise<Assessment> {
  const added = await readAdded(files, addEstimators);
  const settings = isCasal2(file) ? undefined : await readSettings(files, file);
  if (added && (!settings || Object(settings.value).casal2 !== undefined))
    refuse(added, [], 'a Casal2 model is assessed alone', 'Leave out the further estimators');
  if (!settings) return (await import('./casal2.js')).casal2Assessment(files, file, switches);
  return assessmentOf(files, withAdded(settings, added), switches);
}

export function isCasal2(file: string): boolean {
  return /\.csl2?$/i.test(file);
}

export async function assessmentOf(
  files: Files,
  settings: Settings,
  switches: readonly Switch[] = [],
): Promise<Assessment> {
  const has = (key: string): boolean => Object.hasOwn(Object(settings.value), key);
  if (has('casal2')) return (await import('./casal2.js')).casal2Assessment(files, settings, switches);
  if (has('reweighting')) {
    refuse(settings, ['reweighting'], 'this is an option of the estimator', 'Move it beside "method: integrated"');
  }
  const file = validate(
    switchedOn(
      settings,
      switches.filter((key) => key !== 'reweighting'),
    ),
    assessmentSchema.extend({ estimators: await estimatorsSchemaFor(Object(settings.value).estimators) }),
  );
  const { name = settings.placeOf([]).file, data, assumptions, area, movement } = file;
  const choices = switches.includes('reweighting') ? file.estimators.map(reweighted) : file.estimators;
  const isIntegrated = choices.some(({ method }) => method === 'integrated');
  if (!isIntegrated) refuseAnalyses(settings, file, switches);

  const warnings: Problem[] = [];
  const tables = TableReader.of(files, settings, file, warnings);
  const { boxes, habitat } =
    area || movement ? await (await import('./habitat.js')).readHabitat(tables, settings, file, warnings) : {};
  const needsPlaces = choices.some(({ options }) => estimatesMovement(options));
  if (needsPlaces && !boxes)
    refuse(
      settings,
      ['area'],
      'this is missing, and estimating the movement needs it',
      'Give the boxes, as in a scenario',
    );
  const observations = await readObservations({ files: tables, settings, data, boxes, needsPlaces, warn: tables.warn });
  tables.finish();
  if (isIntegrated) refuseIndexWithoutCv(settings, observations);
  const context = {
    years: observations.years,
    recaptureYears: recaptureYearsOf(observations),
    taggingYears: observations.years.filter((_, year) => observations.releases[year] > 0),
    assumptions: { ...assumptionsOf(assumptions), ...(habitat && { habitat }) },
  };
  const settled = await settleAll(settings, choices, {
    files,
    context,
    trials: () => [observations],
    warn: tables.warn,
  });
  const estimators = await createEstimators(settings, settled, context);
  const idle = estimators.findIndex(({ targets }) => targets.length === 0);
  if (idle >= 0) {
    const message = 'there is nothing to estimate: no year with a catch follows a release of tags';
    refuse(settings, ['estimators', idle], message, 'Check the releases and the catch under "data"');
  }
  if (assumptions.natural_mortality === undefined) warnings.push(...immortalTags(settings, choices));
  const base = isIntegrated
    ? (await import('./base-model.js')).baseModelOf(settings, choices, context, observations, file)
    : undefined;
  const { spatialSetUp, extrapolationWarnings } = boxes ? await import('./spatial.js') : {};
  const spatial = boxes && spatialSetUp?.(choices, context, observations, boxes);
  warnings.push(...((spatial && extrapolationWarnings?.(settings, spatial)) ?? []));
  return { name, observations, estimators, base, spatial, warnings };
}

/** The production model estimates an index's spread. The integrated model must be given it, or would pass it over. */
function refuseIndexWithoutCv(settings: Settings, { indices = [] }: Observations): void {
  const lacking = indices.findIndex(({ values, cvs }) =>
    values.some((value, at) => value > 0 && Number.isNaN(cvs[at])),
  );
  if (lacking < 0) return;
  const remedy = 'Give its table a column "cv", or put one "cv" beside "table"';
  refuse(settings, ['data', 'indices', lacking], 'the integrated model needs the CV of this index', remedy);
}

/** Petersen and Chapman run without a natural mortality, but no real stock is without one. */
function immortalTags(settings: Settings, choices: readonly EstimatorChoice[]): Problem[] {
  return choices.flatMap(({ method, options }, index) => {
    if (!['petersen', 'chapman'].includes(method) || options.natural_mortality !== undefined) return [];
    const message = 'with no natural_mortality, tagged fish are taken never to die';
    return [{ ...settings.placeOf(['estimators', index]), message, remedy: 'Give it, as 0 if that is what you mean' }];
  });
}

/** The years with a catch that follow the first release. */
function recaptureYearsOf(observations: Observations): number[] {
  const { years, releases } = observations;
  const isFished = yearsFished(observations);
  const firstRelease = releases.findIndex((tags) => tags > 0);
  return years.filter((_, index) => firstRelease >= 0 && index > firstRelease && isFished[index]);
}
