// The integrated model: one objective, one gradient and one fit, for the default study and for Casal2's ComplexTag.
import { existsSync } from 'node:fs';
import { readCasal2 } from '../../src/casal2/read.js';
import { fitModel } from '../../src/estimate/integrated/fit.js';
import { Model } from '../../src/estimate/integrated/model.js';
import { describeModel } from '../../src/estimate/integrated/options/describe.js';
import type { Options } from '../../src/estimate/integrated/options/schema.js';
import { createEstimator } from '../../src/methods/choices.js';
import { disk } from '../../src/node/disk.js';
import { contextOf } from '../../src/scenario/context.js';
import { planOf } from '../../src/simulate/plan.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { tabulate } from '../../src/statistics/vectors.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { type Measurement, secondsPerCall } from './measurement.js';

const COMPLEX_TAG = '../shared/reference/casal2-complex-tag/config.csl2';

export async function measure(): Promise<Measurement[]> {
  return [...(await defaultStudy()), ...(existsSync(COMPLEX_TAG) ? await complexTag() : [])];
}

async function defaultStudy(): Promise<Measurement[]> {
  const { scenario } = await loadAssessedScenario(disk, 'scenarios/south-georgia.yaml');
  const choice = scenario.estimators.find(({ method }) => method === 'integrated');
  if (!choice) throw new Error('The default study has no integrated estimator');
  const [context, simulate] = [contextOf(scenario), simulatorOf(planOf(scenario), wasm)];
  const replicates = tabulate(150, (index) => simulate(index + 1).observations);
  const [observations] = replicates;
  const estimator = await createEstimator(choice, context);
  const all = secondsPerCall(() => replicates.forEach(estimator.estimate), 0.5, 3);
  return [
    ...evaluations(
      'Default model',
      new Model({ description: describeModel(choice.options as Options, context, observations), observations }),
    ),
    { name: 'Default model: a fit, its Hessian and intervals', value: (1e3 * all) / replicates.length, unit: 'ms' },
  ];
}

async function complexTag(): Promise<Measurement[]> {
  const read = await readCasal2(disk, COMPLEX_TAG);
  const model = new Model(read);
  const [objective, ...rest] = evaluations('ComplexTag', model);
  return [
    { ...objective, atMost: 1000 },
    ...rest,
    { name: 'ComplexTag: recording the model', value: secondsPerCall(() => new Model(read), 0.2, 3), unit: 's' },
    {
      name: 'ComplexTag: the fit and its Hessian',
      value: secondsPerCall(() => fitModel(model), 0.2, 3),
      unit: 's',
      atMost: 1,
    },
    { name: 'Peak memory of these fits', value: process.resourceUsage().maxRSS / 1024, unit: 'MB', atMost: 300 },
  ];
}

function evaluations(name: string, model: Model): Measurement[] {
  const { point } = fitModel(model);
  const slopes = new Float64Array(point.length);
  const objective = secondsPerCall(() => model.objective.value(point));
  const gradient = secondsPerCall(() => model.objective.gradient(point, slopes));
  return [
    { name: `${name}: one objective`, value: 1e6 * objective, unit: 'µs' },
    { name: `${name}: one gradient, with its objective`, value: gradient / objective, unit: 'objectives', atMost: 4 },
  ];
}
