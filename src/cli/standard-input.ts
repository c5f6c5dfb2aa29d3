// The file "-" is standard input. Its paths start from the working folder, and a study may hold its scenario whole.
import { buffer } from 'node:stream/consumers';
import type { Files } from '../input/files.js';
import { disk } from '../node/disk.js';
import { bundledIfAbsent } from './input-file.js';

export const STANDARD_INPUT = '-';

let given: Files | undefined;

export const diskAndStandardInput: Files = {
  ...disk,
  async read(path) {
    if (path === STANDARD_INPUT) given ??= await withStandardInput();
    return (given ?? disk).read(path);
  },
};

async function withStandardInput(): Promise<Files> {
  const [{ readSettings }, { withSettings }] = await Promise.all([
    import('../input/settings.js'),
    import('../node/given-settings.js'),
  ]);
  const bytes = await buffer(process.stdin);
  const asTyped: Files = { ...disk, read: async (path) => (path === STANDARD_INPUT ? bytes : disk.read(path)) };
  const { value } = await readSettings(asTyped, STANDARD_INPUT);
  const written: unknown = Object(value).scenario;
  const scenario = typeof written === 'string' ? bundledIfAbsent(written) : written;
  const isAsTyped = scenario === written && typeof written !== 'object';
  return isAsTyped ? asTyped : withSettings(disk, { ...(value as object), scenario }, STANDARD_INPUT);
}
