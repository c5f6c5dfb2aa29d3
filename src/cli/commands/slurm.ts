import { join } from 'node:path';
import { Command } from 'commander';
import { InputError } from '../../input/errors.js';
import { rangesOf } from '../../node/slurm/jobs.js';
import { type LaunchRequest, launch } from '../../node/slurm/launch.js';
import type { Overrides } from '../../study/set-up/load.js';
import { examples, folderName, matching, wholeNumber } from '../arguments.js';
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
import { STANDARD_INPUT } from '../standard-input.js';
import { type TableFlags, columnOption, openStudyWith, taxonOption } from '../table-flags.js';

const slurmName = matching(/^\w[\w.,+@-]*$/, 'Give a name of letters, digits and _ . , + @ - only.');

export const command = new Command('slurm')
  .description('Run a study as a Slurm job array and a merge. Run it again to resubmit only what is unfinished')
  .argument('<file>', 'a scenario or a study')
  .requiredOption('--out <folder>', 'for the results, on a disk that the nodes share', folderName)
  .option('--shards <n>', 'tasks in the array (default: as before, or 10)', wholeNumber(1, MOST_SHARDS))
  .addOption(threadsOption('cores for each task (default: 1)'))
  .option('--partition <name>', 'as for sbatch', slurmName)
  .option('--account <name>', 'as for sbatch', slurmName)
  .option('--time <limit>', 'for each task', matching(/^(\d+-)?\d+(:\d+){0,2}$/, 'Write minutes, or H:MM:SS, or D-H.'))
  .option('--mem, --memory <size>', 'for each task', matching(/^\d+([KMGT]B?)?$/i, 'Write a size such as 800M or 2G.'))
  .option(
    '--gres <list>',
    'for each task (default: gpu:1 with --backend webgpu)',
    matching(/^\w[\w.,:+-]*$/, 'Write a list such as gpu:a100:1.'),
  )
  .addOption(replicatesOption())
  .addOption(seedOption())
  .addOption(targetOption())
  .addOption(backendOption())
  .addOption(columnOption())
  .addOption(taxonOption())
  .addOption(addEstimatorsOption())
  .addOption(allowExternalOption())
  .option('--dry-run', 'write the job scripts, and submit nothing')
  .addHelpText('after', examples('isobath slurm my-study.yaml --out results --shards 40 --time 2:00:00 --memory 1G'))
  .action(slurm);

async function slurm(file: string, flags: LaunchRequest & Overrides & TableFlags): Promise<void> {
  const { replicates, seed, targetMcse } = flags;
  if (file === STANDARD_INPUT)
    throw new InputError({ message: 'The nodes cannot read standard input', remedy: 'Give a file' });
  const { outline } = await openStudyWith(flags, file, { replicates, seed, targetMcse });
  const launched = await launch(outline, flags, console.error);
  if (!launched) return console.log(`The study in ${flags.out} is finished: there is nothing to submit.`);
  const { shards, unfinished, folder, jobs } = launched;
  jobs.forEach(({ file, id }, index) => {
    const what =
      index === jobs.length - 1
        ? 'the merge'
        : `shard${unfinished.length > 1 ? 's' : ''} ${rangesOf(unfinished)} of ${shards}`;
    console.log(id === undefined ? `Wrote ${join(folder, file)}: ${what}` : `Submitted job ${id}: ${what}`);
  });
  if (!flags.dryRun) console.log(`Logs go to ${folder}. If a task fails, the same command resubmits it.`);
}
