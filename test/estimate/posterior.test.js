import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { derivedSeries, samplePosterior } from '../../src/estimate/integrated/analyses/posterior/mcmc.js';
import { mcmcSchema } from '../../src/estimate/integrated/analyses/posterior/options.js';
import { fitModel, startingPoint } from '../../src/estimate/integrated/fit.js';
import { Model } from '../../src/estimate/integrated/model.js';
import { describeModel } from '../../src/estimate/integrated/options/describe.js';
import { optionsSchema } from '../../src/estimate/integrated/options/schema.js';
import { withoutLastYears } from '../../src/estimate/integrated/truncate.js';
import { parseSettings } from '../../src/input/settings.js';
import { catchLimitOutput } from '../../src/manage/catch-limit.js';
import { underCatch } from '../../src/manage/decision-rule.js';
import { stockReader } from '../../src/manage/fitted-stock.js';
import { drawFutures } from '../../src/manage/futures.js';
import { projectionSchema } from '../../src/manage/options.js';
import { projector } from '../../src/manage/project-model.js';
import { onThreads } from '../../src/node/chain-threads.js';
import { disk } from '../../src/node/disk.js';
import { posteriorText, posteriorWarnings } from '../../src/report/assess/posterior/posterior-text.js';
import { projectionText } from '../../src/report/assess/posterior/projection-text.js';
import { posteriorSection, projectionSection } from '../../src/report/assess/posterior/sections.js';
import { contextOf } from '../../src/scenario/context.js';
import { scenarioFrom } from '../../src/scenario/load.js';
import { finalStock } from '../../src/simulate/final-stock.js';
import { planOf } from '../../src/simulate/plan.js';
import { dot, shares, tabulate } from '../../src/statistics/vectors.js';
import { ROOT } from '../support/cli.js';
import { expectedReplicate } from '../support/expected-replicate.js';

const FILE = join(ROOT, 'scenarios/well-mixed.yaml');
const CERTAIN = projectionSchema.parse({ recruitment_sigma: 0, simulations: 1, years: 5 });
const SELECTIVITY = { curve: 'logistic', a50: 6, ato95: 2 };

/** Ten years of the well-mixed scenario with few tags and ages, and every draw at its expectation. */
async function smallStudy(change = () => {}) {
  const file = parse(readFileSync(FILE, 'utf8'));
  file.years = [1995, 2004];
  file.population = { ...file.population, max_age: 15, mortality_before_fishing: 0.3 };
  file.population.recruitment = { steepness: 0.75, sigma: 0 };
  file.tagging = { ...file.tagging, releases: { per_tonne: 0.01, years: [2002, 2004] }, tagging_mortality: 0 };
  file.observations.ages_per_year = 30;
  change(file);
  const { scenario } = await scenarioFrom(disk, parseSettings(stringify(file), FILE));
  const plan = planOf(scenario);
  return { plan, context: contextOf(scenario), ...expectedReplicate(plan) };
}

function dataOf({ context, observations }, options) {
  const chosen = optionsSchema.parse({ year_classes: { form: 'constant' }, ...options });
  return { description: describeModel(chosen, context, observations), observations };
}

function expectClose(actual, expected, digits) {
  expect(actual).toHaveLength(expected.length);
  actual.forEach((value, index) => expect(value / expected[index]).toBeCloseTo(1, digits));
}

let study, model, mode, sample;
beforeAll(async () => {
  study = await smallStudy();
  model = new Model(dataOf(study));
  mode = fitModel(model).point;
  sample = await samplePosterior(model, mode, mcmcSchema.parse({ chains: 2, draws: 600 }));
});

describe('the posterior of the integrated model', () => {
  test('is that of quadrature, where only B0 is free and its prior is uniform', async () => {
    const b0_t = { lower: 6e4, upper: 6e5, prior: { type: 'uniform' } };
    const single = new Model(dataOf(study, { selectivity: SELECTIVITY, b0_t }));
    const fit = fitModel(single);
    const grid = tabulate(540, (step) => 6e4 + 1000 * (step + 0.5));
    const weights = shares(grid.map((b0) => Math.exp(fit.value - single.objective.value([Math.log(b0)]))));
    const drawn = await samplePosterior(single, fit.point, mcmcSchema.parse({ chains: 2, draws: 2000 }));
    const [{ summary }] = derivedSeries(drawn, 'b0');
    expect(Math.abs(summary.mean - dot(grid, weights))).toBeLessThan(4 * summary.mcse_mean);
    // Leaving out the Jacobian of the logarithm would move the mean by its variance over itself.
    expect(summary.sd ** 2 / summary.mean).toBeGreaterThan(8 * summary.mcse_mean);
  });

  test('is the same by NUTS and by Metropolis', async () => {
    const options = mcmcSchema.parse({ sampler: 'metropolis', chains: 2, warm_up: 1000, thin: 10 });
    const walked = await samplePosterior(model, mode, options);
    const parameters = sample.variables.filter(({ kind }) => kind === 'parameter');
    expect(parameters).toHaveLength(3);
    parameters.forEach(({ summary }, index) => {
      const other = walked.variables[index].summary;
      expect(Math.abs(summary.mean - other.mean)).toBeLessThan(4 * Math.hypot(summary.mcse_mean, other.mcse_mean));
    });
  });

  test('has the same draws on any number of threads, with the weights that are loaded', async () => {
    const options = mcmcSchema.parse({ chains: 3, draws: 50, warm_up: 20 });
    const reweighted = new Model(dataOf(study));
    reweighted.load({ weights: { tags_2002: { dispersion: 5 } } });
    const here = await samplePosterior(reweighted, mode, options);
    expect((await samplePosterior(reweighted, mode, options, onThreads(2))).chains).toEqual(here.chains);
    expect((await samplePosterior(model, mode, options)).chains).not.toEqual(here.chains);
    expect(posteriorWarnings(here).join()).toContain('fewer than 400 effective draws of b0');
  });

  test('is refused where nothing is free', async () => {
    const still = new Model(dataOf(study, { selectivity: SELECTIVITY, b0_t: 1e5 }));
    await expect(samplePosterior(still, [], mcmcSchema.parse({}))).rejects.toThrow(/no parameter is free/);
  });
});

