// The flags of every command that reads a table.
import { InvalidArgumentError, Option } from 'commander';
import { describeProblem } from '../input/errors.js';
import type { Files } from '../input/files.js';
import type { Overrides, Study } from '../study/set-up/load.js';
import { tableArguments } from '../study/set-up/outline.js';
import { warn } from './output.js';
import { diskAndStandardInput } from './standard-input.js';

export interface TableFlags {
  readonly column?: ReadonlyMap<string, readonly string[]>;
  readonly taxon?: string;
  /** Absent in a command that runs no outside estimator. */
  readonly allowExternal?: boolean;
  readonly addEstimators?: string;
}

export const columnOption = (): Option =>
  new Option(
    '--column <name=heading>',
    'read one of our columns from a heading of yours, or pass over one with ignore=HEADING; may be repeated',
  ).argParser(addHeading);

export const taxonOption = (): Option => new Option('--taxon <code>', 'use only the rows of this taxon');

function addHeading(text: string, earlier: TableFlags['column'] = new Map()): TableFlags['column'] {
  const [, name, heading] = /^\s*([^=]+?)\s*=(.+)$/.exec(text) ?? [];
  if (heading === undefined) throw new InvalidArgumentError('Write it as hooks=HOOKS_SET.');
  return new Map(earlier).set(name, [heading, ...(earlier.get(name) ?? [])]);
}

/** Runs `load` on files that follow the flags, and then refuses any flag that applied to nothing. */
export async function withTables<Loaded>(
  { column = new Map(), taxon, allowExternal }: TableFlags,
  load: (files: Files) => Promise<Loaded>,
): Promise<Loaded> {
  const { withTableOptions } = await import('../node/library-options.js');
  // The R package names the file in which it wrote the user's own functions, which allows no other's commands.
  const allowed = allowExternal === false ? process.env.ISOBATH_ALLOW_EXTERNAL_IN || false : allowExternal;
  return withTableOptions(
    { columns: Object.fromEntries(column), taxon, allow_external: allowed },
    load,
    ([key]) => ({ field: key === 'taxon' ? '--taxon' : '--column' }),
    diskAndStandardInput,
  );
}

/** A study whose tables follow the flags, with its warnings printed. */
export async function openStudyWith(flags: TableFlags, file: string, overrides: Overrides): Promise<Study> {
  const { loadStudy } = await import('../study/set-up/load.js');
  const { addEstimators, allowExternal } = flags;
  const study = await withTables(flags, (files) => loadStudy(files, file, { ...overrides, addEstimators }));
  study.warnings.map(describeProblem).forEach(warn);
  const words = [
    ...tableArguments(flags),
    ...(addEstimators === undefined ? [] : ['--add-estimators', addEstimators]),
    ...(allowExternal ? ['--allow-external'] : []),
  ];
  return { ...study, outline: { ...study.outline, tableArguments: words } };
}
