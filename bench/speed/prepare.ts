// `prepare` on half a million hauls, from launch to exit.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomAt } from '../../src/random/philox.js';
import { tabulate } from '../../src/statistics/vectors.js';
import { timeCommand } from './command.js';
import type { Measurement } from './measurement.js';

const HAULS = 500_000;
const BOXES = 77;

export async function measure(): Promise<Measurement[]> {
  const folder = mkdtempSync(join(tmpdir(), 'isobath-'));
  const write = (name: string, heading: string, rows: (string | number)[][]): string => {
    writeFileSync(join(folder, name), `${heading}\n${rows.map((row) => row.join()).join('\n')}\n`);
    return join(folder, name);
  };
  const random = randomAt(1, 1, 0);
  const upTo = (most: number): number => 1 + Math.floor(most * random());
  const hauls = write(
    'hauls.csv',
    'season_ccamlr,month,vessel,area,taxon_code,latitude_set_start,longitude_set_start,hooks,greenweight_caught_kg,catch_fish',
    tabulate(HAULS, () => {
      const position = [-54 + random(), -44 + (BOXES / 8) * random()].map((degrees) => degrees.toFixed(4));
      return [
        1995 + upTo(25),
        upTo(12),
        `vessel ${upTo(30)}`,
        upTo(4),
        'TOP',
        ...position,
        4000 + upTo(6000),
        upTo(40_000) / 10,
        upTo(500),
      ];
    }),
  );
  const outlines = write(
    'outlines.csv',
    'box,area_km2,width_km,south,north,west,east',
    tabulate(BOXES, (box) => [box + 1, 150, 8, -54, -53, -44 + box / 8, -44 + (box + 1) / 8]),
  );
  try {
    return [
      ['boxes', hauls, '--outlines', outlines],
      ['cpue', hauls, '--terms', 'vessel + year * area + year:month + month:area'],
    ].flatMap((args) => {
      const { seconds, megabytes } = timeCommand(['prepare', ...args, '--json']);
      return [
        { name: `${args[0]}, 500,000 hauls`, value: seconds, unit: 's', atMost: 10 },
        { name: '  peak memory', value: megabytes, unit: 'MB', atMost: 1000 },
      ];
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
