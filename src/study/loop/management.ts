// A scenario's management, read and checked.
import type { Problem } from '../../input/errors.js';
import type { Files } from '../../input/files.js';
import { LIMITS } from '../../input/limits.js';
import { type Settings, refuse, settingsAt, validate } from '../../input/settings.js';
import type { Caps, HarvestRule } from '../../manage/harvest-rule.js';
import type { EstimatorChoice } from '../../methods/choices.js';
import { type AgeScenario, isStatic } from '../../scenario/scenario.js';
import type { AssessedScenario } from '../set-up/scenario.js';
import { readFuture, warnOfEndings } from './future.js';
import { readEstimator, refuseUnsuited } from './procedure-estimator.js';
import { type ManagementFile, type ProcedureFile, managementSchema } from './schema.js';

/** Plain data. */
export interface Management {
  /** The first year whose catch a procedure sets. */
  readonly firstYear: number;
  /** The scenario carried on to the last year: as it is, and then with each procedure's own tagging. */
  readonly futures: readonly AgeScenario[];
  readonly procedures: readonly Procedure[];
}

/** With `management`, its `estimators` are those of the procedures. */
export type StudyScenario = AssessedScenario & { readonly management?: Management };

export interface Procedure {
  readonly name: string;
  /** Absent only with a fixed catch. */
  readonly estimator?: EstimatorChoice | 'truth';
  readonly rule: HarvestRule;
  readonly everyYears: number;
  readonly lagYears: number;
  readonly caps: Caps;
  readonly error: { readonly mean: number; readonly cv: number };
  /** An index into `futures`. */
  readonly future: number;
}

/** What reading needs. `settings` are the scenario's, with `management` among them. */
export interface Source {
  readonly files: Files;
  /** A fresh reader, for each scenario that is read. */
  tables(): Files;
  readonly settings: Settings;
  readonly scenario: AssessedScenario & AgeScenario;
  warn(problem: Problem): void;
}

const MOST_TUNING_REPLICATES = 200;

export async function readManagement(
  given: Omit<Source, 'scenario'>,
  scenario: AssessedScenario,
): Promise<StudyScenario> {
  const { settings } = given;
  const file = validate(settingsAt(settings, ['management'], Object(settings.value).management), managementSchema);
  if (isStatic(scenario)) {
    const remedy = 'Use a scenario with population.model: age_structured';
    refuse(settings, ['management'], 'no catch can change a static population', remedy);
  }
  const source = { ...given, scenario: scenario as Source['scenario'] };
  const { years } = scenario;
  const firstYear = years[years.length - 1] + 1;
  if (file.until < firstYear || file.until - years[0] >= LIMITS.years) {
    const message = `the scenario runs from ${years[0]} to ${firstYear - 1}, and a run has at most ${LIMITS.years} years`;
    refuse(
      settings,
      ['management', 'until'],
      message,
      `Give a year from ${firstYear} to ${years[0] + LIMITS.years - 1}`,
    );
  }
  warnOfEndings(source, file.until);

  const futures = [await readFuture(source, file)];
  const taggings: string[] = ['{}'];
  const procedures: Procedure[] = [];
  for (const [index, written] of file.procedures.entries()) {
    const path = ['management', 'procedures', index];
    if (procedures.some(({ name }) => name === written.name))
      refuse(settings, [...path, 'name'], `two procedures are called "${written.name}"`, 'Give each a name of its own');
    const tagging = JSON.stringify({ ...file.tagging, ...written.tagging });
    if (!taggings.includes(tagging)) futures[taggings.push(tagging) - 1] = await readFuture(source, file, index);
    const rule = checkedRule(source, index, written.rule);
    const procedure: Procedure = {
      name: written.name,
      estimator: await readEstimator(source, index, rule),
      rule,
      ...conductOf(source, index, file, written),
      future: taggings.indexOf(tagging),
    };
    await refuseUnsuited(source, index, procedure, futures[procedure.future]);
    procedures.push(procedure);
  }
  const estimators = procedures.flatMap(({ estimator }) => (typeof estimator === 'object' ? estimator : []));
  return { ...scenario, estimators, management: { firstYear, futures, procedures } };
}

/** The first year of each limit. */
export function decisionYears({ everyYears }: Procedure, firstYear: number, years: readonly number[]): number[] {
  return years.filter((year) => year >= firstYear && (year - firstYear) % everyYears === 0);
}

function checkedRule({ settings, scenario }: Source, index: number, rule: HarvestRule): HarvestRule {
  const path = ['management', 'procedures', index, 'rule'];
  const kinds = [rule.harvest_rate ?? rule.tune, rule.constant_catch, rule.catch_t];
  if (kinds.filter((given) => given !== undefined).length !== 1)
    refuse(settings, path, 'a rule needs exactly one of harvest_rate, constant_catch and catch_t', 'Give one of them');
  const idle = (['ramp', 'mean_years'] as const).find((key) => rule[key] !== undefined && kinds[0] === undefined);
  if (idle) refuse(settings, [...path, idle], 'this applies only to a harvest_rate', 'Remove it');
  if (!rule.tune) return rule;
  const { replicates = Math.min(scenario.replicates, MOST_TUNING_REPLICATES) } = rule.tune;
  return { ...rule, tune: { ...rule.tune, replicates } };
}

function conductOf(
  { settings, scenario }: Source,
  index: number,
  all: ManagementFile,
  own: ProcedureFile,
): Pick<Procedure, 'everyYears' | 'lagYears' | 'caps' | 'error'> {
  const { every_years = 2, lag_years = 1, min_catch_t, max_catch_t, implementation_error } = { ...all, ...own };
  const pathOf = (key: keyof ProcedureFile): PropertyKey[] =>
    key in own ? ['management', 'procedures', index, key] : ['management', key];
  if (lag_years > scenario.years.length) {
    const remedy = `Give at most ${scenario.years.length}, the number of the scenario's years`;
    refuse(settings, pathOf('lag_years'), 'the first assessment would have no data', remedy);
  }
  if ((min_catch_t ?? 0) > (max_catch_t ?? Infinity))
    refuse(settings, pathOf('min_catch_t'), 'this is above max_catch_t', 'Change one of the two');
  const capOf = (key: 'max_increase' | 'max_decrease'): number | undefined =>
    own[key] ?? own.max_change ?? all[key] ?? all.max_change;
  return {
    everyYears: every_years,
    lagYears: lag_years,
    caps: { max_increase: capOf('max_increase'), max_decrease: capOf('max_decrease'), min_catch_t, max_catch_t },
    error: implementation_error ?? { mean: 1, cv: 0 },
  };
}
