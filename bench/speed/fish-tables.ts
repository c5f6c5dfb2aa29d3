// The commands that take one row a fish, on the longest table that they accept and on a quarter of it.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '../../src/node/disk.js';
import { tabulate } from '../../src/statistics/vectors.js';
import type { Measurement } from './measurement.js';

const FISH = 2_000_000;
const BATCH = 50_000;
const HEADER = 'tag_id,release_date,vessel,taxon_code,sex,age,length_cm,weight_kg,latitude,longitude\n';
const COMMANDS = [
  ['assess', 'assessment.yaml'],
  ['prepare', 'growth', 'fish.csv'],
];
const ASSESSMENT = `data:
  catch: [${tabulate(15, (year) => `{ year: ${2005 + year}, catch_t: 3000 }`).join(', ')}]
  releases: fish.csv
  recaptures: [{ release_year: 2005, recapture_year: 2006, tags: 40 }]
estimators: [{ method: chapman, natural_mortality: 0.13 }]
`;
const REPORT_USAGE = `process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));`;

function fishLine(fish: number): string {
  const [share, other] = [(fish * 0.618034) % 1, (fish * 0.414214) % 1];
  const age = 3 + Math.floor(30 * other ** 2);
  const length = 160 * (1 - Math.exp(-0.09 * age)) * (0.85 + 0.3 * share);
  const day = `${2005 + (fish % 15)}-0${1 + (fish % 9)}-${10 + (fish % 17)}`;
  const body = [fish % 2 ? 'M' : 'F', age, length.toFixed(1), (1e-5 * length ** 3 * (0.9 + 0.2 * other)).toFixed(2)];
  const where = [(-70 - 5 * share).toFixed(3), (170 + 9 * other).toFixed(3)];
  return `${[`T${1e6 + fish}`, day, `Vessel ${fish % 11}`, 'TOA', body, where].flat().join()}\n`;
}

function usageOf(folder: string, args: readonly string[]): { seconds: number; peakMb: number } {
  const node = ['--require', join(folder, 'usage.cjs'), packageFile('dist/isobath.js')];
  const { status, stderr } = spawnSync(process.execPath, [...node, ...args], { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const usage = JSON.parse(stderr.slice(stderr.lastIndexOf('{'))) as NodeJS.ResourceUsage;
  return { seconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, peakMb: usage.maxRSS / 1024 };
}

export function measureFishTables(): Measurement[] {
  const folder = mkdtempSync(join(tmpdir(), 'isobath-fish-'));
  const table = join(folder, 'fish.csv');
  const runWith = (from: number, to: number): ReturnType<typeof usageOf>[] => {
    for (let first = from; first < to; first += BATCH)
      appendFileSync(table, tabulate(BATCH, (at) => fishLine(first + at)).join(''));
    return COMMANDS.map((args) => usageOf(folder, args));
  };
  try {
    writeFileSync(join(folder, 'assessment.yaml'), ASSESSMENT);
    writeFileSync(join(folder, 'usage.cjs'), REPORT_USAGE);
    writeFileSync(table, HEADER);
    const [quarter, whole] = [runWith(0, FISH / 4), runWith(FISH / 4, FISH)];
    const note = `${Math.round(statSync(table).size / 1e6)} MB`;
    return whole.flatMap(({ seconds, peakMb }, at) => {
      const name = `${COMMANDS[at].slice(0, -1).join(' ')} on two million fish`;
      return [
        { name, value: seconds, unit: 's of CPU', atMost: 15, note },
        { name: `${name}: peak memory`, value: peakMb, unit: 'MB', atMost: 1000 },
        { name: `${name}, over a quarter of them`, value: seconds / quarter[at].seconds, unit: 'times', atMost: 5 },
      ];
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
