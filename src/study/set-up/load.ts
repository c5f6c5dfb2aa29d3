// From a study file, or a lone scenario, to a study that is ready to run.
import { digestOf } from '../../input/digest.js';
import { InputError, type Problem, describeProblem } from '../../input/errors.js';
import { type Files, fileNameOf } from '../../input/files.js';
import { type Settings, readSettings, refuse, validate } from '../../input/settings.js';
import { type TableChoices, TableReader, flagsOf } from '../../input/table.js';
import { decodeText } from '../../input/text.js';
import { readAdded, withAdded } from '../../methods/added.js';
import { contextOf } from '../../scenario/context.js';
import { isStatic } from '../../scenario/scenario.js';
import { outlineOf } from '../loop/describe.js';
import type { StudyScenario } from '../loop/management.js';
import { loopSeries } from '../loop/series.js';
import { seriesOf } from '../run/batch.js';
import { estimatorsOf } from '../run/job.js';
import type { Series } from '../score/results.js';
import { boxSharesOf } from './box-shares.js';
import { withPrograms } from './external.js';
import { type Grid, gridOf } from './factors.js';
import { RememberedFiles, inputsOf } from './identity.js';
import type { Outline } from './outline.js';
import { isMapping, overlay, without } from './overlay.js';
import { DEFAULT_ESTIMATORS, assessedScenarioFrom } from './scenario.js';
import { type StudyFile, studySchema } from './schema.js';

/** In place of what the file says. */
export type Overrides = Partial<Pick<Outline, 'replicates' | 'seed' | 'targetMcse' | 'shard'>> & {
  /** The path of a list of estimators, which follow each scenario's own. */
  readonly addEstimators?: string;
};

export interface Study {
  readonly outline: Outline;
  /** Things that are allowed but may be mistakes. */
  readonly warnings: readonly Problem[];
  scenario(index: number): Promise<StudyScenario>;
  settings(index: number): Settings;
}

/** Scenarios are kept from their checking until their turn, up to this length as JSON. The rest are read again. */
const MOST_CHARACTERS_KEPT = 2e6;

export async function loadStudy(files: Files, path: string, overrides: Overrides = {}): Promise<Study> {
  const remembered = new RememberedFiles(files);
  return studyOf(remembered, flagsOf(files), await readSettings(remembered, path), overrides);
}

export function studyFrom(given: Files, settings: Settings, overrides: Overrides = {}): Promise<Study> {
  return studyOf(
    given instanceof RememberedFiles ? given : new RememberedFiles(given),
    flagsOf(given),
    settings,
    overrides,
  );
}

/** Checks every scenario, so that a mistake in the last is known before the first has run. */
async function studyOf(
  files: RememberedFiles,
  flags: TableChoices | undefined,
  settings: Settings,
  overrides: Overrides,
): Promise<Study> {
  const { file, base, grid } = await readDesign(files, settings);
  const added = await readAdded(files, overrides.addEstimators);
  const settingsOf = (index: number): Settings =>
    withAdded(overlay(base, grid.points[index].changes), added, DEFAULT_ESTIMATORS);
  const warnings = new Map<string, Problem>();
  for (const warning of [settings, base].flatMap(({ readWarnings = [] }) => readWarnings))
    warnings.set(describeProblem(warning), warning);
  const read = async (index: number): Promise<StudyScenario> => {
    const { name } = grid.points[index];
    try {
      const [tables, own] = [new TableReader(files, { flags }), settingsOf(index)];
      const loaded = await assessedScenarioFrom(tables, file ? without(own, 'management') : own);
      const warn = (warning: Problem): unknown => warnings.set(describeProblem(warning), warning);
      loaded.warnings.forEach(warn);
      const { seed = file?.seed ?? loaded.scenario.seed } = overrides;
      const { replicates = file?.replicates ?? loaded.scenario.replicates } = overrides;
      const scenario = { ...loaded.scenario, name: file ? name : loaded.scenario.name, seed, replicates };
      const isManaged = Object(own.value).management !== undefined;
      if (isManaged !== (file?.management !== undefined))
        refuse(
          own,
          ['management'],
          'all scenarios of a study have this, or none',
          'Give it at the top of the study file',
        );
      if (isManaged) {
        const { readManagement } = await import('../loop/management.js');
        const reread = (): Files => new TableReader(files, { flags });
        return await readManagement({ files, tables: reread, settings: own, warn }, scenario);
      }
      return { ...scenario, estimators: await withPrograms(files, own, loaded.scenario, scenario.estimators, warn) };
    } catch (error) {
      throw grid.factors.length > 0 ? inScenario(error, name, settings) : error;
    }
  };

  if (file?.management !== undefined && (overrides.targetMcse ?? file.target_mcse) !== undefined) {
    const place = file.target_mcse === undefined ? { field: '--target-mcse' } : settings.placeOf(['target_mcse']);
    throw new InputError({
      ...place,
      message: 'a closed loop has no one bias to stop on',
      remedy: 'Give replicates alone',
    });
  }
  const { kept, ...surveyed } = await survey(grid, read);
  const [first] = kept;
  const name = file ? nameOf(settings, file) : first.name;
  const outline: Outline = {
    name,
    file: settings.placeOf([]).file,
    seed: first.seed,
    replicates: first.replicates,
    targetMcse: overrides.targetMcse ?? file?.target_mcse,
    shard: overrides.shard,
    factors: grid.factors,
    ...surveyed,
    boxes: boxSharesOf(first),
    ...(await sourcesOf(files, name, settings, base, file)),
  };
  return {
    outline,
    warnings: [...warnings.values()],
    scenario: async (index) => kept[index] ?? read(index),
    settings: settingsOf,
  };
}

