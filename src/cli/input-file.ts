// Two slips in naming a command's file.
import { existsSync } from 'node:fs';
import { InputError } from '../input/errors.js';
import { disk, packageFile } from '../node/disk.js';
import { pasteable } from './pasteable.js';

/** The commands that take each kind of file, the usual one first. */
const COMMANDS_FOR = {
  scenario: ['bench', 'design', 'simulate', 'calibrate', 'explore', 'slurm', 'mse'],
  study: ['bench', 'mse', 'simulate', 'slurm'],
  design: ['design'],
  assessment: ['assess'],
};

/** The manual's examples name bundled files as they lie in a checkout. Elsewhere, such a path means the package's own. */
export function bundledIfAbsent(file: string): string {
  const isBundled = /^(scenarios|bench|examples)[\\/]/.test(file) && !existsSync(file) && existsSync(packageFile(file));
  return isBundled ? packageFile(file) : file;
}

/** One message in place of many, if `error` comes of giving a command another command's file. */
export async function explainWrongKind(error: unknown, command: string, file: string): Promise<unknown> {
  if (!(error instanceof InputError) || !Object.values(COMMANDS_FOR).flat().includes(command)) return error;
  if (/\.csl2?$/i.test(file) && command !== 'assess' && existsSync(file)) {
    const remedy = `Make a scenario from its fit with: ${pasteable(['isobath', 'init', 'my-stock', '--from', file])}`;
    return new InputError({ file, message: `this is a Casal2 assessment, which ${command} does not take`, remedy });
  }
  const [{ readSettings }, { kindOf }] = await Promise.all([
    import('../input/settings.js'),
    import('../design/file-kind.js'),
  ]);
  const value = await readSettings(disk, file).then(
    ({ value }) => value,
    () => undefined,
  );
  const kind = kindOf(value);
  const isRecognised = kind !== 'scenario' || Object.hasOwn(Object(value), 'population');
  if (!isRecognised || COMMANDS_FOR[kind].includes(command)) return error;
  const message = `this is ${kind === 'assessment' ? 'an' : 'a'} ${kind} file, which ${command} does not take`;
  return new InputError({ file, message, remedy: `Give it to isobath ${COMMANDS_FOR[kind][0]}` });
}
