import type { Problem } from '../input/errors.js';
import { yearsIn } from '../input/fields.js';
import type { Files } from '../input/files.js';
import { type Settings, readSettings, validate } from '../input/settings.js';
import { TableReader } from '../input/table.js';
import { readArea } from './boxes.js';
import { readClosures } from './closures.js';
import { readFisheries, readSelectivityByYear } from './fisheries.js';
import { readMovement } from './movement.js';
import { readPopulation } from './population.js';
import type { Reading } from './reading.js';
import { readSampling } from './sampling.js';
import type { Scenario } from './scenario.js';
import { type ScenarioFile, scenarioSchema } from './schema.js';
import { refuseOversize } from './size.js';
import { readTagging } from './tagging.js';
import { withUnfishedStock } from './unfished.js';

export interface LoadedScenario {
  readonly scenario: Scenario;
  /** Things that are allowed but may be mistakes. */
  readonly warnings: readonly Problem[];
}

export async function loadScenario(files: Files, path: string): Promise<LoadedScenario> {
  return scenarioFrom(files, await readSettings(files, path));
}

/** Checks the settings, reads the tables that they name, and works out their rules. */
export async function scenarioFrom(
  given: Files,
  settings: Settings,
  file: ScenarioFile = validate(settings, scenarioSchema),
): Promise<LoadedScenario> {
  const warnings: Problem[] = [];
  const files = TableReader.of(given, settings, file, warnings);
  const area = await readArea(files, settings, file, warnings);
  const { network } = area;
  const { catchability, natural_mortality } = file.population;
  let reading: Reading = { files, settings, years: yearsIn(file.years), boxes: area.boxes, warnings };
  const population = readPopulation(reading, file, area);
  const ages = population.model === 'static' ? undefined : population;
  const movement = await readMovement(reading, file.movement, area, ages);
  const [{ cpue, meanWeightTonnes }] = area.boxes;
  if (ages && (Number.isNaN(cpue * meanWeightTonnes) || ages.settlesBy)) {
    const path = Array.isArray(file.fishing) ? ['fishing', 0] : ['fishing'];
    const [selectivity] = await readSelectivityByYear(
      { ...reading, warnings: [] },
      path,
      [file.fishing].flat()[0],
      ages,
    );
    const boxes = withUnfishedStock(
      { boxes: area.boxes, network, movement, catchability },
      ages,
      natural_mortality,
      selectivity,
    );
    reading = { ...reading, boxes };
  }
  const closures = await readClosures(reading, file, area);
  const fisheries = await readFisheries(reading, file, population, closures);
  const scenario: Scenario = {
    name: file.name ?? settings.placeOf([]).file.replace(/^.*[\\/]|\.[^.]*$/g, ''),
    seed: file.seed,
    replicates: file.replicates,
    years: reading.years,
    boxes: reading.boxes,
    network,
    catchability,
    population,
    movement,
    fisheries,
    closures,
    tagging: await readTagging(reading, file, fisheries, closures),
    sampling: readSampling(reading, file, population),
    recapture: file.recapture,
    redraw: file.redraw,
  };
  files.finish();
  refuseOversize(settings, scenario);
  return { scenario, warnings };
}
