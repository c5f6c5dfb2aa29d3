import { spawn } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { onTestFinished, vi } from 'vitest';
import { COMMAND } from './cli.js';

/** Three boxes and two seasons of recaptures: a replicate takes microseconds. */
export const SCENARIO = `name: Tiny
years: [2001, 2003]
area:
  boxes: boxes.csv
population:
  model: static
  natural_mortality: 0.1
movement: { model: mixed }
fishing:
  effort: { spread: area, thousand_hooks: 300 }
tagging:
  releases: { total: 200 }
estimators: [petersen, chapman]
`;

export const BOXES = `box,cpue_t_per_1000_hooks,area_km2,width_km,mean_weight_t
1,0.3,100,10,0.01
2,0.2,100,10,0.01
3,0.4,100,10,0.01
`;

export const STUDY = `scenario: tiny.yaml
replicates: 60
factors:
  tagging.releases.total: [200, 10]
`;

export const TINY = { 'tiny.yaml': SCENARIO, 'boxes.csv': BOXES, 'study.yaml': STUDY };

export const RECORDS = 'isobath-checkpoint/replicates.bin';

/** The text of each results file in a folder, by name. */
export function resultsIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) =>
    /^(\w+\.csv|manifest\.json|report\.html|charts.+\.svg)$/.test(name),
  );
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

export function rowsOf(csv) {
  const transform = (cell) => (cell === 'NA' ? '' : cell);
  return Papa.parse(csv, { header: true, dynamicTyping: true, skipEmptyLines: true, transform }).data;
}

/** The environment in which isobath stalls after saving its second batch, until the file `marker` is removed. */
export function stalling(marker) {
  return { ...process.env, NODE_OPTIONS: `--import=${new URL('stall.js', import.meta.url)}`, STALL_MARKER: marker };
}

/** Starts the command, and returns once it has stalled in mid-study. */
export async function stalledRun(args, cwd) {
  const marker = join(cwd, 'stalled');
  const child = spawn(process.execPath, [COMMAND, ...args.map(String)], { cwd, env: stalling(marker) });
  onTestFinished(() => child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const ended = new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, stderr })));
  await vi.waitUntil(() => existsSync(marker), { timeout: 120_000 });
  return {
    /** Lets it go on, after sending it `signal` if there is one. */
    release(signal) {
      if (signal) child.kill(signal);
      rmSync(marker);
      return ended;
    },
  };
}
