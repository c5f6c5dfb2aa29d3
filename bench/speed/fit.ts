// The integrated model: an objective, a gradient and a fit, for the default study, beside TMB, and for ComplexTag.
import { existsSync } from 'node:fs';
import { readCasal2 } from '../../src/casal2/read.js';
import type { Estimator } from '../../src/estimate/estimator.js';
import { fitModel } from '../../src/estimate/integrated/fit.js';
import { Model } from '../../src/estimate/integrated/model.js';
import { describeModel } from '../../src/estimate/integrated/options/describe.js';
import type { Options } from '../../src/estimate/integrated/options/schema.js';
import { createEstimator } from '../../src/methods/choices.js';
import { disk } from '../../src/node/disk.js';
import type { Observations } from '../../src/observations/observations.js';
import { contextOf } from '../../src/scenario/context.js';
import { planOf } from '../../src/simulate/plan.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { mean, tabulate } from '../../src/statistics/vectors.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { type Measurement, secondsPerCall } from './measurement.js';
import { fitsByTmb, lackOfTmb } from './tmb.js';

const TMB_REPLICATES = 20;
const DEFAULT_STUDY = 'scenarios/south-georgia.yaml';
const COMPLEX_TAG = '../shared/reference/casal2-complex-tag/config.csl2';

export async function measure(): Promise<Measurement[]> {
  return [...(await defaultStudy()), ...(existsSync(COMPLEX_TAG) ? await complexTag() : [])];
}

async function defaultStudy(): Promise<Measurement[]> {
  const { scenario } = await loadAssessedScenario(disk, DEFAULT_STUDY);
  const choice = scenario.estimators.find(({ method }) => method === 'integrated');
  if (!choice) throw new Error('The default study has no integrated estimator');
  const [context, simulate] = [contextOf(scenario), simulatorOf(planOf(scenario), wasm)];
  const replicates = tabulate(150, (index) => simulate(index + 1).observations);
  const [observations] = replicates;
  const estimator = await createEstimator(choice, context);
  const all = secondsPerCall(() => replicates.forEach(estimator.estimate), 0.5, 3);
  const record = (): Model =>
    new Model({ description: describeModel(choice.options as Options, context, observations), observations });
  return [
    ...evaluations('Default model', record()),
    { name: 'Default model: a fit, its Hessian and intervals', value: (1e3 * all) / replicates.length, unit: 'ms' },
    ...againstTmb(estimator, replicates.slice(0, TMB_REPLICATES)),
    // Last, so that no other figure pays for collecting its garbage.
    { name: 'Default model: recording it', value: 1e3 * secondsPerCall(record), unit: 'ms' },
  ];
}

/** Our fits are timed just before TMB's and just after, since a shared machine's speed drifts. */
function againstTmb({ estimate, targets }: Estimator, replicates: readonly Observations[]): Measurement[] {
  const name = 'Default model: the same fit in TMB';
  const note = lackOfTmb();
  if (note) return [{ name, value: NaN, unit: 'ms', note }];
  const ours = (): number => secondsPerCall(() => replicates.forEach(estimate)) / replicates.length;
  const [before, fits, after] = [ours(), fitsByTmb(DEFAULT_STUDY, replicates.length), ours()];
  const theirs = mean(fits.map(({ seconds }) => seconds));
  const b0 = targets.findIndex(({ quantity }) => quantity === 'b0');
  const gaps = replicates.map((each, index) => Math.abs(estimate(each)[b0].estimate / fits[index].b0 - 1));
  return [
    { name, value: 1e3 * theirs, unit: 'ms' },
    { name: 'Default model: our speed over TMB’s', value: theirs / mean([before, after]), unit: '×', atLeast: 80 },
    { name: 'Default model: largest gap in B0', value: 1e6 * Math.max(...gaps), unit: 'millionths', atMost: 100 },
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
