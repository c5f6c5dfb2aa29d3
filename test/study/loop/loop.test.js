import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { disk } from '../../../src/node/disk.js';
import { mse } from '../../../src/node/study/loop-library.js';
import { planOf } from '../../../src/simulate/plan.js';
import { reference } from '../../../src/simulate/reference/backend.js';
import { simulatorOf } from '../../../src/simulate/simulator.js';
import { wasm } from '../../../src/simulate/wasm/backend.js';
import { mean, sum, variance } from '../../../src/statistics/vectors.js';
import { loopRunner } from '../../../src/study/loop/runner.js';
import { estimatorsOf, jobOf, studyJobOf } from '../../../src/study/run/job.js';
import { loadStudy } from '../../../src/study/set-up/load.js';
import { ROOT } from '../../support/cli.js';
import { STOCK, folderWith, loaded, managed } from './support.js';

const RATE = { harvest_rate: 0.1 };
const column = (rows, key) => rows.map((row) => row[key]);
const expectNear = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

test('South Georgia without noise gives the values of a separate program', async () => {
  const rule = { harvest_rate: 0.06 };
  const study = {
    scenario: join(ROOT, 'scenarios/south-georgia.yaml'),
    replicates: 8,
    set: { 'population.recruitment.sigma': 0, recapture: 'expected' },
    management: {
      until: 2049,
      every_years: 1,
      procedures: [
        { name: 'truth', estimator: 'truth', rule },
        { name: 'petersen', estimator: 'petersen', rule },
        { name: 'ramp', estimator: 'truth', rule: { ...rule, ramp: { zero_at: 0.2, full_at: 0.5 } } },
      ],
    },
  };
  const { performance, years } = await mse(join(folderWith(study), 'study.yaml'), { threads: 1 });
  const checked = {
    truth: [3818, 0.4176, 0.4031, 3361],
    petersen: [2924, 0.4862, 0.4894, 2900],
    ramp: [3764, 0.4562, 0.4557, 3096],
  };
  const measure = (name, key) => performance.find((row) => row.procedure === name && row.measure === key).value;
  for (const [name, expected] of Object.entries(checked)) {
    const at = (quantity, year) =>
      years.find((row) => row.procedure === name && row.quantity === quantity && row.year === year).mean;
    const found = [
      at('catch_t', 2015),
      at('status', 2030),
      measure(name, 'final_status'),
      measure(name, 'mean_catch_t'),
    ];
    found.forEach((value, index) => expectNear(value, expected[index], name === 'petersen' ? 0.01 : 0.005));
  }
  expectNear(measure('petersen', 'catch_forgone_t'), 3361 - 2900, 0.02);
});

describe.each(Object.entries({ wasm, reference }))('under a fixed catch on %s', (name, backend) => {
  const noisy = { 'fishing.effort_cv': 0.4, 'fishing.catchability_cv': 0.2, 'observations.cpue': { cv: 0.2 } };

  test('the loop equals bench over the same years, and its fits grow to equal a fresh one', async () => {
    const procedures = ['chapman', 'integrated'].map((name) => ({ name, estimator: name, rule: { catch_t: 50 } }));
    const loop = await managed({ until: 2017, procedures }, { replicates: 2, set: noisy }, name);
    const set = { ...noisy, years: [2001, 2016], 'estimators.integrated.year_classes.years': [2001, 2013] };
    const job = jobOf(await (await loaded({ set })).scenario(0));
    const { truth, observations } = simulatorOf(planOf(job.plan.scenario), backend)(2);

    for (const { label, targets, estimate } of await estimatorsOf(job)) {
      const rows = loop.rows({ replicate: 2, procedure: label }).slice(0, -1);
      expect(column(rows, 'status')).toEqual(truth.quantities.status);
      expect(column(rows, 'vulnerable_biomass_t')).toEqual(truth.quantities.vulnerable_biomass);
      expect(column(rows, 'catch_t')).toEqual(observations.catchTonnes);
      expect(column(rows, 'tags')).toEqual(observations.releases);
      const at = targets.findIndex(({ quantity, year }) => quantity === 'vulnerable_biomass' && year === 2016);
      // Two fits agree to the optimiser's tolerance.
      const tolerance = label === 'chapman' ? 1e-12 : 1e-4;
      expectNear(rows.at(-1).estimated_vulnerable_biomass_t, estimate(observations)[at].estimate, tolerance);
    }
  });
});

