// From a design file, or a lone scenario, to a problem that is ready to solve.
import { InputError, type Problem, describeProblem } from '../input/errors.js';
import type { YearRange } from '../input/fields.js';
import type { Files } from '../input/files.js';
import { type Settings, readSettings, refuse, validate } from '../input/settings.js';
import { TableReader, flagsOf, tableKeysOf } from '../input/table.js';
import { contextOf, libertyOf } from '../scenario/context.js';
import { refuseOversize } from '../scenario/size.js';
import { mean, sum } from '../statistics/vectors.js';
import { type GridPoint, gridOf } from '../study/set-up/factors.js';
import { isMapping, overlay } from '../study/set-up/overlay.js';
import { type AssessedScenario, assessedScenarioFrom } from '../study/set-up/scenario.js';
import { AS_GIVEN, defaultCases } from './cases.js';
import { readEstimator, readScored } from './estimator.js';
import { searchDraws } from './expected/effort.js';
import { type UsualYear, fleetOf, usualYears } from './fleet.js';
import { unitOf } from './forecast.js';
import { readLimits } from './limits.js';
import type { Case, DesignProblem } from './problem.js';
import { scenarioWith, spreadByWeights } from './programme.js';
import { type DesignFile, designSchema } from './schema.js';

const MOST_WORK = 1e10;

/** In place of what the file says. */
export type Overrides = Partial<Pick<DesignFile, 'estimator' | 'replicates' | 'seed'>>;

export interface LoadedDesign {
  readonly problem: DesignProblem;
  /** The scenario as it was written, and the estimator if it must be added: what the chosen design is written from. */
  readonly source: { readonly settings: Settings; readonly estimator?: unknown };
  /** Things that are allowed but may be mistakes. */
  readonly warnings: readonly Problem[];
}

export async function loadDesign(files: Files, path: string, overrides: Overrides = {}): Promise<LoadedDesign> {
  const { settings, file, base } = await readFiles(files, path, overrides);
  const gridWith = (cases?: DesignFile['cases']): readonly GridPoint[] =>
    gridOf(settings, { scenario: file.scenario, set: file.set, cases, factors: {} }, AS_GIVEN).points;
  const warnings = new Map<string, Problem>();
  for (const warning of [settings, base].flatMap(({ readWarnings = [] }) => readWarnings))
    warnings.set(describeProblem(warning), warning);
  const read = async ({ name, changes }: GridPoint): Promise<Case> => {
    const loaded = await assessedScenarioFrom(files, overlay(base, changes), { keepsTagging: false });
    for (const warning of loaded.warnings) warnings.set(describeProblem(warning), warning);
    const { replicates, seed = loaded.scenario.seed } = file;
    return { name, scenario: { ...loaded.scenario, replicates, seed } };
  };

  const [first] = gridWith();
  const cases = [await read(first)];
  const [{ scenario }] = cases;
  if (!file.cases) cases.push(...defaultCases(scenario));
  for (const point of file.cases?.length ? gridWith(file.cases) : []) cases.push(await read(point));
  const scenarioSettings = overlay(base, first.changes);
  refuseUnsuitable(settings, scenarioSettings, file, cases);

  const usual = usualYears(scenario);
  const { tagsPerYear, taggingYears, currentTags } = sizeOf(settings, file, usual);
  const spread = spreadByWeights(scenario.boxes.map(() => 1));
  const tagged = scenarioWith(scenario, { tagsPerYear, years: taggingYears, spread });
  refuseOversize({ ...settings, placeOf: () => settings.placeOf(['tags_per_year']) }, tagged);
  const context = contextOf(tagged);
  const { choice, written } = await readEstimator(settings, file, scenario);
  const scored = await readScored(settings, file, choice, context);
  const lastUsed =
    (choice.method === 'integrated' ? null : scored[scored.length - 1].year) ?? Math.max(...scenario.years);
  const researchYears: YearRange = [taggingYears[0], Math.max(taggingYears[1], lastUsed)];
  const sizes = {
    tagsPerYear,
    taggingYears,
    researchYears,
    fleet: fleetOf(usual, unitOf({ scored }), taggingYears, researchYears),
  };
  const keys = tableKeysOf(scenarioSettings);
  const ofCaps: Problem[] = [];
  const tables = TableReader.of(files, scenarioSettings, keys, ofCaps);
  const reading = { files: tables, settings, years: scenario.years, boxes: scenario.boxes, warnings: ofCaps };

  const { cv, rmse } = file.target ?? {};
  const problem: DesignProblem = {
    name: file.name ?? scenario.name,
    cases,
    optimise: file.optimise,
    estimator: choice,
    context,
    scored,
    target: cv ? { measure: 'cv', value: cv } : rmse ? { measure: 'rmse', value: rmse } : undefined,
    researchShare: file.research_share,
    prices: file.prices,
    budget: file.budget,
    currentTags,
    ...sizes,
    ...(await readLimits(reading, file, scenario, usual, sizes)),
  };
  tables.warnOfUnusedColumns();
  // The chosen design must read its tables without the flags.
  const value = { ...(scenarioSettings.value as object), ...flagsOf(files)?.over(keys) };
  const source = { settings: { ...scenarioSettings, value }, estimator: written };
  for (const warning of ofCaps) warnings.set(describeProblem(warning), warning);
  return { problem, source, warnings: [...warnings.values()] };
}

