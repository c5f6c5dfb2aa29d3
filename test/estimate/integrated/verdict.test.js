// `ok` means that the data bound the estimate.
import { describe, expect, test } from 'vitest';
import { analyseAssessment } from '../../../src/assess/analyse.js';
import { loadAssessment } from '../../../src/assess/load.js';
import { restartFrom } from '../../../src/estimate/integrated/analyses/restarts.js';
import { estimatesAt, fitModel } from '../../../src/estimate/integrated/fit.js';
import { disk } from '../../../src/node/disk.js';
import { contextOf } from '../../../src/scenario/context.js';
import { simulatorOf } from '../../../src/simulate/simulator.js';
import { wasm } from '../../../src/simulate/wasm/backend.js';
import { mean, sum, tabulate } from '../../../src/statistics/vectors.js';
import { ROOT } from '../../support/cli.js';
import { MIXED, modelOf } from '../../support/integrated.js';
import { changed, planFor } from '../../support/small-scenarios.js';
import { Z } from '../../support/statistics.js';

const B0 = [{ quantity: 'b0', year: null }];

async function replicates(count, { tags, ages, tonnes = 100 }, options) {
  const plan = await planFor(
    changed(MIXED, {
      years: [2001, 2005],
      fishing: { catch_t: tonnes },
      tagging: { releases: { total: tags, spread: 'catch' } },
      observations: { ages_per_year: ages },
    }),
  );
  const simulate = simulatorOf(plan, wasm);
  return tabulate(count, (index) => {
    const { observations } = simulate(index + 1);
    const model = modelOf({ context: contextOf(plan.scenario), observations }, options);
    const fit = fitModel(model);
    const [b0] = estimatesAt(fit, model.quantities(B0));
    return { model, fit, b0, recaptures: sum(observations.recaptures.flat()) };
  });
}

test.each([
  ['flat in its logarithm', {}],
  ['log-uniform', { b0_t: { prior: { type: 'log_uniform' } } }],
])('with no recapture and a prior on B0 that is %s, the status is no_recaptures', async (_, options) => {
  const fits = await replicates(40, { tags: 20, ages: 30, tonnes: 20 }, options);
  const none = fits.filter(({ recaptures }) => recaptures === 0);
  expect(none.length).toBeGreaterThan(10);
  expect(new Set(none.map(({ b0 }) => b0.status))).toEqual(new Set(['no_recaptures']));
  expect(fits.some(({ b0 }) => b0.status === 'ok')).toBe(true);
});

test('compositions of a stock that is hardly fished do not determine B0', async () => {
  const fits = await replicates(10, { tags: 20, ages: 30, tonnes: 1 }, { recaptures: 'none' });
  expect(fits.filter(({ b0 }) => b0.status === 'ok').length).toBeLessThanOrEqual(2);
});

describe.each([
  ['a few recaptures', { tags: 40, ages: 30 }],
  ['no composition', { tags: 200, ages: 0 }],
])('with %s', (_, data) => {
  test('the usable estimates of B0 are sane, and their intervals cover 95%', async () => {
    const usable = (await replicates(300, data)).map(({ b0 }) => b0).filter(({ status }) => status === 'ok');
    expect(usable.length).toBeGreaterThan(150);
    // Of 1 / m for a Poisson m above 0, the mean is at most 1.33 times 1 / E(m), whatever that is.
    expect(Math.abs(mean(usable.map(({ estimate }) => estimate / 6000)) - 1)).toBeLessThan(0.5);
    const coverage = mean(usable.map(({ lower, upper }) => Number(lower <= 6000 && 6000 <= upper)));
    expect(Math.abs(coverage - 0.95)).toBeLessThan(Z * Math.sqrt((0.95 * 0.05) / usable.length));
  });

  test('every start that reaches a minimum gives it the same status', async () => {
    for (const { model, fit, b0 } of await replicates(20, data)) {
      const { restarts } = restartFrom(model, fit, { count: 3, jitter: 0.5, seed: 1 });
      const same = restarts.filter((each) => each.outcome === 'same' && Math.abs(each.b0 / b0.estimate - 1) < 0.01);
      for (const { status } of same) expect(status).toBe(fit.status);
    }
  });
});

test('a fit that rests on a bound of selectivity gets a status and its profile interval, and no catch limit', async () => {
  const file = `${ROOT}/test/estimate/integrated/bound-interval/assessment.yaml`;
  const { estimates, integrated } = await analyseAssessment(await loadAssessment(disk, file, ['projection']));
  const [{ status, lower, upper }] = estimates;
  expect(status).toBe('parameter_at_bound');
  // The limits of a fine grid of refits. The search stops within 2% of 1.96 in the root of the rise.
  expect(lower / 4586).toBeCloseTo(1, 1);
  expect(upper / 84_627).toBeCloseTo(1, 1);
  expect(integrated.projection).toBeUndefined();
});