test('no procedure can see a year beyond its lag', async () => {
  const catches = (last) =>
    [2001, 2002, 2003, 2004, 2005, 2006, 2007, 2008].map((year) => ({ year, catch_t: year < 2007 ? 50 : last }));
  const procedures = ['truth', 'chapman', 'integrated'].flatMap((estimator) =>
    [1, 3].flatMap((lag_years) =>
      [RATE, ...(estimator === 'chapman' ? [] : [{ constant_catch: { simulations: 10 } }])].map((rule, index) => ({
        name: `${estimator} ${lag_years} ${index}`,
        estimator,
        lag_years,
        rule,
      })),
    ),
  );
  const cases = [50, 120].map((last) => ({ name: `then ${last}`, 'fishing.catch_t': catches(last) }));
  const { rows } = await managed({ until: 2009, procedures }, { replicates: 1, cases });
  for (const { name, lag_years } of procedures) {
    const [usual, changed] = column(rows({ procedure: name, year: 2009 }), 'limit_t');
    expect(usual, name).toBeGreaterThan(0);
    expect(usual === changed, name).toBe(lag_years === 3);
  }
});

test("a replicate's results do not depend on which others the thread has run", async () => {
  const procedures = [
    { name: 'fit', estimator: 'integrated', rule: { ...RATE, ramp: { zero_at: 0.6, full_at: 0.8 } } },
  ];
  const { loop } = await studyJobOf(await (await loaded({ management: { until: 2014, procedures } })).scenario(0));
  const run = await loopRunner(loop, wasm);
  const alone = run(3, 1).values;
  expect(run(1, 3).values.slice(-alone.length)).toEqual(alone);
});

describe('a limit', () => {
  test('holds for its interval, within its caps, and is the rate times the biomass that was last seen', async () => {
    const procedures = [
      { name: 'free', estimator: 'truth', rule: RATE, every_years: 3, lag_years: 2 },
      { name: 'capped', estimator: 'truth', rule: { harvest_rate: 0.5 }, max_change: 0.1 },
    ];
    const { rows } = await managed({ procedures });
    const own = (year) => rows({ replicate: 1, procedure: 'free', year })[0];
    for (const year of [2012, 2013, 2014]) expect(own(year).limit_t).toBe(0.1 * own(2010).vulnerable_biomass_t);
    expect(column(rows({ replicate: 1, procedure: 'free', assessment: 'ok' }), 'year')).toEqual([2009, 2012, 2015]);
    const capped = rows({ replicate: 1, procedure: 'capped' });
    expect(capped[8].limit_t).toBeCloseTo(1.1 * capped[7].catch_t, 9);
    expect(capped[10].limit_t).toBeCloseTo(1.21 * capped[7].catch_t, 9);
  });

  test('is caught with the error that is asked for', async () => {
    const procedures = [{ name: 'loose', rule: { catch_t: 20 }, implementation_error: { mean: 1.2, cv: 0.3 } }];
    const { rows } = await managed({ until: 2058, procedures }, { replicates: 12 });
    const ratios = rows({ limit_t: 20 }).map(({ catch_t }) => catch_t / 20);
    expect(Math.abs(mean(ratios) - 1.2)).toBeLessThan((4 * 0.36) / Math.sqrt(600));
    // The lognormal's kurtosis of 4.6 makes the relative error of its standard deviation √(3.6 / 4n).
    expectNear(Math.sqrt(variance(ratios)), 0.36, 4 * Math.sqrt(3.6 / 2400));
  });

  test('is shared among the fisheries that report, and what goes unreported comes on top', async () => {
    const fishing = [
      { ...STOCK.fishing, name: 'large', catch_t: 30 },
      { ...STOCK.fishing, name: 'leaky', catch_t: 20, unreported_share: 0.5 },
      { ...STOCK.fishing, name: 'illegal', catch_t: 7, unreported_share: 1 },
    ];
    const set = { fishing, 'tagging.releases.per_tonne': 0.1 };
    const { measure } = await managed({ procedures: [{ name: 'half', rule: { catch_t: 20 } }] }, { set });
    expectNear(measure('half', 'mean_catch_t').value, 15 + 10 + 7, 0.002);
  });

  test('stays as it was when an assessment fails, and the failure is counted', async () => {
    const procedures = [{ name: 'untagged', estimator: 'chapman', rule: RATE, tagging: { releases: { total: 0 } } }];
    const { rows, measure, failures } = await managed({ procedures });
    // Tags of 2008 are followed until 2011, so the data of 2012 and 2014 have none.
    const own = rows({ replicate: 1 }).slice(8);
    expect(
      column(own, 'assessment')
        .filter(Boolean)
        .map((status) => status === 'ok'),
    ).toEqual([true, true, false, false]);
    expect(new Set(column(own.slice(2), 'limit_t')).size).toBe(1);
    expect(measure('untagged', 'failed_assessments').value).toBe(0.5);
    expect(sum(column(failures, 'n'))).toBe(6);
  });
});

