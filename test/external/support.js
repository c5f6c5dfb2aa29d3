import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { need } from '../support/needs.js';

export const PROGRAM = fileURLToPath(new URL('program.js', import.meta.url));

const box = { area_km2: 2000, width_km: 40, cpue_t_per_1000_hooks: 0.25, mean_weight_t: 0.01 };

export const fishery = (...estimators) => ({
  name: 'Two boxes',
  years: [2001, 2004],
  area: { boxes: ['a', 'b'].map((name) => ({ box: name, ...box })) },
  population: { model: 'static', catchability: 0.1, natural_mortality: 0.1 },
  movement: { model: 'mixed' },
  fishing: { effort: { spread: 'area', thousand_hooks: 2000 } },
  tagging: { releases: { per_tonne: 1, years: [2001, 2003] } },
  estimators,
});

export const external = (options, { hello = {}, ...keys } = {}) => ({
  method: 'external',
  command: [process.execPath, PROGRAM, JSON.stringify(hello)],
  options,
  ...keys,
});

export const logged = (file) =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** An orphan that has ended may stay listed where nothing collects it, as in a container. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export function needR(context, ...packages) {
  const check = `stopifnot(nzchar(sapply(c(${packages.map((name) => `"${name}"`)}), \\(name) system.file(package = name))))`;
  need(context, spawnSync('Rscript', ['-e', check]).status === 0, `R is not installed with ${packages.join(', ')}`);
}
