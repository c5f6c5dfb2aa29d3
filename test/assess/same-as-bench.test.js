import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runAssessment } from '../../src/assess/assessment.js';
import { assumptionSettings } from '../../src/assess/assumptions.js';
import { disk } from '../../src/node/disk.js';
import { observationFiles } from '../../src/report/simulate/observation-files.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { estimatorsOf, jobOf } from '../../src/study/run/job.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { assessmentWith } from '../support/assessment.js';
import { ROOT } from '../support/cli.js';

test('a simulated replicate, written to files and assessed, gives the estimates of the study to the bit', async () => {
  const { scenario } = await loadAssessedScenario(disk, join(ROOT, 'scenarios/south-georgia.yaml'));
  const job = jobOf(scenario);
  const { observations } = simulatorOf(job.plan, wasm)(1);
  const studied = (await estimatorsOf(job)).flatMap(({ label, targets, estimate }) =>
    estimate(observations).map((result, index) => ({ estimator: label, ...targets[index], ...result })),
  );

  const { data, files } = observationFiles(observations);
  const estimators = scenario.estimators.map(({ method, label, options }) => ({ method, label, ...options }));
  const assumptions = assumptionSettings(job.context.assumptions);
  const assessed = runAssessment(await assessmentWith({ data, assumptions, estimators }, files));
  expect(assessed).toEqual(studied);
  expect(assessed.find(({ quantity }) => quantity === 'b0').status).toBe('ok');
});
