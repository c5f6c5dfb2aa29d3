import { Command } from 'commander';
import { disk } from '../../node/disk.js';
import { printable } from '../../report/text-table.js';
import { examples } from '../arguments.js';
import { warn } from '../output.js';

export const command = new Command('check')
  .description('Validate a file and its tables, and say what it will do')
  .argument('<file>', 'a scenario, study, design or assessment, or a Casal2 .csl2')
  .addHelpText('after', examples('isobath check my-fishery/scenario.yaml'))
  .action(check);

async function check(file: string): Promise<void> {
  const { checkFile } = await import('../../report/check/check.js');
  const { kind, name, summary, warnings } = await checkFile(disk, file);
  warnings.map(printable).forEach(warn);
  console.log(`${printable(name)}: a valid ${kind}\n\n${summary}`);
}
