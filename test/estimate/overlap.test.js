import { describe, expect, test } from 'vitest';
import { runAssessment } from '../../src/assess/assessment.js';
import { biomassShares } from '../../src/estimate/overlap/density.js';
import { modelCorrector } from '../../src/estimate/overlap/multipliers.js';
import { createEstimator, estimatorsSchemaFor } from '../../src/methods/choices.js';
import { METHODS } from '../../src/methods/methods.js';
import { disk, packageFile } from '../../src/node/disk.js';
import { habitatSettings } from '../../src/report/simulate/habitat-settings.js';
import { contextOf } from '../../src/scenario/context.js';
import { loadScenario } from '../../src/scenario/load.js';
import { planOf } from '../../src/simulate/plan.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { tabulate } from '../../src/statistics/vectors.js';
import { truthOf } from '../../src/study/score/truth.js';
import { assessmentWith } from '../support/assessment.js';
import { expectedReplicate } from '../support/expected-replicate.js';
import { STATIC, STATIC_CASES, changed, load } from '../support/small-scenarios.js';
import { expectMean } from '../support/statistics.js';

const corrected = (method, options = true) => ({ method, spatial_correction: options });

const schema = await estimatorsSchemaFor();
const methods = Object.fromEntries(
  await Promise.all(Object.entries(METHODS).map(async ([name, load]) => [name, await load()])),
);

/** Gives each replicate's last estimate of `quantity` over its truth. */
function ratioOf(scenario, options, quantity = 'vulnerable_biomass') {
  const [choice] = schema.parse([options]);
  const estimator = methods[choice.method].create(choice.options, contextOf(scenario));
  const at = estimator.targets.findLastIndex((target) => target.quantity === quantity);
  return ({ observations, truth }) =>
    estimator.estimate(observations)[at].estimate / truthOf(truth, estimator.targets[at]);
}

describe('on real data', () => {
  // Areas 100 and 300 with CPUE 3 and 1 hold half the stock each. Box A has 80% of the tags and 75% of the catch.
  const AREA = 'box,area_km2,width_km,cpue_t_per_1000_hooks,mean_weight_t\nA,100,10,1,0.01\nB,300,10,1,0.01\n';
  const BOXES =
    'year,box,tags,catch_t,cpue_t_per_1000_hooks\n2001,b,200,0,\n2001,A,800,0,\n2002,B,0,25,1\n2002,A,0,75,3\n';
  const data = {
    catch: [
      { year: 2001, catch_t: 0 },
      { year: 2002, catch_t: 100 },
    ],
    releases: [{ year: 2001, tags: 1000 }],
    recaptures: [{ release_year: 2001, recapture_year: 2002, recaptures: 130 }],
    boxes: 'boxes.csv',
  };
  const assess = async (more, boxes = BOXES) => {
    const estimators = ['overlap', corrected('petersen')];
    const settings = { data, area: { boxes: 'area.csv' }, movement: { model: 'none' }, estimators, ...more };
    const rows = runAssessment(await assessmentWith(settings, { 'area.csv': AREA, 'boxes.csv': boxes }));
    return { overlap: rows[0], biomass: rows.at(-1) };
  };

  test('the factor is Σ tags × catch / biomass, by shares, and it scales the estimate', async () => {
    const { overlap, biomass } = await assess();
    expect(overlap).toMatchObject({ quantity: 'overlap', year: 2002, status: 'ok' });
    expect(overlap.estimate).toBeCloseTo((0.8 * 0.75 + 0.2 * 0.25) / 0.5, 12);
    expect(biomass.estimate).toBeCloseTo(1000, 9);
  });

  test('tags move before they are fished', async () => {
    const matrix = [
      ['A', 'A', 0.5],
      ['A', 'B', 0.5],
      ['B', 'B', 1],
    ].map(([from, to, probability]) => ({ from, to, probability }));
    const { overlap } = await assess({ movement: { model: 'matrix', matrix } });
    expect(overlap.estimate).toBeCloseTo((0.4 * 0.75 + 0.6 * 0.25) / 0.5, 12);
  });

  test.each([
    ['no releases by box', BOXES.replace(/2001.*\n/g, ''), 'no_box_data'],
    ['no catch by box', BOXES.replace(/,[27]5,/g, ',,'), 'no_box_data'],
    ['no CPUE', BOXES.replace(/,[13]\n/g, ',\n'), 'no_box_data'],
    ['recaptures where no tag could be', BOXES.replace('b,200', 'b,0').replace(',75,', ',0,'), 'no_overlap'],
  ])('%s gives a status, not a number', async (_, boxes, status) => {
    expect((await assess({}, boxes)).biomass).toMatchObject({ status, estimate: NaN });
  });

  test.each([
    [{ area: undefined, movement: undefined }, BOXES, /Add the sections area and movement/],
    [{ movement: undefined }, BOXES, /needs the boxes and their movement/],
    [
      { estimators: [corrected('chapman', { distance_multiplier: 2 })] },
      BOXES,
      /spatial_correction.distance_multiplier: only lognormal/,
    ],
    [{}, BOXES.replace('2002,B', '2002,C'), /boxes.csv:4: box: there is no box "C"/],
  ])('%j is refused', (more, boxes, message) => expect(assess(more, boxes)).rejects.toThrow(message));

  test.each(['the plain model', 'mixed tags and a matrix'])(
    'the habitat of %s is written as it is read',
    async (name) => {
      const { scenario } = await load(changed(STATIC_CASES[name], { tagging: { mixing_years: 0 } }));
      const { sections, files } = habitatSettings(contextOf(scenario).assumptions.habitat, [
        { method: 'overlap', options: {} },
      ]);
      const replicate = simulatorOf(planOf(scenario), wasm)(1);
      const { estimators } = await assessmentWith(
        {
          ...sections,
          data: { ...data, boxes: undefined, years: [2001, 2005] },
          assumptions: { natural_mortality: 0.2 },
          estimators: ['overlap'],
        },
        files,
      );
      const inBench = await createEstimator((await estimatorsSchemaFor()).parse(['overlap'])[0], contextOf(scenario));
      expect(estimators[0].estimate(replicate.observations)[0].estimate).toBeCloseTo(
        inBench.estimate(replicate.observations)[0].estimate,
        9,
      );
    },
  );
});

