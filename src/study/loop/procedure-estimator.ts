// The estimator of a procedure: which it is, and what it is told at each assessment.
import { type Estimator, rethrowLocated } from '../../estimate/estimator.js';
import { suggest } from '../../input/nearest.js';
import { type KeyPath, type Settings, refuse, settingsAt, validate } from '../../input/settings.js';
import { optionsUpTo } from '../../manage/growing-options.js';
import { type HarvestRule, quantitiesFor } from '../../manage/harvest-rule.js';
import { type EstimatorChoice, createEstimator, estimatorsSchemaFor } from '../../methods/choices.js';
import { METHODS } from '../../methods/methods.js';
import type { Context } from '../../observations/assumptions.js';
import { contextOf } from '../../scenario/context.js';
import { upTo } from '../../scenario/other-years.js';
import type { AgeScenario } from '../../scenario/scenario.js';
import { withPrograms } from '../set-up/external.js';
import { DEFAULT_ESTIMATORS, refuseUnrecorded } from '../set-up/scenario.js';
import { type Procedure, type Source, decisionYears } from './management.js';

export async function readEstimator(source: Source, index: number, rule: HarvestRule): Promise<Procedure['estimator']> {
  const { files, settings, scenario, warn } = source;
  const written = writtenAt(settings, index);
  const path = ['management', 'procedures', index, 'estimator'];
  if (written === undefined && rule.catch_t === undefined)
    refuse(settings, path, 'this is missing', 'Name an estimator, or truth');
  if (written === undefined || written === 'truth') return written;

  let choice = scenario.estimators.find(({ label }) => label === written);
  if (!choice) {
    const names = [...new Set(['truth', ...scenario.estimators.map(({ label }) => label), ...Object.keys(METHODS)])];
    if (typeof written !== 'object' && !names.includes(String(written)))
      refuse(settings, path, `there is no estimator "${written}"`, suggest(String(written), names));
    const own = settingsAt(settings, path, written);
    const list: Settings = { value: [written], placeOf: (within) => own.placeOf(within.slice(1)) };
    [choice] = validate(list, await estimatorsSchemaFor(list.value));
    refuseUnrecorded(settings, path, choice, scenario);
  }
  [choice] = await withPrograms(files, settings, scenario, [choice], warn, () => estimatorPath(settings, index));
  if (choice.method !== 'integrated') return choice;
  return { ...choice, options: { ...choice.options, catch_limit: rule.constant_catch } };
}

/** Where the options of the procedure's estimator are written: in it, or among the scenario's estimators. */
export function estimatorPath(settings: Settings, index: number): KeyPath {
  const listed: unknown[] = Object(settings.value).estimators ?? DEFAULT_ESTIMATORS;
  const labels = listed.map((entry) => String(Object(entry).label ?? Object(entry).method ?? entry));
  const at = labels.indexOf(writtenAt(settings, index) as string);
  return at >= 0 ? ['estimators', at] : ['management', 'procedures', index, 'estimator'];
}

/** The first and the last assessment show whether the estimator can run, and gives what the rule needs. */
export async function refuseUnsuited(
  { settings, scenario }: Source,
  index: number,
  procedure: Procedure,
  future: AgeScenario,
): Promise<void> {
  const { estimator: choice, rule, lagYears } = procedure;
  if (typeof choice !== 'object') return;
  const firstYear = scenario.years[scenario.years.length - 1] + 1;
  const years = decisionYears(procedure, firstYear, future.years);
  const createFor = (year: number): Promise<Estimator> =>
    estimatorUpTo(choice, contextUpTo(future, firstYear, year - lagYears), firstYear).catch((error: unknown) =>
      rethrowLocated(settings, estimatorPath(settings, index), error),
    );
  await createFor(years[0]);
  const { targets } = await createFor(years[years.length - 1]);
  const lacking = quantitiesFor(rule).find((needed) => !targets.some(({ quantity }) => quantity === needed));
  if (lacking === undefined) return;
  const [key, remedy] =
    lacking === 'status'
      ? ['ramp', 'Remove the ramp, or use integrated, aspm or truth']
      : lacking === 'catch_limit'
        ? ['constant_catch', 'Use a harvest_rate, or the estimator integrated or truth']
        : ['harvest_rate', 'Use an estimator that gives it, and have tags at liberty if it needs them'];
  const path = ['management', 'procedures', index, 'rule', key];
  refuse(settings, path, `this needs ${lacking}, which ${choice.label} does not estimate`, remedy);
}

/** What is known at the end of `lastYear`. The years whose recruitment is taken to vary grow with the data. */
export function contextUpTo(future: AgeScenario, firstYear: number, lastYear: number): Context {
  const scenario = upTo(future, lastYear);
  const [first, last] = scenario.population.recruitmentYears;
  const recruitmentYears = [first, Math.max(first, last + lastYear - (firstYear - 1))] as const;
  return contextOf({ ...scenario, population: { ...scenario.population, recruitmentYears } });
}

export function estimatorUpTo(choice: EstimatorChoice, context: Context, firstYear: number): Promise<Estimator> {
  const options = optionsUpTo(choice.options, firstYear - 1, context.years[context.years.length - 1]);
  return createEstimator({ ...choice, options }, context);
}

function writtenAt({ value }: Settings, index: number): unknown {
  const { estimator } = Object(value).management.procedures[index];
  return typeof estimator === 'number' ? String(estimator) : estimator;
}
