// NUTS on Casal2's ComplexTag model, which is not part of this project: see COMPLEX_TAG.
import { existsSync } from 'node:fs';
import { readCasal2 } from '../../src/casal2/read.js';
import { derivedSeries, samplePosterior } from '../../src/estimate/integrated/analyses/posterior/mcmc.js';
import { mcmcSchema } from '../../src/estimate/integrated/analyses/posterior/options.js';
import { fitModel } from '../../src/estimate/integrated/fit.js';
import { Model } from '../../src/estimate/integrated/model.js';
import { onThreads } from '../../src/node/chain-threads.js';
import { disk } from '../../src/node/disk.js';
import { fixed } from '../../src/report/shared/numbers.js';
import { sum } from '../../src/statistics/vectors.js';
import type { Measurement } from './measurement.js';

const COMPLEX_TAG = '../shared/reference/casal2-complex-tag/config.csl2';
const THREADS = 2;

export async function measure(): Promise<Measurement[]> {
  if (!existsSync(COMPLEX_TAG))
    return [{ name: 'not measured', value: NaN, unit: '', note: `${COMPLEX_TAG} is absent` }];
  const start = performance.now();
  const model = new Model(await readCasal2(disk, COMPLEX_TAG));
  const options = mcmcSchema.parse({ chains: THREADS });
  const sample = await samplePosterior(model, fitModel(model).point, options, onThreads(THREADS));
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage();

  const [{ summary: b0 }] = derivedSeries(sample, 'b0');
  const parameters = sample.variables.filter(({ kind }) => kind === 'parameter');
  return [
    {
      name: `effective draws of B0, ${THREADS} chains on ${THREADS} threads`,
      value: (60 * b0.ess_bulk) / seconds,
      unit: 'a minute',
      atLeast: 1000,
      note: `${fixed(b0.ess_bulk)} in ${fixed(seconds)} s, with the fit, warm-up and diagnostics; R-hat ${fixed(b0.r_hat, 3)}`,
    },
    { name: 'effective draws of B0', value: (60e6 * b0.ess_bulk) / (user + system), unit: 'a CPU minute' },
    {
      name: 'effective draws of the slowest parameter',
      value: (60 * Math.min(...parameters.map(({ summary }) => summary.ess_bulk))) / seconds,
      unit: 'a minute',
    },
    {
      name: 'gradients for each draw',
      value: sum(sample.chains.map(({ evaluations }) => evaluations)) / (options.chains * options.draws),
      unit: '',
    },
  ];
}
