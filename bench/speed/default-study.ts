// The default study as a user runs it, where its time goes, and how soon a small study answers.
import { disk, packageFile } from '../../src/node/disk.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { batchRunner } from '../../src/study/run/executor.js';
import { jobOf } from '../../src/study/run/job.js';
import { Scoreboard } from '../../src/study/score/measures.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { timeCommand } from './command.js';
import { NO_COMPILER, secondsPerUnit } from './literal.js';
import type { Measurement } from './measurement.js';

const REPLICATES = 200;

export async function measure(): Promise<Measurement[]> {
  const [before, study, after] = [secondsPerUnit(), timeCommand(['bench', '--threads', 2], 3), secondsPerUnit()];
  const unit = (before + after) / 2;
  const small = timeCommand(['bench', packageFile('scenarios/south-georgia-static.yaml'), '--replicates', 100], 5);

  const { scenario } = await loadAssessedScenario(disk, packageFile('scenarios/south-georgia.yaml'));
  const run = await batchRunner(jobOf(scenario), wasm);
  run(1, REPLICATES);
  const batch = run(REPLICATES + 1, REPLICATES);
  const start = performance.now();
  const scoreboard = new Scoreboard();
  scoreboard.add(batch);
  for (const score of scoreboard.scores) score.summary(scenario.name);
  const scoring = (performance.now() - start) / 1000;
  const each = (name: string, seconds: number): Measurement => ({
    name,
    value: (1000 * seconds) / REPLICATES,
    unit: 'ms a replicate',
  });

  return [
    { name: '1,000 replicates on two threads, launch to exit', value: study.seconds, unit: 's' },
    {
      name: '  in replicates of the C baseline',
      value: study.seconds / unit,
      unit: 'units',
      ...(unit > 0 ? { atMost: 550 } : { note: NO_COMPILER }),
    },
    { name: '  its processor time, over two', value: study.processorSeconds / 2 / unit, unit: 'units' },
    { name: 'peak memory', value: study.megabytes, unit: 'MB', atMost: 1000 },
    each('simulating', batch.seconds.simulating),
    each('drawing samples and estimating', batch.seconds.estimating),
    each('scoring', scoring),
    { name: '100 static replicates, launch to exit', value: small.seconds, unit: 's', atMost: 0.5 },
  ];
}
