// A static replicate, simulated and assessed on one thread, against the same in C and with shifting effort.
import { disk, packageFile } from '../../src/node/disk.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { quantileOfSorted, tabulate } from '../../src/statistics/vectors.js';
import { batchRunner } from '../../src/study/run/executor.js';
import { jobOf } from '../../src/study/run/job.js';
import { type AssessedScenario, loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { NO_COMPILER, secondsPerUnit } from './literal.js';
import { type Measurement, secondsPerCall } from './measurement.js';

const BATCH = 200;
const ROUNDS = 5;

export async function measure(): Promise<Measurement[]> {
  const { scenario } = await loadAssessedScenario(disk, packageFile('scenarios/south-georgia-static.yaml'));
  const fisheries = scenario.fisheries.map((fishery) => ({
    ...fishery,
    effortShifts: { cv: 0.3, autocorrelation: 0 },
  }));
  const [steady, shifting] = await Promise.all([scenario, { ...scenario, fisheries }].map(timerOf));
  // The three take turns, since a shared machine's speed drifts.
  const rounds = tabulate(ROUNDS, () => ({ inC: secondsPerUnit(), steady: steady(), shifting: shifting() }));
  const median = (of: (round: (typeof rounds)[number]) => number): number =>
    quantileOfSorted(Float64Array.from(rounds, of).sort(), 0.5);
  const inC = median((round) => round.inC);
  return [
    { name: 'fish by fish in C', value: 1e6 * inC, unit: 'µs', note: Number.isNaN(inC) ? NO_COMPILER : undefined },
    { name: 'WASM', value: 1e6 * median((round) => round.steady), unit: 'µs' },
    {
      name: 'its speed over C',
      value: median((round) => round.inC / round.steady),
      unit: '×',
      ...(inC > 0 && { atLeast: 80 }),
    },
    {
      name: 'with effort_cv: 0.3, over without',
      value: median((round) => round.shifting / round.steady),
      unit: '× the time',
      atMost: 1.3,
    },
  ];
}

async function timerOf(scenario: AssessedScenario): Promise<() => number> {
  const run = await batchRunner(jobOf(scenario), wasm);
  let first = 1;
  return () => secondsPerCall(() => run((first += BATCH), BATCH), 0.3, 3) / BATCH;
}
