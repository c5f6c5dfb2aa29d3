// What the library's functions do with their options.
import type { Files } from '../input/files.js';
import type { Settings } from '../input/settings.js';
import { TableChoices, type TableOptions, TableReader } from '../input/table.js';
import { disk } from './disk.js';

/** So that a message names the option at fault. */
export function optionSettings(value: unknown): Settings {
  return { value, placeOf: (path) => ({ file: 'options', field: path.join('.') }) };
}

/** Runs `load` on files whose tables follow the options, and then refuses any option that applied to nothing. */
export async function withTableOptions<Loaded>(
  options: TableOptions,
  load: (files: Files) => Promise<Loaded>,
  placeOf: ConstructorParameters<typeof TableChoices>[1] = optionSettings(options).placeOf,
): Promise<Loaded> {
  const flags = new TableChoices(options, placeOf);
  const loaded = await load(new TableReader(disk, { flags }));
  flags.refuseIdle();
  return loaded;
}