test('a closed fishery reopens, and a collapsed stock is a result', async () => {
  const ramp = { harvest_rate: 0.3, ramp: { zero_at: 0.8, full_at: 0.81 } };
  const procedures = [
    { name: 'closes', estimator: 'integrated', rule: ramp, max_increase: 0.1 },
    ...['chapman', 'integrated'].map((name) => ({ name, estimator: name, rule: RATE, min_catch_t: 5000 })),
  ];
  const set = { 'population.recruitment.sigma': 0, 'fishing.selectivity.a50': 1.5, 'tagging.releases.per_tonne': 2 };
  const { rows, measure, scenarios } = await managed({ until: 2022, procedures }, { replicates: 1, set });
  const limits = column(rows({ procedure: 'closes' }).slice(8), 'limit_t');
  expect(limits[0]).toBe(0);
  expect(Math.max(...limits)).toBeGreaterThan(100);
  expect(measure('closes', 'years_closed').value).toBe(limits.filter((limit) => limit === 0).length / 14);
  for (const name of ['chapman', 'integrated']) {
    expect(measure(name, 'final_status').value).toBeLessThan(0.001);
    expect(measure(name, 'below_20_ever').value).toBe(1);
  }
  expect(scenarios[0].shortfall.replicates).toBe(1);
});

test('the future and the tagging change when they are told to, and the history never does', async () => {
  const procedures = [
    { name: 'as now', rule: { catch_t: 50 } },
    { name: 'more tags', rule: { catch_t: 50 }, tagging: { releases: { total: 777, boxes: [2] } } },
  ];
  const future = [
    { from: 2011, set: { closures: [{ boxes: [3], effort: 'lost' }] } },
    { from: 2014, set: { closures: [] }, mean_recruitment: 0 },
  ];
  const { rows } = await managed({ until: 2030, future, procedures }, { replicates: 1 });
  const [usual, more] = procedures.map(({ name }) => rows({ procedure: name }));
  expect(column(more.slice(0, 8), 'tags')).toEqual(column(usual.slice(0, 8), 'tags'));
  expect(column(more.slice(0, 9), 'status')).toEqual(column(usual.slice(0, 9), 'status'));
  expect(column(more.slice(8, 14), 'tags')).toEqual(Array(6).fill(777));
  // Box 3 has 90 of the 190 km², and so of the effort.
  [1, 1, 10 / 19, 10 / 19, 10 / 19, 1].forEach((kept, at) => expectNear(usual[8 + at].catch_t, 50 * kept, 0.01));
  expect(usual.at(-1).status).toBeLessThan(0.01);
});

test('measures are those of the replicates, and differences are paired', async () => {
  const procedures = ['truth', 'chapman'].map((name) => ({ name, estimator: name, rule: { harvest_rate: 0.2 } }));
  const factors = { 'management.every_years': [2, 4] };
  const { rows, measure, difference } = await managed({ procedures }, { replicates: 21, factors });
  const [first, second] = [2, 4].map((every) => `management.every_years=${every}`);
  const byReplicate = (procedure, score, scenario = first) =>
    Array.from({ length: 21 }, (_, at) => score(rows({ scenario, procedure, replicate: at + 1 })));
  const error = (values) => Math.sqrt(variance(values) / values.length);
  const meanCatch = (own) => mean(column(own.slice(8), 'catch_t'));
  const lowest = (own) => Math.min(...column(own.slice(8), 'status'));
  const expectMean = ({ value, difference, mcse }, values) => {
    expect(value ?? difference).toBeCloseTo(mean(values), 9);
    expect(mcse).toBeCloseTo(error(values), 9);
  };

  const [ours, theirs] = ['chapman', 'truth'].map((name) => byReplicate(name, meanCatch));
  const gains = ours.map((tonnes, at) => tonnes - theirs[at]);
  expectMean(measure('chapman', 'mean_catch_t'), ours);
  expectMean(
    measure('chapman', 'catch_forgone_t'),
    gains.map((gain) => -gain),
  );
  expect(measure('chapman', 'catch_forgone').value).toBeCloseTo(1 - sum(ours) / sum(theirs), 9);
  expectMean(difference({ procedure: 'chapman', versus_procedure: 'truth', measure: 'mean_catch_t' }), gains);
  expectMean(
    difference({ scenario: second, procedure: 'chapman', versus_scenario: first, measure: 'mean_catch_t' }),
    byReplicate('chapman', meanCatch, second).map((tonnes, at) => tonnes - ours[at]),
  );
  expectMean(
    measure('chapman', 'below_50_ever'),
    byReplicate('chapman', (own) => Number(lowest(own) < 0.5)),
  );
  expectMean(
    measure('chapman', 'below_50_final'),
    byReplicate('chapman', (own) => Number(own.at(-1).status < 0.5)),
  );
  expect(measure('chapman', 'lowest_status').value).toBe(byReplicate('chapman', lowest).sort((a, b) => a - b)[10]);
  const changes = (own) => mean(own.slice(8).map(({ catch_t }, at) => Math.abs(catch_t - own[7 + at].catch_t)));
  expect(measure('chapman', 'catch_variation').value).toBeCloseTo(sum(byReplicate('chapman', changes)) / sum(ours), 9);
  const bias = (own) =>
    mean(
      own.flatMap((row) =>
        row.estimated_vulnerable_biomass_t ? row.estimated_vulnerable_biomass_t / row.vulnerable_biomass_t - 1 : [],
      ),
    );
  expectMean(measure('chapman', 'biomass_bias'), byReplicate('chapman', bias));
});

