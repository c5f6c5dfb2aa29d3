import { describe, expect, test } from 'vitest';
import { analyseAssessment } from '../../../src/assess/analyse.js';
import { modelWarnings } from '../../../src/report/assess/model/warnings.js';
import { NORMAL_975 } from '../../../src/statistics/normal.js';
import { mean, sum, tabulate } from '../../../src/statistics/vectors.js';
import { estimatorsOf } from '../../../src/study/run/job.js';
import { assessmentWith } from '../../support/assessment.js';
import { INDEX, INDEX_CV, MIXED, studyOf, surveyedStock } from '../../support/integrated-assessments.js';
import { changed } from '../../support/small-scenarios.js';
import { expectMean } from '../../support/statistics.js';

const VARIANCE = Math.log(1 + INDEX_CV ** 2);
const bestB0 = (values) => Math.exp(mean(values.map(Math.log)) + VARIANCE / 2);
const analysed = async (options, analyses) =>
  (await analyseAssessment(await assessmentWith(surveyedStock(options, analyses)))).integrated;
const b0Of = ({ derived }) => derived.find(({ quantity }) => quantity === 'b0').estimate;

describe('a profile', () => {
  test('of a lognormal mean is a parabola in its logarithm, with the normal interval', async () => {
    const [profile] = (await analysed({}, { profiles: true })).profiles;
    const [best, se] = [bestB0(INDEX), Math.sqrt(VARIANCE / INDEX.length)];
    const least = Math.min(...profile.points.map(({ objective }) => objective));
    expect(profile.points).toHaveLength(17);
    for (const { value, objective, terms, status } of profile.points) {
      expect(objective - least).toBeCloseTo((Math.log(value / best) / se) ** 2 / 2, 5);
      expect(sum(terms.map((term) => term.value))).toBeCloseTo(objective, 9);
      expect(status).toBe('ok');
    }
    expect(Math.log(profile.lower / best)).toBeCloseTo(-NORMAL_975 * se, 4);
    expect(Math.log(profile.upper / best)).toBeCloseTo(NORMAL_975 * se, 4);
  });

  test('fits the other parameters at each value', async () => {
    // With a lognormal prior on q, the variance of ln B0 gains the prior's. Held at its estimate, q would add nothing.
    const series = [{ name: 'survey', q: { prior: { type: 'lognormal', sigma: 0.3 } } }];
    const [{ lower, upper }] = (await analysed({ series }, { profiles: ['b0'] })).profiles;
    expect(Math.log(upper / lower) / 2).toBeCloseTo(NORMAL_975 * Math.sqrt(VARIANCE / INDEX.length + 0.3 ** 2), 4);
  });

  test('keeps to the range given, and has no limit beyond it', async () => {
    const [profile] = (await analysed({}, { profiles: [{ from: 1100, to: 4400, points: 3 }] })).profiles;
    expect(profile.points.map(({ value }) => value)).toEqual([1100, profile.estimate, 2200, 4400]);
    expect([profile.lower, profile.upper > 0]).toEqual([NaN, true]);
  });

  test.each([
    [{ profiles: ['bo'] }, /a\.yaml:\d+: profiles\[1\].*"bo" is not an estimated parameter.*"b0"/],
    [{ profiles: [{ from: 0 }] }, /profiles\[1\]\.from: 0 lies outside the bounds/],
    [{ profiles: [{ from: 9, to: 2 }] }, /the range does not rise/],
    [{ retrospectives: { years: 7 } }, /retrospectives\.years: 7 years cannot be dropped from 8. Give years: 6/],
  ])('and the like are refused by line: %j', async (analyses, message) => {
    await expect(analysed({}, analyses)).rejects.toThrow(message);
  });
});

test("each retrospective of a lognormal mean is the mean of the years kept, and Mohn's rho follows", async () => {
  const { peels, rho } = (await analysed({}, { retrospectives: { years: 3 } })).retrospective;
  const wanted = tabulate(4, (dropped) => bestB0(INDEX.slice(0, INDEX.length - dropped)));
  expect(peels.map(({ lastYear }) => lastYear)).toEqual([2008, 2007, 2006, 2005]);
  peels.forEach(({ estimates }, dropped) => expect(estimates[0].estimate / wanted[dropped]).toBeCloseTo(1, 4));
  const rhoOf = (name) => rho.find(({ quantity }) => quantity === name);
  expect(rhoOf('ssb').rho).toBeCloseTo(mean(wanted.slice(1).map((b0) => b0 / wanted[0] - 1)), 4);
  expect(rhoOf('status')).toEqual({ quantity: 'status', rho: expect.closeTo(0, 6), peels: 3 });
});

test('a retrospective is the assessment of the shorter data', async () => {
  const [long, short] = await Promise.all([2012, 2010].map((last) => studyOf({ ...MIXED, years: [2001, last] })));
  const { peels } = (await long.assess(long.simulate(1).observations, { retrospectives: { years: 2 } })).integrated
    .retrospective;
  const alone = (await short.assess(short.simulate(1).observations)).integrated;
  expect(peels[2].estimates[0].estimate / b0Of(alone)).toBeCloseTo(1, 4);
});

