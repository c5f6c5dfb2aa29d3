import type { Problem } from '../input/errors.js';
import { yearsIn } from '../input/fields.js';
import type { Files } from '../input/files.js';
import { type Settings, readSettings, refuse, validate } from '../input/settings.js';
import { TableReader } from '../input/table.js';
import { createEstimators } from '../methods/choices.js';
import { readArea } from './boxes.js';
import { contextOf, recaptureYearsOf } from './context.js';
import { readFisheries } from './fisheries.js';
import { readMovement } from './movement.js';
import { readPopulation } from './population.js';
import type { Reading } from './reading.js';
import { readSampling } from './sampling.js';
import type { Scenario } from './scenario.js';
import { scenarioSchema } from './schema.js';
import { refuseOversize } from './size.js';
import { readTagging } from './tagging.js';

export interface LoadedScenario {
  readonly scenario: Scenario;
  /** Things that are allowed but may be mistakes. */
  readonly warnings: readonly Problem[];
}

export async function loadScenario(files: Files, path: string): Promise<LoadedScenario> {
  return scenarioFrom(files, await readSettings(files, path));
}

/** Checks the settings, reads the tables that they name, and works out their rules. */
export async function scenarioFrom(given: Files, settings: Settings): Promise<LoadedScenario> {
  const file = validate(settings, scenarioSchema);
  const warnings: Problem[] = [];
  const files = TableReader.of(given, settings, file, warnings);
  const area = await readArea(files, settings, file, warnings);
  const reading: Reading = { files, settings, years: yearsIn(file.years), boxes: area.boxes, warnings };
  const population = readPopulation(reading, file);
  const scenario: Scenario = {
    name: file.name ?? settings.placeOf([]).file.replace(/^.*[\\/]|\.[^.]*$/g, ''),
    seed: file.seed,
    replicates: file.replicates,
    years: reading.years,
    boxes: area.boxes,
    network: area.network,
    catchability: file.population.catchability,
    population,
    movement: await readMovement(reading, file.movement, area),
    fisheries: await readFisheries(reading, file, population),
    tagging: await readTagging(reading, file),
    sampling: readSampling(reading, file, population),
    recapture: file.recapture,
    redraw: file.redraw,
    estimators: file.estimators,
  };
  files.finish();
  refuseOversize(settings, scenario);
  checkEstimators(settings, scenario);
  return { scenario, warnings };
}

function checkEstimators(settings: Settings, scenario: Scenario): void {
  const recorded = scenario.tagging.rates.max_years_at_liberty;
  scenario.estimators.forEach(({ options }, index) => {
    if (Number(options.max_years_at_liberty) > recorded) {
      const message = `the scenario records recaptures for only ${recorded} years at liberty`;
      refuse(settings, ['estimators', index, 'max_years_at_liberty'], message, 'Raise tagging.max_years_at_liberty');
    }
  });
  const estimators = createEstimators(settings, scenario.estimators, contextOf(scenario));
  if (recaptureYearsOf(scenario).length === 0 && estimators.some(({ targets }) => targets.length === 0)) {
    const remedy = 'Release tags in a year before one that is fished';
    refuse(settings, ['tagging', 'releases'], 'no tag could ever be recaptured', remedy);
  }
}
