// Casal2's options that its published logs do not use, against closed forms.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyseAssessment } from '../../src/assess/analyse.js';
import { loadAssessment } from '../../src/assess/load.js';
import { parameterFileText, readParameterFile } from '../../src/assess/parameter-file.js';
import { equilibriumRecruits, relativeRecruits } from '../../src/biology/single-area/stock-recruit.js';
import { readCasal2 } from '../../src/casal2/read.js';
import { samplePosterior } from '../../src/estimate/integrated/analyses/posterior/mcmc.js';
import { fitModel, startingPoint } from '../../src/estimate/integrated/fit.js';
import { Model } from '../../src/estimate/integrated/model.js';
import { stockRecruitCurve } from '../../src/estimate/integrated/model/recruitment.js';
import { withoutLastYears } from '../../src/estimate/integrated/truncate.js';
import { constant } from '../../src/inference/tape/vector.js';
import { stockReader } from '../../src/manage/fitted-stock.js';
import { SMALL, edited, expectProjectionToFollow, readText } from '../support/casal2.js';
import { filesOf } from '../support/files.js';
import { expectExactGradient } from '../support/gradients.js';

const adding = (blocks) => ({ '@report all': `${blocks}\n@report all` });
const estimate = (parameter, lower, upper, rest = 'type uniform') =>
  `@estimate\nparameter ${parameter}\nlower_bound ${lower}\nupper_bound ${upper}\n${rest}\n`;
const B0 = 'parameter process[recruit].b0\nlower_bound 500\nupper_bound 1e6\ntype uniform_log';
const lengthAt = (age) => 110 * (1 - Math.exp(-0.4 * age));
const logistic = (x, a50, ato95) => 1 / (1 + 19 ** ((a50 - x) / ato95));
const closeTo = (values, digits = 8) => values.map((value) => expect.closeTo(value, digits));
const UNTAGGED = SMALL.replace(/@observation returns[^@]*/, '')
  .replace('m,f.none,2002', 'm,f.none')
  .replace('growth*4', 'growth');
const MEASURED = {
  'von_bertalanffy\nlinf 110\nk 0.4\nt0 0':
    'data\ninternal_gaps interpolate\ntime_step_proportions 0 0.5\ntime_step_measurements_were_made summer\ntable data\nyear 1 2 3 4\n2002 30 50 70 80\n2004 40 60 76 90\nend_table',
};

async function load(text) {
  const read = await readText(typeof text === 'string' ? text : edited(text));
  const model = new Model(read);
  const point = startingPoint(model);
  const valuesOf = (pick) => model.reader([pick(model.recorded)])(point)[0];
  const term = (name) => model.terms(point).find((each) => each.name === name).value;
  return { read, model, point, valuesOf, term, objective: model.objective.value(point) };
}

