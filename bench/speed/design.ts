import { Forecaster } from '../../src/design/forecast.js';
import { loadDesign } from '../../src/design/load.js';
import { outlineOf } from '../../src/design/programme.js';
import { bestSpread } from '../../src/design/search.js';
import { createEstimator, estimatorsSchemaFor } from '../../src/methods/choices.js';
import { disk, packageFile } from '../../src/node/disk.js';
import { planOf } from '../../src/simulate/plan.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { timeCommand } from './command.js';
import { type Measurement, secondsPerCall } from './measurement.js';

export async function measure(): Promise<Measurement[]> {
  const file = packageFile('scenarios/south-georgia-design.yaml');
  const { problem } = await loadDesign(disk, file);
  const simulate = simulatorOf(planOf(problem.cases[0].scenario), wasm);
  const replicate = secondsPerCall(() => simulate(1));

  const forecaster = new Forecaster(problem);
  const search = secondsPerCall(() => bestSpread(forecaster, outlineOf(problem)));

  const { observations } = simulate(1);
  const [choice] = (await estimatorsSchemaFor()).parse([{ method: 'chapman', spatial_correction: true }]);
  const corrected = await createEstimator(choice, problem.context);
  const correction = secondsPerCall(() => corrected.estimate(observations));

  return [
    {
      name: 'The bundled design, on two threads',
      value: timeCommand(['design', file, '--threads', 2]).seconds,
      unit: 's',
      atMost: 30,
    },
    { name: 'One search for the best spread of tags', value: search / replicate, unit: 'simulated replicates' },
    { name: "Correcting a replicate's Chapman estimates", value: correction / replicate, unit: 'simulated replicates' },
  ];
}
