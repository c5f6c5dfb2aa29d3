import { InputError } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { type Settings, readSettings, validate } from '../input/settings.js';
import { type LoadedScenario, scenarioFrom } from '../scenario/load.js';
import type { Scenario } from '../scenario/scenario.js';
import { type ScenarioFile, scenarioSchema } from '../scenario/schema.js';
import { isStudy } from '../study/set-up/load.js';

/** A scenario before any edit. */
export interface Base {
  readonly settings: Settings;
  readonly file: ScenarioFile;
  readonly scenario: Scenario;
}

/** As `loadScenario`, but it tells a study from a scenario. */
export async function loadForPage(files: Files, path: string): Promise<LoadedScenario & Base> {
  const settings = await readSettings(files, path);
  if (isStudy(settings)) {
    throw new InputError({
      file: path,
      message: 'this is a study, and the page shows one scenario',
      remedy: 'Open the scenario that it names, or run it with isobath bench',
    });
  }
  return { ...(await scenarioFrom(files, settings)), settings, file: validate(settings, scenarioSchema) };
}