/** A lone scenario stands for a design file that leaves everything at its default. */
async function readFiles(
  files: Files,
  path: string,
  overrides: Overrides,
): Promise<{ settings: Settings; file: DesignFile; base: Settings }> {
  const given = await readSettings(files, path);
  const isScenario = isMapping(given.value) && 'area' in given.value;
  const value = isScenario ? { scenario: path } : given.value;
  const flags = Object.entries(overrides).filter(([, each]) => each !== undefined);
  const settings: Settings = {
    ...given,
    value: isMapping(value) ? { ...value, ...Object.fromEntries(flags) } : value,
    placeOf: (keys) =>
      flags.some(([key]) => key === keys[0]) ? { file: path, field: `--${String(keys[0])}` } : given.placeOf(keys),
  };
  const file = validate(settings, designSchema);
  if (isScenario) return { settings, file, base: given };
  const scenarioPath = files.resolve(path, file.scenario);
  const base = await readSettings(files, scenarioPath).catch((error: unknown) => {
    if (!(error instanceof InputError) || error.problems[0].line !== undefined) throw error;
    return refuse(settings, ['scenario'], `${scenarioPath}: ${error.problems[0].message}`, error.problems[0].remedy);
  });
  return { settings, file, base };
}

function refuseUnsuitable(settings: Settings, ofScenario: Settings, file: DesignFile, cases: readonly Case[]): void {
  const [{ scenario }, ...others] = cases;
  const frameOf = ({ years, boxes }: AssessedScenario): string =>
    JSON.stringify([years, boxes.map(({ name }) => name)]);
  others.forEach((other, index) => {
    if (other.name === AS_GIVEN) refuse(settings, ['cases', index], `the name "${AS_GIVEN}" is taken`, 'Give another');
    if (frameOf(other.scenario) !== frameOf(scenario)) {
      refuse(
        settings,
        ['cases', index],
        'a case cannot change the years or the list of boxes',
        'Use a second design file',
      );
    }
  });
  const work = sum(cases.map((each) => workOf(each.scenario)));
  if (work > MOST_WORK) {
    const size = `boxes² × ages × years × years at liberty, over the cases, comes to ${work.toExponential(1)}`;
    const remedy = 'Use fewer boxes or cases, or set tagging.max_years_at_liberty';
    refuse(settings, ['scenario'], `${size}, past the limit of ${MOST_WORK.toExponential()}`, remedy);
  }
  if (scenario.redraw === 'fishing') {
    refuse(ofScenario, ['redraw'], 'a design cannot be judged on one history of movement', 'Remove this key');
  }
  if (file.target && scenario.recapture === 'expected') {
    const message = 'this conflicts with recapture: expected, which has no sampling error for more tags to reduce';
    refuse(settings, ['target'], message, 'Set recapture to sampled, or remove the target');
  }
  if (file.budget !== undefined && !(file.budget >= (file.prices?.tag ?? NaN))) {
    const [message, remedy] = file.prices
      ? ['this is less than the price of one tag', 'Give what may be spent in a year']
      : ['a budget needs prices', 'Add them, as in prices: { tag: 25 }'];
    refuse(settings, ['budget'], message, remedy);
  }
  if (file.research_share > 0 && file.prices && file.prices.thousand_hooks === undefined) {
    refuse(
      settings,
      ['prices', 'thousand_hooks'],
      'this is missing',
      'Give the price of research hooks, as 0 if they are free',
    );
  }
}

function workOf(scenario: AssessedScenario): number {
  const { population, boxes, years } = scenario;
  const classes = population.model === 'static' ? 1 : population.maxAge * population.sexes.length;
  return boxes.length ** 2 * classes * years.length * libertyOf(scenario) * (searchDraws(scenario) || 1);
}

function sizeOf(
  settings: Settings,
  file: DesignFile,
  usual: readonly UsualYear[],
): Pick<DesignProblem, 'tagsPerYear' | 'taggingYears' | 'currentTags'> {
  const tagged = usual.filter(({ tags }) => tags > 0);
  const missing = (key: string): never => refuse(settings, [key], 'the scenario releases no tags', 'Give this key');
  const taggingYears =
    file.tagging_years ??
    (tagged.length > 0 ? [tagged[0].year, tagged[tagged.length - 1].year] : missing('tagging_years'));
  const [first, last] = [usual[0].year, usual[usual.length - 1].year];
  if (taggingYears[0] < first || taggingYears[1] > last) {
    refuse(settings, ['tagging_years'], `the scenario runs from ${first} to ${last}`, 'Keep within those years');
  }
  const currentTags = Math.round(mean(tagged.map(({ tags }) => tags))) || 0;
  return { tagsPerYear: file.tags_per_year ?? (currentTags || missing('tags_per_year')), taggingYears, currentTags };
}
