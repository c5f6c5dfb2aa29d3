import { InputError } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { type Settings, readSettings, refuse } from '../input/settings.js';
import { isExternal } from '../methods/choices.js';
import { NOT_IN_PAGE } from '../methods/external/program.js';
import type { ScenarioFile } from '../scenario/schema.js';
import { isStudy } from '../study/set-up/load.js';
import { type AssessedScenario, type LoadedAssessedScenario, assessedScenarioFrom } from '../study/set-up/scenario.js';

/** A scenario before any edit. */
export interface Base {
  readonly settings: Settings;
  readonly file: ScenarioFile;
  readonly scenario: AssessedScenario;
}

/** As `loadScenario`, but it tells a study from a scenario. */
export async function loadForPage(files: Files, path: string): Promise<LoadedAssessedScenario & Base> {
  const settings = await readSettings(files, path);
  if (isStudy(settings)) {
    throw new InputError({
      file: path,
      message: 'this is a study, and the page shows one scenario',
      remedy: 'Open the scenario that it names, or run it with isobath bench',
    });
  }
  const loaded = await assessedScenarioFrom(files, settings);
  const outside = loaded.scenario.estimators.findIndex(isExternal);
  if (outside >= 0) refuse(settings, ['estimators', outside, 'command'], ...NOT_IN_PAGE);
  return { ...loaded, settings };
}
