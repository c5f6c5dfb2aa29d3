// Simulating a grid of cells with movement by age, against the default study's chain.
import { disk, packageFile } from '../../src/node/disk.js';
import { loadScenario } from '../../src/scenario/load.js';
import { planOf } from '../../src/simulate/plan.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { type Measurement, secondsPerCall } from './measurement.js';

async function msPerReplicate(name: string): Promise<number> {
  const { scenario } = await loadScenario(disk, packageFile(`scenarios/${name}.yaml`));
  const simulate = simulatorOf(planOf(scenario), wasm);
  let replicate = 0;
  return 1000 * secondsPerCall(() => ({ ...simulate(++replicate).observations }), 0.6);
}

export async function measure(): Promise<Measurement[]> {
  const chain = await msPerReplicate('south-georgia');
  const grid = await msPerReplicate('ross-sea-grid');
  const bands = await msPerReplicate('south-georgia-depth');
  return [
    { name: 'South Georgia, 77 boxes', value: chain, unit: 'ms a replicate' },
    { name: 'Ross Sea grid, 189 cells', value: grid, unit: 'ms a replicate' },
    { name: 'South Georgia by depth, 231 boxes', value: bands, unit: 'ms a replicate' },
    { name: 'the grid over South Georgia', value: grid / chain, unit: 'times', atMost: 4.28 },
  ];
}
