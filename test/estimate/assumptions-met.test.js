// Noise-free data that meet an estimator's assumptions give back the truth, with options in combination too.
import { expect, test } from 'vitest';
import { createEstimator } from '../../src/methods/choices.js';
import { contextOf } from '../../src/scenario/context.js';
import { truthOf } from '../../src/study/score/truth.js';
import { expectedReplicate } from '../support/expected-replicate.js';
import { AGES, changed, planFor } from '../support/small-scenarios.js';

const EVENLY = { thousand_hooks: 10, spread: 'area' };
const MIXED = changed(AGES, {
  years: [2001, 2008],
  movement: { model: 'mixed' },
  fishing: { effort: EVENLY, pattern_year: undefined, catch_t: 6 },
});
const knifeEdge = (age) => ({ curve: 'knife_edge', age });

/** Estimate over truth, for each target of the first estimator. */
async function ratios(base, changes, alter = (observations) => observations) {
  const plan = await planFor(changed(base, changes));
  const { observations, truth } = expectedReplicate(plan);
  const estimator = await createEstimator(plan.scenario.estimators[0], contextOf(plan.scenario));
  return estimator
    .estimate(alter(observations))
    .map(({ estimate }, index) => estimate / truthOf(truth, estimator.targets[index]));
}

function expectOnes(values, digits) {
  expect(values.length).toBeGreaterThan(0);
  for (const value of values) expect(value).toBeCloseTo(1, digits);
}

test('Petersen, with two fisheries that select different ages', async () => {
  const fishing = [2, 5].map((age) => ({
    name: `from ${age}`,
    effort: EVENLY,
    catch_t: 3,
    selectivity: knifeEdge(age),
  }));
  expectOnes(await ratios(MIXED, { fishing, tagging: { min_age: 5 } }), 9);
});

test('Petersen, when one fishery follows another that missed tags', async () => {
  const fishery = { effort: EVENLY, catch_t: 6, selectivity: knifeEdge(3) };
  const fishing = [
    { ...fishery, name: 'early', years: [2001, 2004], detection: 0.6 },
    { ...fishery, name: 'late', years: [2005, 2008] },
  ];
  expectOnes(await ratios(MIXED, { fishing }), 9);
});

test('the integrated model, with a survey whose longest bins hold no fish', async () => {
  const survey = {
    name: 'survey',
    years: [2001, 2008],
    selectivity: AGES.fishing.selectivity,
    abundance_at_length_cv: 0.01,
  };
  const observations = { length_bins_cm: { from: 0, to: 240, width: 20 }, ages_per_year: 500, surveys: [survey] };
  expectOnes(await ratios(MIXED, { observations, estimators: ['integrated'] }), 2);
});

test.each(['biomass', 'numbers'])('the production model, with an index of %s', async (measure) => {
  const plan = await planFor(
    changed(MIXED, {
      observations: { cpue: { cv: 0.1 } },
      estimators: [{ method: 'aspm', selectivity: AGES.fishing.selectivity }],
    }),
  );
  const { observations, truth } = expectedReplicate(plan);
  const indices = [{ ...observations.indices[0], measure, values: truth.quantities[`vulnerable_${measure}`] }];
  const [b0] = (await createEstimator(plan.scenario.estimators[0], contextOf(plan.scenario))).estimate({
    ...observations,
    indices,
  });
  expect(b0.estimate / 60).toBeCloseTo(1, 3);
});

test('the spatial correction is the same however an estimated M is written', async () => {
  const corrected = (natural_mortality) =>
    ratios(AGES, {
      observations: { ages_per_year: 500 },
      estimators: [{ method: 'integrated', spatial_correction: true, natural_mortality }],
    });
  const [named, started] = [await corrected('estimated'), await corrected({ start: 0.2 })];
  expectOnes(
    named.map((ratio, index) => ratio / started[index]),
    3,
  );
});

const FULLY_SELECTED = { fishing: { selectivity: knifeEdge(3) }, observations: { ages_per_year: 500 } };
const THREE = [
  ['petersen', {}, 9],
  ['integrated', { selectivity: knifeEdge(3) }, 2],
  ['integrated', { selectivity: knifeEdge(3), recaptures: 'totals' }, 2],
];

/** The observations, with each year's recaptures of each cohort multiplied by `factor(release index, recapture index)`. */
const reporting = (factor) => (observations) => ({
  ...observations,
  recaptures: observations.recaptures.map((row, i) => row.map((tags, j) => tags * factor(i, j))),
  tagLengths: {
    ...observations.tagLengths,
    recaptures: observations.tagLengths.recaptures.map((row, i) =>
      row.map((counts, j) => counts?.map((tags) => tags * factor(i, j))),
    ),
  },
});

test.each(THREE)('%s %j, with detection that differs by year', async (method, options, digits) => {
  const detection = { 2003: 0.5, 2006: 0.7 };
  const missed = reporting((_, year) => detection[2001 + year] ?? 1);
  const estimators = [{ method, ...options, detection }];
  expectOnes(await ratios(MIXED, { ...FULLY_SELECTED, estimators }, missed), digits);
});

test.each(THREE)('%s %j, when tags are caught thrice as often in their first year', async (method, options, digits) => {
  // A first year's harvest of 3u, and not u, leaves (1 − 3u) / (1 − u) as many tags for every later year.
  const unmixed = (observations) => {
    const rate = (i) => observations.recaptures[i][i + 1] / (observations.releases[i] * Math.exp(-0.2));
    return reporting((i, j) => (j <= i + 1 ? 3 : (1 - 3 * rate(i)) / (1 - rate(i))))(observations);
  };
  const estimated = (min_years_at_liberty) =>
    ratios(MIXED, { ...FULLY_SELECTED, estimators: [{ method, ...options, min_years_at_liberty }] }, unmixed);
  expectOnes((await estimated(2)).filter(Number.isFinite), digits);
  expect((await estimated(1)).at(-1)).toBeLessThan(0.8);
});

test('a mixing period longer than the limit on years at liberty is refused', async () => {
  const estimators = [{ method: 'chapman', min_years_at_liberty: 4, max_years_at_liberty: 3 }];
  await expect(planFor(changed(MIXED, { estimators }))).rejects.toThrow(/min_years_at_liberty/);
});

test('the integrated model, when most of the fish tagged are too short for the first length bin', async () => {
  const changes = {
    tagging: { length_preference: -3 },
    observations: { ages_per_year: 500, length_bins_cm: { from: 60, to: 140, width: 10 } },
    estimators: ['integrated'],
  };
  expectOnes(await ratios(MIXED, changes), 2.5);
});

test('corrected Petersen, in numbers as in biomass, where fishing has left the fish of some boxes smaller', async () => {
  const effort = { thousand_hooks: 10, weights: [8, 1, 1, 4, 1].map((weight, box) => ({ box: box + 1, weight })) };
  const fishing = { effort, pattern_year: undefined, catch_t: 6, selectivity: knifeEdge(3) };
  const estimators = [{ method: 'petersen', spatial_correction: true }];
  expectOnes(await ratios(AGES, { fishing, estimators }), 6);
});
