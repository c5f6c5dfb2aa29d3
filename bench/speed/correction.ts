// What the spatial correction adds to a replicate of the default study, and what recording recaptures by box does.
import { estimatorsSchemaFor } from '../../src/methods/choices.js';
import { disk, packageFile } from '../../src/node/disk.js';
import { planOf } from '../../src/simulate/plan.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { tabulate } from '../../src/statistics/vectors.js';
import { estimatorsOf, jobOf } from '../../src/study/run/job.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { type Measurement, secondsPerCall } from './measurement.js';

export async function measure(): Promise<Measurement[]> {
  const { scenario } = await loadAssessedScenario(disk, packageFile('scenarios/south-georgia.yaml'));
  const [plain, logged] = [false, true].map((byBox) => {
    const simulate = simulatorOf(planOf(scenario, byBox), wasm);
    let replicate = 0;
    return 1000 * secondsPerCall(() => simulate(++replicate), 0.6);
  });
  const simulate = simulatorOf(planOf(scenario, true), wasm);
  const replicates = tabulate(10, (index) => simulate(index + 1).observations);
  const msToEstimate = async (spatial_correction: object | boolean): Promise<number> => {
    const estimators = (await estimatorsSchemaFor()).parse([
      { method: 'chapman', spatial_correction },
      { method: 'integrated', spatial_correction, year_classes: { years: [1995, 2008] } },
    ]);
    const created = await estimatorsOf(jobOf({ ...scenario, estimators }));
    let calls = 0;
    return (
      1000 *
      secondsPerCall(() => {
        // A copy, since a fit of the movement is kept with its observations.
        const observations = { ...replicates[calls++ % replicates.length] };
        for (const { estimate } of created) estimate(observations);
      }, 1.5)
    );
  };
  const [without, corrected] = [await msToEstimate(false), await msToEstimate({ movement: 'estimated' })];
  return [
    { name: 'simulating', value: plain, unit: 'ms a replicate' },
    { name: 'with recaptures by box', value: logged, unit: 'ms a replicate' },
    { name: 'Chapman and the integrated model', value: without, unit: 'ms a replicate' },
    { name: 'with the movement estimated', value: corrected, unit: 'ms a replicate' },
    {
      name: 'added in all, over the plain fits',
      value: (corrected - without + logged - plain) / without,
      unit: 'times',
      atMost: 12,
    },
  ];
}
