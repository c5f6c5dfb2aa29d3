import { describe, expect, test } from 'vitest';
import { fitModel } from '../../../src/estimate/integrated/fit.js';
import { integrated } from '../../../src/manage/catch-limit.js';
import { createEstimator } from '../../../src/methods/choices.js';
import { disk } from '../../../src/node/disk.js';
import { contextOf } from '../../../src/scenario/context.js';
import { planOf } from '../../../src/simulate/plan.js';
import { simulatorOf } from '../../../src/simulate/simulator.js';
import { wasm } from '../../../src/simulate/wasm/backend.js';
import { tabulate } from '../../../src/statistics/vectors.js';
import { loadAssessedScenario } from '../../../src/study/set-up/scenario.js';
import { ROOT, isobath } from '../../support/cli.js';
import { expectedReplicate } from '../../support/expected-replicate.js';
import { MIXED, modelOf, valuesOf } from '../../support/integrated.js';
import { changed, planFor } from '../../support/small-scenarios.js';
import { Z, expectMean } from '../../support/statistics.js';

async function bundled(name) {
  const { scenario } = await loadAssessedScenario(disk, `${ROOT}/scenarios/${name}.yaml`);
  const choice = scenario.estimators.find(({ method }) => method === 'integrated');
  const plan = planOf(scenario);
  return { plan, estimator: await createEstimator(choice, contextOf(scenario)) };
}

async function small(changes, options = {}) {
  const plan = await planFor(changed(MIXED, changes));
  const create = () => integrated.create(integrated.options.parse(options), contextOf(plan.scenario));
  return { simulate: simulatorOf(plan, wasm), create, context: contextOf(plan.scenario) };
}

function summaryOf(name, replicates) {
  const { stdout } = isobath([
    'bench',
    `scenarios/${name}.yaml`,
    '--replicates',
    replicates,
    '--backend',
    'wasm',
    '--json',
  ]);
  const { summary } = JSON.parse(stdout);
  return (estimator, quantity) => summary.findLast((row) => row.estimator === estimator && row.quantity === quantity);
}

describe('the bundled scenarios', () => {
  test('noise-free well-mixed data give B0 to 0.1%', async () => {
    const { plan, estimator } = await bundled('well-mixed');
    const [b0] = estimator.estimate(expectedReplicate(plan).observations);
    expect(b0.status).toBe('ok');
    expect(Math.abs(b0.estimate / 100_000 - 1)).toBeLessThan(1e-3);
  });

  test("when fish are well mixed, B0 and Chapman's biomass are unbiased and cover 95%, to the Monte Carlo error", () => {
    const last = summaryOf('well-mixed', 1000);
    for (const { n, rel_bias, rel_bias_mcse, coverage } of [
      last('integrated', 'b0'),
      last('chapman', 'vulnerable_biomass'),
    ]) {
      expect(n).toBeGreaterThanOrEqual(990);
      expect(Math.abs(rel_bias)).toBeLessThan(Z * rel_bias_mcse);
      expect(coverage).toBeGreaterThanOrEqual(0.92);
      expect(coverage).toBeLessThanOrEqual(0.98);
    }
  });

  test('at South Georgia, 99% of fits converge', () => {
    expect(summaryOf('south-georgia', 200)('integrated', 'b0').n).toBeGreaterThanOrEqual(198);
  });
});

describe('the estimator', () => {
  test('gives the same figures, to the last bit, whatever it has seen before', async () => {
    // Where every box is closed there is a year without releases, and so a model of another shape.
    const changes = { population: { recruitment: { steepness: 0.7, sigma: 0.5 } }, fishing: { closure_chance: 0.7 } };
    const { simulate, create } = await small(changes);
    const used = create();
    const forward = tabulate(8, (index) => used.estimate(simulate(index + 1).observations));
    for (let index = 7; index >= 0; index--)
      expect(used.estimate(simulate(index + 1).observations)).toEqual(forward[index]);
    expect(create().estimate(simulate(8).observations)).toEqual(forward[7]);
  });

  test('has a status, not an error, for data that say nothing of B0', async () => {
    const { simulate, create } = await small({ tagging: { detection: 1e-9 } }, { detection: 1 });
    const estimates = create().estimate({ ...simulate(1).observations, compositions: [] });
    expect(new Set(estimates.map(({ status }) => status))).toEqual(new Set(['no_recaptures']));
  });

  test('estimates growth without bias from fish that were aged with error', async () => {
    const observations = { ageing_cv: 0.15, age_length_pairs_per_year: 300 };
    const { simulate, context } = await small({ observations });
    const growth = { linf_cm: 'estimated', k: 'estimated', cv: 'estimated' };
    const model = modelOf({ context, ...simulate(1) }, { growth });
    const fits = tabulate(60, (index) => {
      model.load({ observations: simulate(index + 1).observations });
      return valuesOf(model, fitModel(model));
    });
    const truth = { b0: 6000, 'growth.linf_cm': 120, 'growth.k': 0.25, 'growth.cv': 0.1 };
    for (const [name, value] of Object.entries(truth))
      expectMean(
        fits.map((fit) => fit[name]),
        value,
        name,
      );
  });
});
