import { test } from 'vitest';
import { reweightingOption } from '../../../src/estimate/integrated/analyses/options.js';
import { fitWeighted } from '../../../src/estimate/integrated/analyses/reweight.js';
import { contextOf } from '../../../src/scenario/context.js';
import { simulatorOf } from '../../../src/simulate/simulator.js';
import { wasm } from '../../../src/simulate/wasm/backend.js';
import { tabulate } from '../../../src/statistics/vectors.js';
import { MIXED, modelOf } from '../../support/integrated.js';
import { changed, planFor } from '../../support/small-scenarios.js';
import { expectMean } from '../../support/statistics.js';

test('reweighting recovers the overdispersion of the ages and of the recaptures', async () => {
  const plan = await planFor(changed(MIXED, { observations: { dispersion: { ages: 5, recaptures: 3 } } }));
  const simulate = simulatorOf(plan, wasm);
  const model = modelOf({ context: contextOf(plan.scenario), observations: simulate(1).observations });
  const weights = tabulate(100, (index) => {
    model.load({ observations: simulate(index + 1).observations });
    return Object.values(fitWeighted(model, reweightingOption.parse(true)).rounds.at(-1));
  });
  const ages = weights.map((each) => 1 / each.find(({ multiplier }) => multiplier).multiplier);
  const recaptures = weights.map((each) => each.find(({ dispersion }) => dispersion).dispersion);
  expectMean(ages, 5, 'the ages');
  expectMean(recaptures, 3, 'the recaptures');
});
