import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { loadDawn } from '../../src/node/dawn.js';
import { ageConditionsOf } from '../../src/simulate/conditions.js';
import { staticConditionsOf } from '../../src/simulate/static-conditions.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { tallyOf } from '../../src/simulate/webgpu/tallies.js';
import { tabulate } from '../../src/statistics/vectors.js';
import { need } from './needs.js';

const SWIFTSHADER = '/usr/lib/chromium/vk_swiftshader_icd.json';

/** Points this process and its children at the SwiftShader of Debian's chromium-common, unless a driver is named. */
export function preferSwiftShader() {
  if (existsSync(SWIFTSHADER)) process.env.VK_ICD_FILENAMES ??= SWIFTSHADER;
  process.env.XDG_RUNTIME_DIR ??= tmpdir();
}

let dawn;

/** Dawn, with an adapter. */
export async function needDawn(context) {
  preferSwiftShader();
  const gpu = await (dawn ??= loadDawn().catch(() => undefined));
  need(context, await gpu?.requestAdapter({ featureLevel: 'compatibility' }), 'there is no WebGPU adapter');
  return gpu;
}

function listsOf(tally, names) {
  return Object.fromEntries(names.map((name) => [name, Array.from(tally[name])]));
}

/** The GPU's tallies and WASM's of the same replicates, as plain lists, in the tables that both have. */
export function besideWasm(plan, tallies) {
  const [model, conditionsOf] =
    plan.model === 'static'
      ? [wasm.staticModel(plan), staticConditionsOf(plan.scenario)]
      : [wasm.ageModel(plan), ageConditionsOf(plan.scenario)];
  const noiseOf = wasm.noise(plan.scenario.seed);
  const names = tallies.layout.tables.map(({ name }) => name).filter((name) => !['faults', 'signature'].includes(name));
  const replicates = tabulate(tallies.count, (index) => tallies.first + index);
  return {
    got: replicates.map((replicate) => listsOf(tallyOf(tallies, replicate), names)),
    expected: replicates.map((replicate) => listsOf(model(replicate, conditionsOf(noiseOf(replicate))), names)),
  };
}

/** A table of `count` boxes in a chain, which differ. */
export function chainOfBoxes(count, areaKm2 = 5) {
  const rows = tabulate(count, (box) => `${box + 1},${0.1 + (box % 4) / 10},${areaKm2},${9 + (box % 7)},2.4,0.4,0.006`);
  return ['box,cpue_t_per_1000_hooks,area_km2,width_km,move_meanlog,move_cv,mean_weight_t', ...rows, ''].join('\n');
}

/** Changes to a small scenario, for the boxes of `chainOfBoxes`. */
export function onChain(thousandHooks, tags) {
  return {
    area: { junctions: [] },
    fishing: { effort: { thousand_hooks: thousandHooks, spread: 'even' }, pattern_year: undefined },
    tagging: { releases: { total: tags } },
  };
}
