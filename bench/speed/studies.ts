// What a grid, saving and a million replicates cost. Each run is the real command, in a process of its own.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { packageFile } from '../../src/node/disk.js';
import { tabulate } from '../../src/statistics/vectors.js';
import { type Run, timeCommand } from './command.js';
import type { Measurement } from './measurement.js';

const STATIC = packageFile('scenarios/south-georgia-static.yaml');
const DEFAULT = packageFile('scenarios/south-georgia.yaml');
/** Few tags, so that scoring is most of the work and a million replicates take little time. */
const LIGHT = { 'tagging.releases.total': 100 };

class Workshop {
  readonly folder = mkdtempSync(join(tmpdir(), 'isobath-speed-'));

  bench(study: object, ...flags: string[]): Run {
    const file = join(this.folder, 'study.yaml');
    writeFileSync(file, stringify(study));
    return timeCommand(['bench', file, '--backend', 'wasm', ...flags]);
  }
}

/** Ten rates of movement, each with its own matrix, by `size` / 10 of tag loss. The rates average those of the base. */
function grid(size: number): object {
  return {
    'movement.distance_multiplier': tabulate(10, (step) => (11 + 2 * step) / 20),
    'tagging.tag_loss': tabulate(size / 10, (step) => (0.128 * (step + 0.5)) / size),
  };
}

function ratio(name: string, over: Run, under: Run, atMost: number): Measurement {
  const note = `${over.seconds.toFixed(1)} s over ${under.seconds.toFixed(1)} s`;
  return { name, value: over.seconds / under.seconds, unit: 'times', atMost, note };
}

function gridCost(workshop: Workshop, name: string, scenario: string, replicates: number): Measurement {
  const set = { 'tagging.tag_loss': 0.0064 };
  const asOne = workshop.bench({ scenario, set, replicates: 100 * replicates });
  const asGrid = workshop.bench({ scenario, replicates, factors: grid(100) });
  return ratio(`100 ${name} scenarios of ${replicates} replicates, over one of as many in all`, asGrid, asOne, 1.2);
}

function savingCost(workshop: Workshop): Measurement {
  const unsaved = workshop.bench({ scenario: DEFAULT });
  const saved = workshop.bench({ scenario: DEFAULT }, '--out', join(workshop.folder, 'results'));
  return ratio('The default study with --out and its report, over without', saved, unsaved, 1.1);
}

function memory(workshop: Workshop): Measurement[] {
  const light = (replicates: number, factors = {}): Run =>
    workshop.bench({ scenario: STATIC, set: LIGHT, replicates, factors }, '--threads', '2');
  const grids = [100, 400, 1600].map((size) => light(100, grid(size)).megabytes);
  const [tenth, million] = [light(100_000), light(1_000_000)];
  return [
    {
      name: 'Peak memory of 1,600 scenarios, over that of 100',
      value: grids[2] / grids[0],
      unit: 'times',
      atMost: 1.2,
      note: `${grids.map(Math.round).join(', ')} MB for 100, 400 and 1,600`,
    },
    { name: 'Peak memory of 1,000,000 static replicates', value: million.megabytes, unit: 'MB', atMost: 500 },
    ratio('Their time, over that of 100,000', million, tenth, 11),
  ];
}

export async function measure(): Promise<Measurement[]> {
  const workshop = new Workshop();
  try {
    return [
      gridCost(workshop, 'static', STATIC, 1000),
      gridCost(workshop, 'default', DEFAULT, 50),
      savingCost(workshop),
      ...memory(workshop),
    ];
  } finally {
    rmSync(workshop.folder, { recursive: true, force: true });
  }
}
