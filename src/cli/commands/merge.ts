import { Command } from 'commander';
import { mergeShards } from '../../node/study/merge.js';
import { examples, folderName } from '../arguments.js';
import { printResults, watching } from '../study-terminal.js';

export const command = new Command('merge')
  .description('Join the shards of a study into the results of a single run, or score what a stopped one saved')
  .argument('<folders...>', 'those that bench, mse or slurm wrote, in any order')
  .option('--partial', 'score whatever was saved, and say what is missing')
  .option('--out <folder>', 'write every result there', folderName)
  .option('--json', 'print the manifest and the whole summary as JSON')
  .addHelpText(
    'after',
    examples('isobath merge part-1 part-2 part-3 part-4 --out results', 'isobath merge stopped --partial --out scored'),
  )
  .action(async (folders: string[], flags: { out?: string; json?: boolean; partial?: boolean }) => {
    await printResults(await watching((watcher) => mergeShards(folders, flags.out, watcher, flags)), flags);
  });
