import { createHash } from 'node:crypto';
import { appendFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { describeProblem } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { disk, packageFile } from '../../node/disk.js';
import { BACKEND_CHOICES, type EngineRequest, startEngine } from '../../node/engine.js';
import { makeFolder, refuseToOverwrite, writeNewFiles } from '../../node/output-folder.js';
import { VERSION } from '../../node/version.js';
import { fixed, percent } from '../../report/numbers.js';
import { REPLICATES_HEADER, replicateLines, summaryCsv } from '../../report/study-csv.js';
import { studyTable } from '../../report/study-table.js';
import { printable } from '../../report/text-table.js';
import { loadScenario } from '../../scenario/load.js';
import { jobOf } from '../../study/job.js';
import { runReplicates } from '../../study/run.js';
import { Scoreboard } from '../../study/score.js';
import { examples, wholeNumber } from '../arguments.js';
import { printJson, warn } from '../output.js';
import { showProgress } from '../progress.js';

interface Flags extends EngineRequest {
  readonly replicates?: number;
  readonly seed?: number;
  readonly out?: string;
  readonly json?: boolean;
}

export const command = new Command('bench')
  .description('Simulate a scenario many times, assess each replicate, and report the bias')
  .argument('[file]', 'a scenario (default: the bundled South Georgia study)')
  .option('--replicates <n>', "in place of the file's", wholeNumber(1, LIMITS.replicates))
  .option('--seed <n>', "in place of the file's", wholeNumber(0, 2 ** 32 - 1))
  .addOption(new Option('--backend <name>', 'where to simulate').choices(BACKEND_CHOICES).default('auto'))
  .option('--threads <n>', 'default: one for each core', wholeNumber(1, 1024))
  .option('--out <folder>', 'write every result there')
  .option('--json', 'print the manifest and the whole summary as JSON')
  .addHelpText('after', examples('isobath bench my-fishery.yaml --replicates 500 --out results'))
  .action(bench);

async function bench(file: string | undefined, flags: Flags): Promise<void> {
  const { out } = flags;
  if (out !== undefined) refuseToOverwrite(out, ['replicates.csv', 'summary.csv', 'manifest.json']);
  const loaded = await loadScenario(disk, file ?? packageFile('scenarios/south-georgia.yaml'));
  loaded.warnings.map(describeProblem).forEach(warn);
  const { replicates = loaded.scenario.replicates, seed = loaded.scenario.seed } = flags;
  const scenario = { ...loaded.scenario, replicates, seed };
  const job = jobOf(scenario);

  const partial = out === undefined ? undefined : join(out, 'replicates.csv.partial');
  if (out !== undefined) makeFolder(out);
  if (partial) writeFileSync(partial, REPLICATES_HEADER);
  const { executor, backend, threads } = await startEngine(flags, job, replicates);
  const scoreboard = new Scoreboard();
  const progress = showProgress(replicates, 'replicates');
  try {
    for await (const batch of runReplicates(executor, job, 1, replicates)) {
      scoreboard.add(batch);
      if (partial) appendFileSync(partial, replicateLines(scenario.name, batch));
      progress.advance(batch.count);
    }
  } finally {
    progress.stop();
    await executor.close();
  }

  const summary = scoreboard.scores.map((score) => score.summary(scenario.name));
  const inputs = JSON.stringify({ ...scenario, replicates: undefined, seed: undefined });
  const inputs_hash = createHash('sha256').update(inputs).digest('hex');
  const manifest = { format_version: 1, version: VERSION, seed, replicates, backend, threads, inputs_hash };
  if (out !== undefined && partial) {
    renameSync(partial, join(out, 'replicates.csv'));
    writeNewFiles(out, {
      'summary.csv': summaryCsv(summary),
      'manifest.json': `${JSON.stringify(manifest, null, 2)}\n`,
    });
  }
  const { shortfall } = scoreboard;
  if (shortfall.replicates > 0) {
    const share = percent(shortfall.shares / shortfall.replicates);
    warn(`in ${shortfall.replicates} replicate(s), on average ${share} of the catch could not be taken`);
  }
  if (flags.json) return printJson({ manifest, summary });
  console.log(
    `${printable(scenario.name)}: ${fixed(replicates)} replicates, seed ${seed}, ${backend} on ${threads} thread(s)\n`,
  );
  console.log(studyTable(summary));
}
