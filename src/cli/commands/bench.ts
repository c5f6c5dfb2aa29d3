import { Command } from 'commander';
import { packageFile } from '../../node/disk.js';
import { withLeanHeap } from '../../node/heap.js';
import { type StudyRequest, conductStudy } from '../../node/study/conduct.js';
import type { Overrides } from '../../study/set-up/load.js';
import { examples, folderName } from '../arguments.js';
import {
  addEstimatorsOption,
  allowExternalOption,
  backendOption,
  refuseEmptyShards,
  replicatesOption,
  seedOption,
  shardOption,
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
  .addOption(shardOption())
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
  const study = await withLeanHeap(() =>
    openStudyWith(flags, file ?? packageFile('scenarios/south-georgia.yaml'), flags),
  );
  refuseEmptyShards(study.outline);
  const { results, reason } = await watching((watcher) => conductStudy(study, flags, watcher));
  printStudy(results, flags, reason);
}
