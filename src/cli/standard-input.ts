// The file "-" is standard input. Its paths start from the working folder, and a study may hold its scenario whole.
import { buffer } from 'node:stream/consumers';
import type { Files } from '../input/files.js';
import { disk } from '../node/disk.js';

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
  return typeof Object(value).scenario === 'object' ? withSettings(disk, value, STANDARD_INPUT) : asTyped;
}