describe('a year in any order', () => {
  const orders = fc
    .shuffledSubarray(['recruit', 'grow_older', 'die', '|', 'die'], { minLength: 5 })
    .map((order) => order.join(' ').split('|'))
    .filter((steps) => steps.every((step) => step.includes('die')));
  const cycle = ([summer, winter]) =>
    UNTAGGED.replace('recruit die shed tag', summer)
      .replace('die shed grow_older', winter)
      .replace('relative_m_by_age one', 'relative_m_by_age [type=all_values; v=2 1.2 1 0.7]');

  test('starts from an equilibrium at B0, and is projected as it is fitted', async () => {
    const property = fc.asyncProperty(orders, async (order) => {
      const still = await load(
        cycle(order)
          .replace('1 0.5 1.5 1', '1*4')
          .replace(/\n200\d [34][05]0(?=\n)/g, ''),
      );
      expect(still.valuesOf(({ population }) => population.years[3].ssb)).toEqual(closeTo([5000]));
      expect(still.valuesOf(({ population }) => population.finalNumbers)).toEqual(
        closeTo(
          still.valuesOf(({ population }) => population.unfished.numbers),
          5,
        ),
      );
      const { model, point } = await load(cycle(order));
      expectProjectionToFollow(model, point);
    });
    await fc.assert(property, { numRuns: 40 });
  });

  test.each([
    [['recruit die', 'die grow_older'], 1],
    [['recruit die', 'grow_older die'], 2],
    [['grow_older recruit die', 'die'], 1],
    [['die', 'die grow_older recruit'], 0],
  ])('%j takes recruits from the SSB of %i years before', async (order, lagYears) => {
    expect((await readText(cycle(order))).description.recruitment.lagYears).toBe(lagYears);
  });

  test.each([
    ['recruit die shed tag', 'grow_older die shed', 'summer', 2003],
    ['recruit die shed tag', 'grow_older die shed', 'winter', 2003],
    ['recruit die shed tag', 'grow_older die shed', 'winter', 2002],
    ['recruit die shed tag', 'die shed grow_older', 'winter', 2002],
    ['die shed', 'grow_older recruit tag shed die', 'summer', 2003],
    ['die shed', 'grow_older recruit tag shed die', 'summer', 2004],
  ])('%s, then %s: the cohort seen in %s %i is the tagged part of the stock', async (summer, winter, step, year) => {
    const { read, model, point, valuesOf } = await load({
      'recruit die shed tag': summer,
      'processes die shed grow_older': `processes ${winter}`,
      'length_bins 20': 'length_bins 0',
      'time_step summer\ndetection 1\nyears 2003': `time_step ${step}\ntime_step_proportion 1\ndetection 1\nyears ${year}`,
      '2003 0 12 40': `${year} 0 12 40`,
      '2003 5000 20000 45000': `${year} 5000 20000 45000`,
    });
    const at = read.description.tagging.recaptures.sampling.moment.step;
    const [tagged, untagged] = ['tagged', 'untagged'].map((part) =>
      valuesOf(({ population, schedules }) =>
        schedules.lengthGivenClass({ step: at }).times(population.years[year - 2001].steps[at].end[part]),
      ),
    );
    const expected = [5000, 20000, 45000].map(
      (scanned, bin) => (scanned * tagged[bin]) / (tagged[bin] + untagged[bin]),
    );
    expect(model.fits(point).find(({ name }) => name === 'returns').expected[0]).toEqual(closeTo(expected));
  });
});

describe('growth', () => {
  test.each([
    ['true', (age) => (lengthAt(age) - lengthAt(1)) / (lengthAt(4) - lengthAt(1))],
    ['false', (age) => (age - 1) / 3],
  ])('has a CV that runs from first to last, with by_length %s', async (byLength, along) => {
    const { valuesOf } = await load({ 'cv_first 0.15': `cv_first 0.15\ncv_last 0.05\nby_length ${byLength}` });
    const deviations = [1, 2, 3, 4].map((age) => lengthAt(age) * (0.15 - 0.1 * along(age)));
    expect(valuesOf(({ schedules }) => schedules.lengths({ step: 0 }).deviations).slice(4)).toEqual(
      closeTo(deviations),
    );
  });

  test('from data fills its gaps, follows a year class between steps, and is projected at its last sizes', async () => {
    const { model, point, valuesOf } = await load({
      ...MEASURED,
      'processes die shed grow_older': 'processes die shed\n@time_step end\nprocesses grow_older',
      'summer winter': 'summer winter end',
      '0 0.5\ntime_step_m': '0 0.5 0\ntime_step_m',
    });
    const means = (step, year) => valuesOf(({ schedules }) => schedules.lengths({ step, year }).means).slice(0, 3);
    expect([means(0), means(0, 2001), means(0, 2002), means(0, 2003)]).toEqual([
      [35, 55, 73],
      [35, 55, 73],
      [30, 50, 70],
      [35, 55, 73],
    ]);
    expect(means(1, 2002)).toEqual([(30 + 55) / 2, (50 + 73) / 2, (70 + 85) / 2]);
    expectProjectionToFollow(model, point);
  });

  test('that is lognormal has half of an age below its median', async () => {
    const median = lengthAt(2) / Math.sqrt(1 + 0.15 ** 2);
    const { valuesOf } = await load({
      'length_bins 20 50': `length_bins 0 ${median}`,
      'cv_first 0.15': 'cv_first 0.15\ndistribution lognormal',
    });
    expect(valuesOf(({ schedules }) => schedules.lengthGivenClass({ step: 0 }).values)[1]).toBeCloseTo(0.5, 9);
  });
});

