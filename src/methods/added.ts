// Estimators from a file of their own, after those of a scenario or an assessment.
import type { Files } from '../input/files.js';
import { type Settings, readSettings, refuse } from '../input/settings.js';

export async function readAdded(files: Files, path?: string): Promise<Settings | undefined> {
  const added = path === undefined ? undefined : await readSettings(files, path);
  if (added && !Array.isArray(added.value))
    refuse(
      added,
      [],
      'this is not a list of estimators',
      'Write them as under "estimators" in a scenario, without that key',
    );
  return added;
}

/** Each keeps the place where it was written. `usual` stands where `settings` lists none. */
export function withAdded(settings: Settings, added: Settings | undefined, usual: readonly string[] = []): Settings {
  const own: unknown = Object(settings.value).estimators ?? usual;
  if (!added || !Array.isArray(own)) return settings;
  return {
    ...settings,
    value: { ...(settings.value as object), estimators: own.concat(added.value) },
    placeOf(path) {
      const [key, index, ...rest] = path;
      const isAdded = key === 'estimators' && typeof index === 'number' && index >= own.length;
      return isAdded ? added.placeOf([index - own.length, ...rest]) : settings.placeOf(path);
    },
  };
}
