// Each kind of noise against its variance in closed form.
import { expect, test } from 'vitest';
import { sizeOverlapIn } from '../../src/estimate/size-overlap.js';
import { createEstimator } from '../../src/methods/choices.js';
import { gamma } from '../../src/random/gamma.js';
import { randomAt } from '../../src/random/philox.js';
import { contextOf } from '../../src/scenario/context.js';
import { ageConditionsOf } from '../../src/simulate/conditions.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { mean, sum, tabulate } from '../../src/statistics/vectors.js';
import { expectedReplicate } from '../support/expected-replicate.js';
import { MIXED } from '../support/integrated.js';
import { AGES, STATIC, changed, planFor } from '../support/small-scenarios.js';
import { Z, expectMean } from '../support/statistics.js';

const REPLICATES = 2000;

async function observed(base, changes, count = REPLICATES) {
  const simulate = simulatorOf(await planFor(changed(base, changes)), wasm);
  return tabulate(count, (index) => simulate(index + 1).observations);
}

function expectMoments(sample, centre, variance) {
  expectMean(sample, centre, 'the mean');
  expectMean(
    sample.map((value) => (value - centre) ** 2),
    variance,
    'the variance',
  );
}

test.each([0.3, 1, 7])('a gamma deviate of shape %f has that mean and variance', (shape) => {
  const random = randomAt(1, 1, 0);
  expectMoments(
    tabulate(20_000, () => gamma(random, shape)),
    shape,
    shape,
  );
});

test('shifts of effort persist as a first-order autoregression', async () => {
  const fishing = { effort_cv: 0.3, effort_autocorrelation: 0.8 };
  // The log ratio of two boxes' effort is free of the rescaling to the year's total.
  const ratios = (await observed(STATIC, { fishing, recapture: 'expected' })).map(({ boxes }) =>
    boxes.effort.map((hooks) => Math.log(hooks[0] / hooks[3] / (20 / 12))),
  );
  const variance = 2 * Math.log(1.09);
  expectMoments(
    ratios.map((byYear) => byYear[4]),
    0,
    variance,
  );
  expectMean(
    ratios.map((byYear) => byYear[4] * byYear[2]),
    variance * 0.8 ** 2,
    'the covariance',
  );
});

test.each([
  ['static', STATIC],
  ['age-structured', AGES],
])('local catchability gives the %s CPUE its CV, as catch over effort', async (name, base) => {
  const changes = { recapture: 'expected', tagging: { releases: [{ year: 2002, box: 1, tags: 1 }] } };
  const [{ boxes: steady }] = await observed(base, changes, 1);
  const all = (await observed(base, { ...changes, fishing: { catchability_cv: 0.4 } })).map(({ boxes }) => boxes);
  expectMoments(
    all.map(({ cpue }) => cpue[0][1] / steady.cpue[0][1]),
    1,
    0.16,
  );
  expect(all[0].catchTonnes[0][1] / all[0].effort[0][1]).toBeCloseTo(all[0].cpue[0][1], 10);
});

test.each([
  ['static', STATIC],
  ['age-structured', AGES],
])('hauls of k tags give a box of the %s model k times the binomial variance', async (_, base) => {
  const all = await observed(base, { tagging: { releases: { total: 120, per_haul: 10, boxes: [1, 2, 3] } } });
  expectMoments(
    all.map(({ boxes }) => boxes.releases[0][1]),
    40,
    (10 * 120 * 2) / 9,
  );
});

test('so they do where tags follow the catch', async () => {
  const releases = { total: 120, per_haul: 10, spread: 'catch' };
  const all = await observed(STATIC, { tagging: { releases } });
  const share = all[0].boxes.catchNumbers[0][0] / all[0].catchNumbers[0];
  expectMoments(
    all.map(({ boxes }) => boxes.releases[0][0]),
    120 * share,
    10 * 120 * share * (1 - share),
  );
});

test.each([
  ['ages', 0, 3],
  ['lengths', 1, 1],
])('overdispersed %s have that many times the multinomial variance', async (kind, series, column) => {
  const observations = { ages_per_year: 100, lengths_per_year: 100 };
  const share = expectedReplicate(await planFor(changed(AGES, { observations }))).observations.compositions[series]
    .proportions[0][column];
  const all = await observed(AGES, { observations: { ...observations, dispersion: { [kind]: 4 } } });
  expectMoments(
    all.map(({ compositions }) => compositions[series].proportions[0][column]),
    share,
    (4 * share * (1 - share)) / 100,
  );
});

test('overdispersed recaptures gain (φ − 1) times their mean in variance', async () => {
  const [plain, clumped] = await Promise.all(
    [1, 3].map((recaptures) => observed(AGES, { observations: { dispersion: { recaptures } } })),
  );
  const excess = clumped.map(({ recaptures }, index) => recaptures[0][1] - plain[index].recaptures[0][1]);
  expectMean(excess, 0);
  expectMean(
    excess.map((tags, index) => tags ** 2 - 2 * plain[index].recaptures[0][1]),
    0,
    'the variance',
  );
});