describe('tuning', () => {
  const tuned = (final_status) => [{ name: 'tuned', estimator: 'truth', rule: { tune: { final_status } } }];

  test('finds a rate that meets the status when it is written in', async () => {
    const { measure } = await managed({ procedures: tuned(0.45) }, { replicates: 15 });
    const { value: harvest_rate, mcse } = measure('tuned', 'harvest_rate');
    const again = await managed(
      { procedures: [{ name: 'set', estimator: 'truth', rule: { harvest_rate } }] },
      { replicates: 15 },
    );
    expect(Math.abs(again.measure('set', 'final_status').value - 0.45)).toBeLessThanOrEqual(0.001);
    expect(measure('tuned', 'final_status')).toEqual({ ...again.measure('set', 'final_status'), procedure: 'tuned' });
    expect(mcse).toBeGreaterThan(0);
  });

  test('says so when no rate can', async () => {
    await expect(managed({ until: 2010, procedures: tuned(0.99) })).rejects.toThrow(
      /study\.yaml:\d+: .*final_status: no rate meets this: even at 0,/,
    );
  });
});

describe('a mistake is reported at its line', () => {
  const one = (changes) => ({ procedures: [{ name: 'a', estimator: 'chapman', rule: RATE, ...changes }] });
  test.each([
    [{ ...one(), until: 2008 }, /management\.until: .*from 2009/],
    [one({ rule: { ...RATE, catch_t: 3 } }), /rule: a rule needs exactly one/],
    [one({ rule: { ...RATE, ramp: { zero_at: 0.2, full_at: 0.5 } } }), /rule\.ramp: this needs status/],
    [one({ rule: { constant_catch: true } }), /constant_catch: this needs catch_limit/],
    [one({ rule: { catch_t: 3, mean_years: 5 } }), /mean_years: this applies only/],
    [one({ estimator: 'chapmann' }), /estimator: there is no estimator "chapmann".*chapman/],
    [one({ estimator: undefined }), /estimator: this is missing/],
    [one({ estimator: { method: 'chapman', detection: 2 } }), /procedures\[1\]\.estimator\.detection/],
    [one({ estimator: { method: 'integrated', series: [{ name: 'cpue' }] } }), /estimator\.series\[1\]\.name: "cpue"/],
    [one({ lag_years: 9 }), /lag_years: the first assessment would have no data/],
    [one({ tagging: { releases: { total: 5, boxes: [9] } } }), /tagging\.releases\.boxes\[1\]: there is no box "9"/],
    [{ ...one(), future: [{ set: { 'population.b0_t': 5 } }] }, /population\.b0_t: this cannot change/],
    [{ ...one(), future: [{ set: { 'fishing.effort_cv': 1 } }] }, /set: this changes what the fisheries must keep/],
    [{ ...one(), future: [{ from: 2012 }, { from: 2011 }] }, /future\[2\]\.from/],
    [{ procedures: [...one().procedures, ...one().procedures] }, /two procedures are called "a"/],
  ])('%j', async (management, message) => {
    const error = await managed(management).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(error.message).toMatch(/study\.yaml:\d+: /);
  });

  test('years that would end among the managed ones get a warning', async () => {
    const study = { set: { 'tagging.releases.years': [2001, 2012] }, management: { until: 2016, ...one() } };
    const { warnings } = await loadStudy(disk, join(folderWith(study), 'study.yaml'));
    expect(column(warnings, 'message')).toEqual(['this does not end in 2012: what holds in 2008 goes on to 2016']);
  });
});