describe('selectivity', () => {
  const hooked = (valuesOf, year) => valuesOf(({ schedules }) => schedules.selectivity('hooked', year)).slice(0, 4);
  const curve = (a50) => closeTo([1, 2, 3, 4].map((age) => logistic(age, a50, 1)));

  test('of length is the mean over five quantiles', async () => {
    const { valuesOf } = await load({
      'a50 2\nato95 1': 'a50 60\nato95 20\nlength_based true',
      'upper_bound 4': 'upper_bound 99',
    });
    const deviates = [-1.2815515655, -0.5244005127, 0, 0.5244005127, 1.2815515655];
    const meanAt = (age) =>
      deviates.reduce((total, z) => total + logistic(lengthAt(age) * (1 + 0.15 * z), 60, 20) / 5, 0);
    expect(hooked(valuesOf)).toEqual(closeTo([1, 2, 3, 4].map(meanAt)));
  });

  test.each([
    ['constant\nvalues 1.5 3', [1.5, 3]],
    ['exogenous\na 0.1\nexogenous_variable 10 20', [1.5, 2.5]],
    ['annual_shift\na 0.1\nb 0.01\nc 0\nvalues 10 20', [1.75, 2.75]],
    ['linear\nintercept 1\nslope 0.5', [1, 1.5]],
  ])('varies with time as %j', async (type, [first, second]) => {
    const { valuesOf } = await load(
      adding(`@time_varying drift\nparameter selectivity[hooked].a50\nyears 2002 2003\ntype ${type}`),
    );
    expect([2002, 2003, 2004].map((year) => hooked(valuesOf, year))).toEqual([curve(first), curve(second), curve(2)]);
  });

  test("loses the parameters of a retrospective's dropped years, and keeps those behind a formula", async () => {
    const { read } = await load(
      adding(
        '@time_varying a\nparameter selectivity[hooked].ato95\nyears 2003 2004\ntype constant\nvalues 1\n' +
          '@time_varying b\nparameter selectivity[hooked].a50\nyears 2002 2003\ntype exogenous\na 0\nexogenous_variable 1 2\n' +
          estimate('time_varying[a].values', 0.1, 5) +
          estimate('time_varying[b].a', -1, 1),
      ),
    );
    expect(new Model(withoutLastYears(read, 1)).parameters.names.toSorted()).toEqual([
      'process[recruit].b0',
      'selectivity[hooked].a50',
      'time_varying[a].values{2003}',
      'time_varying[b].a',
    ]);
  });

  test('of one sex leaves the other unfished', async () => {
    const { valuesOf } = await load(
      UNTAGGED.replace(' shed tag', '').replace('die shed', 'die').replace('line * hooked', 'line f.none hooked'),
    );
    const rates = valuesOf(({ population }) => population.years[1].steps[0].rates);
    expect(rates.map((rate) => rate > 0)).toEqual([false, false, false, false, true, true, true, true]);
  });
});

