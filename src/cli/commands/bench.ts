import { Command, InvalidArgumentError } from 'commander';
import { InputError } from '../../input/errors.js';
import { packageFile } from '../../node/disk.js';
import { type StudyRequest, conductStudy } from '../../node/study/conduct.js';
import type { Overrides } from '../../study/set-up/load.js';
import type { Shard } from '../../study/set-up/outline.js';
import { examples, folderName } from '../arguments.js';
import {
  MOST_SHARDS,
  addEstimatorsOption,
  allowExternalOption,
  backendOption,
  replicatesOption,
  seedOption,
  targetOption,
  threadsOption,
} from '../flags.js';
import { printStudy, watching } from '../study-terminal.js';
import { type TableFlags, columnOption, openStudyWith, taxonOption } from '../table-flags.js';

type Flags = StudyRequest & Overrides & TableFlags & { readonly json?: boolean };

export const command = new Command('bench')
  .description('Simulate a scenario or a study many times, assess each replicate, and report the bias')
  .argument('[file]', 'a scenario or a study (default: the bundled South Georgia scenario)')
  .addOption(replicatesOption())
  .addOption(seedOption())
  .addOption(targetOption())
  .addOption(backendOption())
  .addOption(threadsOption())
  .addOption(columnOption())
  .addOption(taxonOption())
  .addOption(addEstimatorsOption())
  .addOption(allowExternalOption())
  .option('--shard <i/n>', 'run only slice i of n, from 1, for merge to join', shardOf)
  .option('--out <folder>', 'save there as the study runs; the same command resumes it', folderName)
  .option('--json', 'print the manifest and the whole summary as JSON')
  .addHelpText(
    'after',
    examples(
      'isobath bench my-fishery.yaml --replicates 500 --out results',
      'isobath bench my-study.yaml --shard 2/4 --out part-2',
    ),
  )
  .action(bench);

async function bench(file: string | undefined, flags: Flags): Promise<void> {
  const study = await openStudyWith(flags, file ?? packageFile('scenarios/south-georgia.yaml'), flags);
  const { replicates, shard } = study.outline;
  if (shard && shard.count > replicates) {
    const message = `${replicates} replicates cannot fill ${shard.count} shards`;
    throw new InputError({ field: '--shard', message, remedy: 'Use fewer shards' });
  }
  const { results, reason } = await watching((watcher) => conductStudy(study, flags, watcher));
  printStudy(results, flags, reason);
}

function shardOf(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InvalidArgumentError(`Write I/N, such as 2/4, with I from 1 to N and N at most ${MOST_SHARDS}.`);
}