export function isStudy({ value }: Pick<Settings, 'value'>): boolean {
  return (
    isMapping(value) &&
    ['scenario', 'factors', 'cases', 'set', 'management'].some((key) => key in value) &&
    !('area' in value)
  );
}

async function readDesign(files: Files, settings: Settings): Promise<{ file?: StudyFile; base: Settings; grid: Grid }> {
  if (!isStudy(settings))
    return { base: settings, grid: { factors: [], points: [{ name: '', levels: [], changes: [] }] } };
  const file = validate(settings, studySchema);
  const path = files.resolve(settings.placeOf([]).file, file.scenario);
  await files.read(path).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    refuse(settings, ['scenario'], `${path}: ${error.problems[0].message}`, error.problems[0].remedy);
  });
  const base = await readSettings(files, path);
  if (isStudy(base) || !isMapping(base.value)) {
    refuse(settings, ['scenario'], `${path} is not a scenario`, 'Name a file with years, area, population and so on');
  }
  return { file, base, grid: gridOf(settings, file, nameOf(settings, file)) };
}

function nameOf(settings: Settings, { name }: StudyFile): string {
  return name ?? fileNameOf(settings.placeOf([]).file).replace(/\.[^.]*$/, '');
}

/** A problem that shows outside the study file may still come of the study's changes. */
function inScenario(error: unknown, name: string, study: Settings): unknown {
  if (!(error instanceof InputError)) return error;
  const { file } = study.placeOf([]);
  return new InputError(
    error.problems.map((problem) =>
      problem.file === file ? problem : { ...problem, message: `${problem.message} (in "${name}" of ${file})` },
    ),
  );
}

async function survey(
  { points }: Grid,
  read: (index: number) => Promise<StudyScenario>,
): Promise<Pick<Outline, 'scenarios' | 'seriesLists' | 'inputsHash' | 'hasAges'> & { kept: StudyScenario[] }> {
  const kept: StudyScenario[] = [];
  const scenarios: Outline['scenarios'][number][] = [];
  const seriesLists: Series[][] = [];
  const listIndices = new Map<string, number>();
  const digests: string[] = [];
  let [characters, hasAges] = [0, false];
  for (const [index, { levels }] of points.entries()) {
    const scenario = await read(index);
    const resolved = JSON.stringify({ ...scenario, seed: undefined, replicates: undefined });
    digests.push(await digestOf(resolved));
    if (characters < MOST_CHARACTERS_KEPT) kept.push(scenario);
    characters += resolved.length;
    hasAges ||= !isStatic(scenario);

    const { management, estimators } = scenario;
    const series = management
      ? loopSeries(management.procedures, management.futures[0].years)
      : seriesOf(await estimatorsOf({ context: contextOf(scenario), estimators }));
    const key = JSON.stringify(series);
    const seriesList = listIndices.get(key) ?? seriesLists.push(series) - 1;
    listIndices.set(key, seriesList);
    scenarios.push({
      name: scenario.name,
      levels,
      seriesList,
      ...(management && { management: outlineOf(management) }),
    });
  }
  return { kept, scenarios, seriesLists, hasAges, inputsHash: await digestOf(digests.join()) };
}

async function sourcesOf(
  { contents }: RememberedFiles,
  name: string,
  settings: Settings,
  base: Settings,
  file?: StudyFile,
): Promise<Pick<Outline, 'settings' | 'inputs'>> {
  const yamlPaths = [...new Set([settings, base].map((source) => source.placeOf([]).file))];
  const tables = new Map([...contents].filter(([path]) => !yamlPaths.includes(path)));
  const { set, cases, factors, management } = file ?? {};
  const written = {
    ...(base.value as object),
    name,
    seed: undefined,
    replicates: undefined,
    set,
    cases,
    factors,
    management,
  };
  return {
    settings: yamlPaths.flatMap((path) => {
      const bytes = contents.get(path);
      return bytes ? [{ file: fileNameOf(path), text: decodeText(bytes) }] : [];
    }),
    inputs: await inputsOf(written, tables),
  };
}