describe('transformations', () => {
  const under = (type, lower, upper, more = '') => ({
    [B0]: `parameter parameter_transformation[t].${type}_parameter\nlower_bound ${lower}\nupper_bound ${upper}\ntype uniform`,
    ...adding(`@parameter_transformation t\ntype ${type}\nparameters process[recruit].b0\n${more}`),
  });

  test.each([
    ['log', 6, 14, '', Math.log(5000), 1 / 5000],
    ['inverse', 1e-6, 0.002, '', 1 / 5000, 5000 ** -2],
    ['sqrt', 20, 1000, '', Math.sqrt(5000), 0.5 / Math.sqrt(5000)],
    ['logistic', -1000, 1000, 'lower_bound 1000\nupper_bound 1e6\n', Math.log(4000 / 995000), 1 / 4000 + 1 / 995000],
  ])('%s keeps the mode, and has its own heading and Jacobian', async (type, lower, upper, more, value, slope) => {
    const plain = await load({ 'type uniform_log': 'type uniform' });
    const { read, model, point, objective } = await load(under(type, lower, upper, more));
    expect(fitModel(model).value).toBeCloseTo(fitModel(plain.model).value, 5);
    const [headings, values] = parameterFileText(read, model.parameters.valuesAt(point))
      .split('\n')
      .map((line) => line.split(' '));
    expect(Number(values[headings.indexOf(`parameter_transformation[t].${type}_parameter`)]) / value).toBeCloseTo(1, 9);

    const restored = await load(under(type, lower, upper, `${more}prior_applies_to_restored_parameters true`));
    expect(restored.objective - objective).toBeCloseTo(Math.log(slope), 8);
    // A prior on the value itself has one posterior, whatever is said to be estimated.
    const gap = (at) => restored.model.posterior.value(at) - plain.model.posterior.value(at);
    expect(gap(point.map((each) => each + 0.3))).toBeCloseTo(gap(point), 8);
    expectExactGradient(model.posterior, point);
  });

  test.each([
    ['average_difference', 'average_parameter', 'difference_parameter', 1.5, 1],
    ['difference', 'parameter', 'difference_parameter', 2, 1],
    ['log_sum', 'log_total_parameter', 'total_proportion_parameter', Math.log(3), 2 / 3],
    ['orthogonal', 'product_parameter', 'quotient_parameter', 2, 2],
  ])('%s stands for two numbers', async (type, first, second, ...starts) => {
    const { model, point, objective } = await load({
      '@estimate\nparameter selectivity[hooked].a50\nlower_bound 0.5\nupper_bound 4\ntype uniform\n': [first, second]
        .map((key) => estimate(`parameter_transformation[t].${key}`, 0.1, 9))
        .join(''),
      ...adding(
        `@parameter_transformation t\ntype ${type}\nparameters selectivity[hooked].a50 selectivity[hooked].ato95`,
      ),
    });
    expect(model.parameters.valuesAt(point).slice(1)).toEqual(closeTo(starts));
    expect(objective).toBeCloseTo((await load(SMALL)).objective, 8);
  });
});

describe('additional priors', () => {
  const strengths = 'parameter process[recruit].recruitment_multipliers';
  const sigma = Math.sqrt(Math.log(1.25));
  test.each([
    [`vector_smoothing\n${strengths}\nmultiplier 2`, 'penalty', 2 * (1.5 ** 2 + 1.5 ** 2)],
    [`vector_smoothing\n${strengths}\nr 1\nlower_bound 2\nupper_bound 3\nlog_scale true`, 'penalty', Math.log(3) ** 2],
    [`vector_average\n${strengths}\nmethod l\nk 0`, 'penalty', (Math.log(0.75) / 4) ** 2],
    [`vector_average\n${strengths}{2001:2002}\nmethod m\nk 0`, 'penalty', Math.log(0.75) ** 2],
    [`element_difference\n${strengths}{2001:2002}\nsecond_${strengths}{2003:2004}`, 'penalty', 0.5],
    [
      'lognormal\nparameter selectivity[hooked].a50\nmu 3\ncv 0.5',
      'prior',
      Math.log(2) + 0.5 * (Math.log(2 / 3) / sigma + sigma / 2) ** 2,
    ],
    // A beta(2, 2) has a variance of 1/20.
    [
      `beta\nparameter process[recruit].steepness\nmu 0.5\nsigma ${Math.sqrt(0.05)}\na 0\nb 1`,
      'prior',
      -Math.log(0.8 * 0.2),
    ],
  ])('%j', async (block, kind, value) => {
    expect((await load(adding(`@additional_prior p\ntype ${block}`))).term(`${kind}.p`)).toBeCloseTo(value, 9);
  });

  test('a lognormal one on a nuisance q gives the fit of a free q', async () => {
    const prior = 'type lognormal\nmu 0.001\ncv 0.5';
    const nuisance = await load(adding(`@additional_prior p\nparameter catchability[q].q\n${prior}`));
    const free = await load({
      'type nuisance': 'type free\nq 0.001',
      ...adding(estimate('catchability[q].q', 1e-9, 1, prior)),
    });
    expect(fitModel(nuisance.model).value).toBeCloseTo(fitModel(free.model).value, 5);
  });
});

