import { Command } from 'commander';
import { type StudyRequest, conductLoop } from '../../node/study/conduct.js';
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
  threadsOption,
} from '../flags.js';
import { printResults, watching } from '../study-terminal.js';
import { type TableFlags, columnOption, openStudyWith, taxonOption } from '../table-flags.js';

type Flags = StudyRequest & Overrides & TableFlags & { readonly json?: boolean };

export const command = new Command('mse')
  .description('Let assessments set the catch year after year, and report what becomes of the stock and the fishery')
  .argument('<file>', 'a study that has management')
  .addOption(replicatesOption())
  .addOption(seedOption())
  .addOption(backendOption())
  .addOption(threadsOption())
  .addOption(columnOption())
  .addOption(taxonOption())
  .addOption(addEstimatorsOption())
  .addOption(allowExternalOption())
  .addOption(shardOption())
  .option('--out <folder>', 'save there as the study runs; the same command resumes it', folderName)
  .option('--json', 'print the manifest, the measures and the yearly results as JSON')
  .addHelpText(
    'after',
    examples(
      'isobath mse scenarios/south-georgia-management.yaml --out results',
      'isobath mse my-study.yaml --shard 2/4 --out part-2',
    ),
  )
  .action(mse);

async function mse(file: string, flags: Flags): Promise<void> {
  const study = await openStudyWith(flags, file, flags);
  refuseEmptyShards(study.outline);
  const { results, reason } = await watching((watcher) => conductLoop(study, flags, watcher));
  await printResults(results, flags, reason);
}
