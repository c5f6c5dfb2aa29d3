// What the protocol for outside estimators costs, on the static example, with programs that do no work of their own.
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { disk } from '../../src/node/disk.js';
import { endPrograms } from '../../src/node/external/connect.js';
import { withSettings } from '../../src/node/given-settings.js';
import { withTableOptions } from '../../src/node/library-options.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { tabulate } from '../../src/statistics/vectors.js';
import { estimatorsOf, jobOf } from '../../src/study/run/job.js';
import { loadStudy } from '../../src/study/set-up/load.js';
import type { Measurement } from './measurement.js';

const LIBRARY = 'build/r-library';
const PYTHON = `
import json, sys
for line in sys.stdin:
    rows = [{"quantity": "vulnerable_biomass", "year": 2004, "estimate": 1}]
    print(json.dumps({"protocol": 1, "id": json.loads(line).get("id"), "estimates": rows}), flush=True)`;
const inR = (tables: string): string[] => [
  'Rscript',
  '-e',
  `rows <- data.frame(quantity = "vulnerable_biomass", year = 2004, estimate = 1); isobath::serve(function(data) rows, ${tables})`,
];

export async function measure(): Promise<Measurement[]> {
  mkdirSync(LIBRARY, { recursive: true });
  process.env.R_LIBS = [resolve(LIBRARY), process.env.R_LIBS].filter(Boolean).join(delimiter);
  const hasR = spawnSync('R', ['CMD', 'INSTALL', '-l', LIBRARY, 'r']).status === 0;
  const hasPython = spawnSync('python3', ['--version']).status === 0;
  const programs = {
    ...(hasPython && { 'Python, the usual tables': ['python3', '-c', PYTHON] }),
    ...(hasR && {
      'R, the usual tables': inR('NULL'),
      'R, the three of tags and catch': inR('c("catch", "releases", "recaptures")'),
    }),
  };
  const rows: Measurement[] = [];
  for (const [name, command] of Object.entries(programs))
    rows.push({
      name: `One replicate there and back: ${name}`,
      value: await milliseconds(command),
      unit: 'ms',
      atMost: 2,
    });
  return rows;
}

/** The median by the wall clock, since the work is in two processes. */
async function milliseconds(command: readonly string[]): Promise<number> {
  const settings = {
    scenario: 'scenarios/south-georgia-static.yaml',
    set: { estimators: [{ method: 'external', command }] },
  };
  const files = withSettings(disk, settings, 'study');
  const study = await withTableOptions({ allow_external: true }, (each) => loadStudy(each, 'study'), undefined, files);
  const job = jobOf(await study.scenario(0));
  const [[estimator], simulate] = [await estimatorsOf(job), simulatorOf(job.plan, wasm)];
  const times = tabulate(1001, (index) => {
    const { observations } = simulate(index + 1);
    const start = performance.now();
    const [{ status }] = estimator.estimate(observations);
    if (status !== 'ok') throw new Error(status);
    return performance.now() - start;
  });
  await endPrograms();
  return times.sort((a, b) => a - b)[times.length >> 1];
}
