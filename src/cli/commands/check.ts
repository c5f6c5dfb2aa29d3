import { Command } from 'commander';
import { printable } from '../../report/shared/text-table.js';
import { examples } from '../arguments.js';
import { warn } from '../output.js';
import { type TableFlags, columnOption, taxonOption, withTables } from '../table-flags.js';

export const command = new Command('check')
  .description('Validate a file and its tables, and say what it will do')
  .argument('<file>', 'a scenario, study, design or assessment, or a Casal2 .csl2')
  .addOption(columnOption())
  .addOption(taxonOption())
  .addHelpText('after', examples('isobath check my-fishery/scenario.yaml'))
  .action(check);

async function check(file: string, flags: TableFlags): Promise<void> {
  const { checkFile } = await import('../../report/check/check.js');
  const { kind, name, summary, warnings } = await withTables(flags, (files) => checkFile(files, file));
  warnings.map(printable).forEach(warn);
  console.log(`${printable(name)}: a valid ${kind}\n\n${summary}`);
}
