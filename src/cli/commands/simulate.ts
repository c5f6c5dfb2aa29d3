import { join } from 'node:path';
import { Command, Option } from 'commander';
import { InputError } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { suggest } from '../../input/nearest.js';
import type { Engine } from '../../node/engine.js';
import { writeNewFiles } from '../../node/output-folder.js';
import { replay } from '../../node/study/replay.js';
import { printable } from '../../report/shared/text-table.js';
import { ASSESSMENT_FILE, replicateFiles, truthRows } from '../../report/simulate/replicate-files.js';
import { planOf } from '../../simulate/plan.js';
import { type Job, jobOf } from '../../study/run/job.js';
import type { Outline } from '../../study/set-up/outline.js';
import { examples, folderName, rangeWhere } from '../arguments.js';
import { seedOption } from '../flags.js';
import { pasteable } from '../pasteable.js';
import { watching } from '../study-terminal.js';
import { type TableFlags, columnOption, openStudyWith, taxonOption } from '../table-flags.js';

const MOST_FOLDERS = 100_000;
const replicateRange = rangeWhere(
  (first, last) => first >= 1 && last <= LIMITS.replicates && last - first < MOST_FOLDERS,
  `Give a number from 1, or a range such as 1-100 of at most ${MOST_FOLDERS}.`,
);

interface Flags extends TableFlags {
  readonly replicate: readonly [first: number, last: number];
  readonly scenario?: string;
  readonly seed?: number;
  readonly backend: Engine['backend'];
  readonly out?: string;
  readonly json?: boolean;
}

export const command = new Command('simulate')
  .description("Write replicates' observations as files that assess and R read, each with its truth")
  .argument('<file>', 'a scenario or a study')
  .addOption(
    new Option('--replicate <n>', 'one, or a range such as 1-100').argParser(replicateRange).default([1, 1], '1'),
  )
  .option('--scenario <name>', "which of a study's scenarios, by name or by number")
  .addOption(seedOption())
  .addOption(new Option('--backend <name>', 'as bench used').choices(['wasm', 'webgpu', 'reference']).default('wasm'))
  .addOption(columnOption())
  .addOption(taxonOption())
  .option('--out <folder>', 'each replicate goes in a folder of its own there', folderName)
  .addOption(new Option('--json', 'print them as an outside estimator gets them, with their truth').conflicts('out'))
  .addHelpText('after', examples('isobath simulate my-fishery.yaml --replicate 17 --out simulated'))
  .action(simulate);

async function simulate(file: string, flags: Flags): Promise<void> {
  const {
    out,
    json,
    replicate: [first, last],
  } = flags;
  if (out === undefined && !json)
    throw new InputError({ field: '--out', message: 'this is missing', remedy: 'Name a folder, or use --json' });
  const study = await openStudyWith(flags, file, { seed: flags.seed, replicates: last });
  const scenario = scenarioIndex(study.outline, flags.scenario);
  const chosen = await study.scenario(scenario);
  const job = { ...jobOf(chosen), plan: planOf(chosen, true) };
  if (out === undefined) return printReplicates(job, flags);
  const { estimators } = study.settings(scenario).value as { estimators?: unknown };
  const folderOf = (replicate: number): string => join(out, `replicate-${replicate}`);

  await watching(({ progress }) =>
    replay(flags.backend, job, { first, last }, (replicate, simulated) => {
      writeNewFiles(folderOf(replicate), replicateFiles(job, estimators, replicate, simulated));
      if (last > first) progress?.(replicate - first + 1, last - first + 1);
    }),
  );
  console.log(`Wrote ${folderOf(first)}${last > first ? ` to ${folderOf(last)}` : ''}. To assess it:`);
  console.log(`  ${pasteable(['isobath', 'assess', join(folderOf(first), ASSESSMENT_FILE)])}`);
}

/** A line for each, so that the document is never held whole. */
async function printReplicates(job: Job, { backend, replicate: [first, last] }: Flags): Promise<void> {
  const { TABLES, requestOf, tableOf } = await import('../../node/external/requests.js');
  await watching(({ progress }) =>
    replay(backend, job, { first, last }, (replicate, { observations, truth }) => {
      const request = requestOf({ options: {}, tables: TABLES, context: job.context, observations });
      const text = JSON.stringify({
        replicate,
        ...request,
        truth: tableOf(['quantity', 'year', 'truth'], truthRows(truth)),
      });
      console.log(`${replicate === first ? '{"replicates":[' : ''}${text}${replicate === last ? ']}' : ','}`);
      if (last > first) progress?.(replicate - first + 1, last - first + 1);
    }),
  );
}

function scenarioIndex({ scenarios }: Outline, wanted?: string): number {
  if (wanted === undefined && scenarios.length === 1) return 0;
  const names = scenarios.map(({ name }) => name);
  const index = names.includes(wanted ?? '') ? names.indexOf(wanted ?? '') : Number(wanted) - 1;
  if (index in names) return index;
  const numbers = `a number from 1 to ${names.length}`;
  throw new InputError({
    field: '--scenario',
    message: wanted === undefined ? `this study has ${names.length} scenarios` : `no scenario is called "${wanted}"`,
    remedy: printable(
      wanted === undefined
        ? `Give ${numbers}, or a name such as "${names[0]}"`
        : `${suggest(wanted, names)}, or ${numbers}`,
    ),
  });
}