describe('a projection goes on as', () => {
  const ssbOf = (stock) => underCatch(drawFutures([stock], CERTAIN), 4400)[0].status.map((share) => share * stock.b0);
  const twoFisheries = (file) => {
    const { effort } = file.fishing;
    file.fishing = [
      { name: 'line', effort, catch_t: 3300, selectivity: SELECTIVITY },
      { name: 'trawl', effort, catch_t: 1100, selectivity: { curve: 'logistic', a50: 3, ato95: 1 } },
    ];
  };

  test('the integrated model would, with two sexes, two fisheries and time steps', async () => {
    const data = dataOf(await smallStudy(twoFisheries), {
      b0_t: { start: 8e4 },
      sexes: [
        { name: 'male', natural_mortality: 0.16 },
        { name: 'female', growth: { k: 0.08 } },
      ],
      time_steps: [
        { name: 'summer', mortality_share: 0.4 },
        { name: 'winter', mortality_share: 0.6, growth_years: 0.5 },
      ],
      spawning: { step: 'winter', share: 0.3 },
      fisheries: [
        { name: 'line', step: 'winter', selectivity: SELECTIVITY },
        { name: 'trawl', step: 'summer', selectivity: { ...SELECTIVITY, a50: 3 } },
      ],
    });
    data.description = { ...data.description, recruitment: { ...data.description.recruitment, lagYears: 3 } };
    const [whole, earlier] = [new Model(data), new Model(withoutLastYears(data, 5))];
    const point = startingPoint(whole);
    const expected = whole.quantities(tabulate(5, (index) => ({ quantity: 'ssb', year: 2000 + index })))(point);
    expectClose(ssbOf(stockReader(earlier, CERTAIN)(point)), [...expected], 9);
  });

  test('the operating model would', async () => {
    const { plan, truth } = await smallStudy(twoFisheries);
    const stock = finalStock(plan, truth.numbers.slice(0, 5), truth.catchNumbers.slice(0, 5));
    expectClose(ssbOf(stock), truth.quantities.ssb.slice(5), 6);
  });
});

test('a model at the true values gives the true catch limit', () => {
  const { plan, truth, context } = study;
  const exact = new Model(dataOf(study, { selectivity: SELECTIVITY }));
  const { targets, estimates } = catchLimitOutput(
    { ...CERTAIN, years: 35, simulations: 50, recruitment_sigma: 0.6 },
    2004,
    context.assumptions,
  );
  const [{ estimate }] = estimates(exact, { point: [Math.log(1e5)], status: 'ok' });
  expect(targets).toMatchObject([{ quantity: 'catch_limit', year: 2005 }]);
  expectClose([estimate], [targets[0].limitFor(finalStock(plan, truth.numbers, truth.catchNumbers))], 4);
});

test('year classes after the last estimated one are random in a projection', () => {
  const varying = new Model(dataOf(study, { year_classes: { form: 'free', years: [1995, 2000] } }));
  const stockWith = (options) => stockReader(varying, projectionSchema.parse(options))(startingPoint(varying));
  expect(stockWith({}).assumedYearClasses).toBe(4);
  expect(stockWith({}).strengths).toHaveLength(6);
  expect(stockWith({ first_random_year: 2005 }).assumedYearClasses).toBe(0);
});

test.each([
  [{ catch_shares: { pots: 1 } }, /no fishery called "pots"/],
  [{ recruitment: 'resampled' }, /none to resample/],
  [{ first_random_year: 2010 }, /no later than the first projected year/],
])('a projection refuses %j', (options, message) => {
  expect(() => stockReader(model, projectionSchema.parse(options))).toThrow(message);
});

test('a posterior and its projection are reported in words, tables and charts', () => {
  const options = projectionSchema.parse({ simulations: 100, catches_t: [0, 20000] });
  const projection = projector(model, options)(sample.chains.flatMap(({ draws }) => draws));
  expect(projection.catches.map(({ meetsRule }) => meetsRule)).toEqual([true, true, false]);
  expect(projectionText(projection)).toMatch(/The catch limit is [\d,]+ t a year/);
  expect(posteriorText(sample)).toMatch(/NUTS: 2 × 600 draws[^]*status 2004/);

  const files = { ...posteriorSection(sample).files, ...projectionSection(projection).files };
  const lines = (name) => files[name].trimEnd().split('\n');
  expect(lines('posterior-draws.csv')).toHaveLength(1 + 1200);
  expect(lines('projection.csv')).toHaveLength(1 + 2 * (10 + 3 * 35));
  expect(lines('projection.csv').at(-1)).toMatch(/^20000,status,2039,/);
  expect(files['projection.svg']).toContain('(the limit)');
});