describe('shares of the biomass', () => {
  const geography = { areasKm2: [1, 1, 2], neighbours: [[1], [0, 2], [1]], smoothingYears: 0, unfishedDensity: 1 };
  const sharesFrom = (cpue, options) =>
    biomassShares(
      { cpue, catchTonnes: cpue.map((byBox) => byBox.map((value) => Number(value >= 0))) },
      { ...geography, ...options },
    );
  const expectShares = (actual, weights, digits = 12) =>
    actual.forEach((share, box) =>
      expect(share).toBeCloseTo(weights[box] / (weights[0] + weights[1] + weights[2]), digits),
    );

  test('a box never fished is like its neighbours, or as the user says', () => {
    expectShares(sharesFrom([[2, NaN, 4]])[0], [2, 3, 8]);
    expectShares(sharesFrom([[2, NaN, NaN]], { unfishedDensity: 0.5 })[0], [2, 1, 2]);
  });

  test('a box missed in one year keeps its place as the stock falls', () => {
    expectShares(
      sharesFrom([
        [2, 8, 4],
        [1, NaN, 2],
      ])[1],
      [1, 4, 4],
      2,
    );
  });

  test('a CPUE of 0 beside a catch counts as missing', () => expectShares(sharesFrom([[2, 0, 4]])[0], [2, 3, 8]));

  test('smoothing averages the years either side', () => {
    expectShares(
      sharesFrom(
        [
          [1, 3, 2],
          [3, 1, 2],
          [2, 2, 2],
        ],
        { smoothingYears: 1 },
      )[1],
      [2, 2, 4],
    );
  });
});

describe('in a static fishery that fishes every box', () => {
  const effort = [24, 1, 1, 2, 1].map((thousand_hooks, box) => ({ year: 2001, box: box + 1, thousand_hooks }));
  const settings = changed(STATIC, {
    population: { deaths: 'independent' },
    movement: { distance_multiplier: 0.4 },
    fishing: { effort },
    tagging: { releases: { total: 150, boxes: [1] } },
  });

  test.each([
    [{}],
    [{ mixing_years: 1, max_years_at_liberty: 2, detection: 0.7, tagging_mortality: 0.2, tag_loss: 0.1 }],
  ])('the correction takes away the bias, though tags are fished down where they lie: %j', async (tagging) => {
    const { scenario } = await load(changed(settings, { tagging }));
    const simulate = simulatorOf(planOf(scenario), wasm);
    const replicates = tabulate(800, (index) => simulate(index + 1));
    expectMean(replicates.map(ratioOf(scenario, corrected('chapman'))), 1);
    expect(() => expectMean(replicates.map(ratioOf(scenario, 'chapman')), 1)).toThrow(/the mean/);
  });

  test('multipliers turn the recaptures of mixed tags into those expected', async () => {
    // One cohort, no movement and no deaths: a box fished at rate h gives up h(1 − h)^k of its tags after k years.
    const { scenario } = await load(changed(settings, { population: { natural_mortality: 0 } }));
    const { observations } = simulatorOf(planOf(scenario), wasm)(1);
    const { catchTonnes, cpue } = observations.boxes;
    const biomass = scenario.boxes.map(({ areaKm2 }, box) => (areaKm2 * cpue[0][box]) / 0.1);
    const h = catchTonnes[0][0] / biomass[0];
    const U = observations.catchTonnes[0] / biomass.reduce((total, each) => total + each);
    const oneCohort = {
      ...observations,
      releases: [100, 0, 0, 0, 0],
      recaptures: [[0, ...tabulate(4, (k) => 100 * h * (1 - h) ** k)]],
      boxes: { catchTonnes, cpue, releases: [[100, 0, 0, 0, 0]] },
    };
    const [multipliers] = modelCorrector(
      { spatial_correction: { distance_multiplier: 0, cpue_smoothing_years: 0, unfished_density: 1 } },
      contextOf(scenario),
    )(oneCohort).multipliers;
    for (let k = 0; k < 4; k++) expect(multipliers[k + 1] * U * (1 - U) ** k).toBeCloseTo(h * (1 - h) ** k, 9);
  });
});

test('at South Georgia, the correction leaves under 3% of bias in noise-free data, and the wrong movement more', async () => {
  const { scenario } = await loadScenario(disk, packageFile('scenarios/south-georgia.yaml'));
  const replicate = expectedReplicate(planOf(scenario));
  const bias = (options, quantity) => ratioOf(scenario, options, quantity)(replicate) - 1;
  expect(bias('chapman')).toBeLessThan(-0.2);
  for (const method of ['petersen', 'chapman']) expect(Math.abs(bias(corrected(method)))).toBeLessThan(0.03);
  expect(bias('integrated', 'b0')).toBeLessThan(-0.1);
  expect(Math.abs(bias(corrected('integrated'), 'b0'))).toBeLessThan(0.03);
  expect(bias(corrected('chapman', { distance_multiplier: 0.5 }))).toBeGreaterThan(0.03);
  expect(bias(corrected('chapman', { distance_multiplier: 2 }))).toBeLessThan(-0.03);
});