test('an estimated process error has the likelihood of a given one', async () => {
  const given = { 'catchability q\nyears': 'catchability q\nprocess_error 0.3\nyears' };
  const { model, point, objective } = await load({
    ...given,
    ...adding(estimate('observation[cpue].process_error', 0, 1)),
  });
  expect(objective).toBeCloseTo((await load(given)).objective, 9);
  expectExactGradient(model.objective, point);
});

test("a Student's t prior is Casal2's at three degrees of freedom", async () => {
  const { term } = await load({ 'upper_bound 4\ntype uniform': 'upper_bound 4\ntype students_t\nmu 8\nsigma 2\ndf 3' });
  expect(term('prior.selectivity[hooked].a50')).toBeCloseTo(Math.log(2) + 2 * Math.log(4), 9);
});

test('an MCMC holds what is fixed in it at its estimate', async () => {
  const { model } = await load({ 'upper_bound 4': 'upper_bound 4\nmcmc_fixed true' });
  const { point } = fitModel(model);
  const [{ draws }] = (
    await samplePosterior(model, point, { sampler: 'metropolis', chains: 1, draws: 50, warm_up: 200, thin: 1, seed: 1 })
  ).chains;
  const [b0s, a50s] = [0, 1].map((at) => [...new Set(draws.map((draw) => draw[at]))]);
  expect(a50s).toEqual(closeTo([point[1]]));
  expect(b0s.length).toBeGreaterThan(1);
});

test("Ricker's curve has its steepness at a fifth of B0, in the model and in projections", async () => {
  const text = UNTAGGED.replace(' shed tag', '')
    .replace('die shed', 'die')
    .replace('beverton_holt', 'ricker')
    .replace('steepness 0.8', 'steepness 1.3');
  const { model, point } = await load(text);
  expect(stockRecruitCurve(model.recorded)(constant([0.2, 1])).toArray()).toEqual(closeTo([1.3, 1]));
  expectProjectionToFollow(model, point);
  const { cycle } = stockReader(model, {})(point);
  const recruits = equilibriumRecruits(cycle, 0.4);
  expect(relativeRecruits(cycle, 0.4 * recruits)).toBeCloseTo(recruits, 9);
  expect(recruits).toBeGreaterThan(0);
});

test('a stock sized by R0 has the B0 that gives that R0', async () => {
  const { valuesOf } = await load(SMALL);
  const [r0] = valuesOf(({ population }) => population.unfished.r0);
  const sized = await load({ 'b0 5000': `r0 ${r0}`, '].b0': '].r0', 'upper_bound 1e6': 'upper_bound 1e9' });
  expect(sized.valuesOf(({ population }) => population.unfished.b0)).toEqual(closeTo([5000]));
});

test('values that a likelihood skips get a warning', async () => {
  const warnings = [];
  await readCasal2(
    filesOf({ c: edited({ '2003 5000 20000': '2003 5000 0', '2003 200\n': '2003 0\n' }) }),
    'c',
    warnings,
  );
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('skips 12 of the recaptures of 2003'),
    expect.stringContaining('skips 2003'),
  ]);
});

describe('a file of parameters', () => {
  async function at(more, values) {
    const files = filesOf({
      'c.csl2': SMALL,
      p: `process[recruit].b0 selectivity[hooked].a50 ${more}\n5000 2 ${values}`,
    });
    const assessment = await loadAssessment(files, 'c.csl2');
    const { model, point } = (
      await analyseAssessment(assessment, { at: await readParameterFile(files, 'p', assessment.base) })
    ).integrated;
    return model.objective.value(point);
  }

  test('may set what is not estimated', async () => {
    const { objective } = await load({
      'steepness 0.8': 'steepness 0.6',
      '1 0.5 1.5 1': '1 2 1.5 1',
      'detection 1': 'detection 0.9',
      'linf 110': 'linf 100',
    });
    const names =
      'process[recruit].steepness process[recruit].recruitment_multipliers{2002} observation[returns].detection age_length[growth].Linf';
    expect(await at(names, '0.6 2 0.9 100')).toBeCloseTo(objective, 9);
  });

  test('may not set what is not there, nor give an impossible value', async () => {
    await expect(at('process[recruit].steepnes', '0.6')).rejects.toThrow('no parameter of this name');
    await expect(at('process[recruit].steepness', '3')).rejects.toThrow('outside the bounds');
  });
});