test('a misreported catch is lognormal about its mean, and the stock is as it was', async () => {
  const all = await observed(AGES, {
    fishing: { misreporting: { mean: 0.8, cv: 0.25 } },
    tagging: { releases: { total: 50 } },
  });
  expectMoments(
    all.map(({ catchTonnes }) => catchTonnes[0] / 9),
    0.8,
    0.64 * 0.0625,
  );
  expect(sum(all[0].boxes.catchTonnes[0])).toBeCloseTo(all[0].catchTonnes[0], 10);
});

test('an unreported fishery takes fish and tags, and is never seen', async () => {
  const legal = { ...AGES.fishing, name: 'legal', catch_t: 4 };
  const settings = (share) =>
    changed(AGES, {
      fishing: [legal, { ...legal, name: 'illegal', unreported_share: share }],
      observations: { ages_per_year: 9 },
    });
  const [seen, hidden] = await Promise.all(
    [0, 1].map(async (share) => expectedReplicate(await planFor(settings(share)))),
  );
  expect(hidden.truth.quantities.ssb[4]).toBeCloseTo(seen.truth.quantities.ssb[4], 9);
  const { catchTonnes, releases, recaptures, fisheries, compositions } = hidden.observations;
  expect([catchTonnes[1], releases[1], recaptures[0][1]]).toEqual(
    [4, 56, seen.observations.recaptures[0][1] / 4].map((each) => expect.closeTo(each, 9)),
  );
  expect([fisheries.length, compositions.length]).toEqual([1, 1]);
});

test('recruitment is autocorrelated, changes its mean, and keeps the strengths that are given', async () => {
  const recruitment = {
    steepness: 0.7,
    sigma: 0.5,
    autocorrelation: 0.6,
    mean_from: { 2003: 0.5 },
    strengths: { 2005: 1.7 },
  };
  const { scenario } = await planFor(changed(AGES, { population: { recruitment } }));
  const [conditionsOf, noiseOf] = [ageConditionsOf(scenario), wasm.noise(1)];
  const all = tabulate(20_000, (index) => conditionsOf(noiseOf(index + 1)).strengths);
  expectMoments(
    all.map((strengths) => strengths[1]),
    1,
    Math.expm1(0.25),
  );
  expectMoments(
    all.map((strengths) => strengths[3]),
    0.5,
    0.25 * Math.expm1(0.25),
  );
  expectMean(
    all.map((strengths) => (Math.log(strengths[0]) + 0.125) * (Math.log(strengths[1]) + 0.125)),
    0.6 * 0.25,
    'the covariance',
  );
  expect(new Set(all.map((strengths) => strengths[4]))).toEqual(new Set([1.7]));
});

test.each(['petersen', 'integrated'])(
  '%s is told the tagging mortality and detection of each fishery and year',
  async (method) => {
    const fishery = { ...MIXED.fishing, catch_t: 200, selectivity: { curve: 'knife_edge', age: 3 } };
    const plan = await planFor(
      changed(MIXED, {
        fishing: [
          { ...fishery, name: 'a', detection: { '2003-2005': 0.5 } },
          { ...fishery, name: 'b', tagging_mortality: 0.3 },
        ],
        tagging: { tagging_mortality: { 2002: 0.2 }, detection: 0.9 },
        estimators: [method === 'petersen' ? method : { method, selectivity: fishery.selectivity }],
      }),
    );
    const { observations, truth } = expectedReplicate(plan);
    const { estimate } = (await createEstimator(plan.scenario.estimators[0], contextOf(plan.scenario)))
      .estimate(observations)
      .at(-1);
    expect(estimate / truth.quantities.vulnerable_biomass.at(-1)).toBeCloseTo(1, 2.5);
  },
);

test('reweighting restores the coverage that overdispersion takes away', async () => {
  const estimators = ['integrated', { method: 'integrated', label: 'reweighted', reweighting: true }];
  const plan = await planFor(changed(MIXED, { observations: { dispersion: { ages: 5, recaptures: 5 } }, estimators }));
  const simulate = simulatorOf(plan, wasm);
  const data = tabulate(150, (index) => simulate(index + 1).observations);
  const [plain, reweighted] = await Promise.all(
    plan.scenario.estimators.map(async (choice) => {
      const { estimate } = await createEstimator(choice, contextOf(plan.scenario));
      return mean(
        data.map((each) => estimate(each)[0]).map(({ lower, upper }) => Number(lower < 6000 && 6000 < upper)),
      );
    }),
  );
  // Errors √5 times too small cover 62%.
  expect(Math.abs(plain - 0.62)).toBeLessThan(Z * Math.sqrt((0.62 * 0.38) / data.length));
  expect(Math.abs(reweighted - 0.95)).toBeLessThan(Z * Math.sqrt((0.95 * 0.05) / data.length));
});

test('the size overlap is 100 less half the summed differences of the shares in 10 cm bins', () => {
  const of = (edgesCm, counts, scanned) =>
    sizeOverlapIn(
      {
        lengthBins: { edgesCm, plusGroup: false },
        tagLengths: { releases: [{ counts: [counts] }], scanned: [scanned] },
      },
      0,
    );
  expect(of([50, 55, 60, 70, 80], [10, 20, 10, 10], [30, 0, 30, 40]).estimate).toBeCloseTo(70, 10);
  expect(of([50, 70, 90], [1, 1], [1, 1]).status).toBe('no_10_cm_bins');
});
