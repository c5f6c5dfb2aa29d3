// Reading a long table of hauls, beside merely cutting the same text into cells; and commands on two million fish.
import type { Files } from '../../src/input/files.js';
import { date, integer, number, readTable, text } from '../../src/input/table.js';
import { tabulate } from '../../src/statistics/vectors.js';
import { measureFishTables } from './fish-tables.js';
import type { Measurement } from './measurement.js';

const HAULS = 500_000;
const COLUMNS = {
  year: integer(),
  box: text(),
  day: date(),
  vessel: text(),
  latitude: number(),
  longitude: number(),
  hooks: integer(),
  catch_kg: number(),
  depth_m: number(),
  haul: integer(),
};

function haulLine(haul: number): string {
  const share = (haul * 0.618034) % 1;
  const year = 2000 + (haul % 20);
  const where = [(-54 - share).toFixed(3), (-36 - share).toFixed(5)];
  const what = [Math.round(9000 * share), (3000 * share).toFixed(1), Math.round(2000 * share)];
  return [year, haul % 77, `${year}-0${1 + (haul % 9)}-15`, `"Vessel ${haul % 9}"`, where, what, haul].flat().join();
}

async function cpuSeconds(work: () => unknown): Promise<number> {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

export async function measure(): Promise<Measurement[]> {
  const csv = [Object.keys(COLUMNS).join(), ...tabulate(HAULS, haulLine)].join('\n');
  const bytes = new TextEncoder().encode(csv);
  const files: Files = { resolve: (_, path) => path, read: async () => bytes };
  const reading = await cpuSeconds(() => readTable(files, 'hauls.csv', COLUMNS));
  const peakMb = process.resourceUsage().maxRSS / 1024;
  const splitting = await cpuSeconds(() => csv.split('\n').map((line) => line.split(',')));
  return [
    { name: 'Reading 500,000 rows of 10 columns', value: reading, unit: 's of CPU' },
    { name: 'The same, over splitting its text into cells', value: reading / splitting, unit: 'times' },
    { name: 'Peak memory, with the making of the table', value: peakMb, unit: 'MB', atMost: 1024 },
    ...measureFishTables(),
  ];
}