describe('restarts', () => {
  test('all agree where there is one minimum, from starts as scattered as was asked', async () => {
    const results = await analysed({}, { restarts: { count: 300, jitter: 0.5 } });
    expect(new Set(results.restarts.map(({ outcome }) => outcome))).toEqual(new Set(['same']));
    expect(results.restarted).toBe(false);
    const rises = results.restarts.map(({ startObjective }) => startObjective - results.fit.value);
    expectMean(rises, (0.5 ** 2 * INDEX.length) / VARIANCE / 2);
  });

  test('rescue a fit that began on a flat, and the results are then the better fit', async () => {
    // So steep a curve has no slope between two ages. The true one rises between 3 and 4.
    const steep = { curve: 'logistic', a50: 3.5, ato95: 0.02 };
    const estimators = [{ method: 'integrated', selectivity: { ...steep, a50: { start: 2.5 } } }];
    const { simulate, assess } = await studyOf(changed(MIXED, { fishing: { selectivity: steep }, estimators }));
    const { observations } = simulate(1);
    const [stuck, rescued] = [await assess(observations), await assess(observations, { restarts: { count: 30 } })];
    const a50Of = ({ integrated: { model, point } }) => model.parameters.valuesAt(point).at(-1);
    expect([a50Of(stuck), a50Of(rescued)].map(Math.floor)).toEqual([2, 3]);
    expect(rescued.integrated.restarted).toBe(true);
    expect(rescued.estimates[0].estimate).toBe(b0Of(rescued.integrated));
  });
});

describe('reweighting', () => {
  const reweighted = (reweighting) => ({ estimators: [{ method: 'integrated', reweighting }] });
  /** The same ages, said to come from `times` as many fish. */
  const overstated = (observations, times) => ({
    ...observations,
    compositions: observations.compositions.map((each) => ({
      ...each,
      sampleSizes: each.sampleSizes.map((size) => size * times),
    })),
  });

  test('undoes a sample size that is overstated, and ends at the same fit', async () => {
    const { simulate, assess } = await studyOf({ ...MIXED, ...reweighted(true) });
    const { observations } = simulate(1);
    const honest = (await assess(observations)).integrated;
    const boastful = (await assess(overstated(observations, 20))).integrated;
    const multiplierOf = ({ model }) => model.inputs.weights.fishery_ages.multiplier;
    expect(multiplierOf(honest) / multiplierOf(boastful) / 20).toBeCloseTo(1, 2);
    expect(b0Of(boastful) / b0Of(honest)).toBeCloseTo(1, 3);
  });

  test('finds the overdispersion of simulated ages and tags', async () => {
    // Only B0 is estimated, which takes at most one of the 11 degrees of freedom in the mean ages.
    const model = {
      method: 'integrated',
      selectivity: MIXED.fishing.selectivity,
      recaptures: 'totals',
      reweighting: true,
    };
    const { simulate, assess } = await studyOf({ ...MIXED, estimators: [model] });
    const tripled = (counts) => counts.map((count) => 3 * count);
    const weights = [];
    for (let replicate = 1; replicate <= 16; replicate++) {
      const { releases, recaptures, ...rest } = overstated(simulate(replicate).observations, 5);
      const copied = {
        ...rest,
        releases: tripled(releases),
        recaptures: recaptures.map(tripled),
        tagLengths: undefined,
      };
      weights.push((await assess(copied)).integrated.model.inputs.weights);
    }
    expectMean(
      weights.map(({ fishery_ages }) => 1 / fishery_ages.multiplier),
      5,
      'of ages',
      1 / 11,
    );
    // Recaptures are binomial, at a harvest rate below 0.1, where the measure takes them as Poisson.
    expectMean(
      weights.map(({ tags_2001 }) => tags_2001.dispersion),
      3,
      'of tags',
      0.1,
    );
  });

  test('keeps to its options', async () => {
    const { simulate, assess } = await studyOf(MIXED);
    const observations = overstated(simulate(1).observations, 0.05);
    const run = async (options) => (await assess(observations, reweighted(options))).integrated;
    const once = await run({ rounds: 1, tags: 'by_cohort', compositions: 'candy', keep: ['tags_2002'] });
    const { fishery_ages, tags_2001, tags_2002, tags_2003 } = once.model.inputs.weights;
    expect([once.status, once.fit.rounds.length, tags_2002.dispersion]).toEqual(['ok', 2, undefined]);
    expect(fishery_ages.multiplier).toBeGreaterThan(5);
    expect(tags_2001.dispersion).not.toBe(tags_2003.dispersion);
    const capped = (await run({ upweighting: false, tags: 'none' })).model.inputs.weights;
    expect([capped.fishery_ages?.multiplier ?? 1, capped.tags_2001.dispersion]).toEqual([1, undefined]);
    await expect(run({ keep: ['tags_2O01'] })).rejects.toThrow(/reweighting\.keep\[1\].*"tags_2001"/);
  });

  test('warns of a series that is too short', async () => {
    const settings = surveyedStock({ reweighting: true });
    settings.data.indices[0].table.length = 2;
    const { integrated } = await analyseAssessment(await assessmentWith(settings));
    expect(modelWarnings(integrated)).toEqual([expect.stringMatching(/Too few observations to reweight survey/)]);
  });

  test('in a study gives what assess gives, whatever replicate came before', async () => {
    const { job, simulate, assess } = await studyOf({ ...MIXED, ...reweighted(true) });
    const [{ estimate }] = await estimatorsOf(job);
    estimate(overstated(simulate(2).observations, 9));
    const { observations } = simulate(1);
    expect((await assess(observations)).estimates).toMatchObject(estimate(observations));
  });
});
