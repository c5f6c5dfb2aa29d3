// Each term against its formula, written out here in plain numbers.
import gammaln from '@stdlib/math-base-special-gammaln';
import { beforeAll, describe, expect, test } from 'vitest';
import { fitModel, startingPoint } from '../../../src/estimate/integrated/fit.js';
import { Model } from '../../../src/estimate/integrated/model.js';
import { withoutLastYears } from '../../../src/estimate/integrated/truncate.js';
import { mean, sum } from '../../../src/statistics/vectors.js';
import { expectExactGradient } from '../../support/gradients.js';
import { MIXED, modelAndData, modelOf, noiseFree, valuesOf } from '../../support/integrated.js';
import { changed } from '../../support/small-scenarios.js';

const logFactorial = (count) => gammaln(count + 1);
const termOf = (model, point, name) => model.terms(point).find((term) => term.name === name).value;
const seriesOf = (model, point, name) => model.fits(point).find((series) => series.name === name);
const cellsOf = ({ observed, expected, precision }) =>
  observed.flat().map((value, cell) => [value, expected.flat()[cell], precision.flat()[cell]]);
const SETTINGS = changed(MIXED, { observations: { cpue: { cv: 0.2 } } });

let data;
beforeAll(async () => {
  data = await noiseFree(SETTINGS);
});

describe('terms', () => {
  test('add up to the objective, and each series to its term', () => {
    const model = modelOf(data, { year_classes: { years: [2002, 2006], form: 'simplex' } });
    const point = startingPoint(model);
    expect(sum(model.terms(point).map(({ value }) => value))).toBeCloseTo(model.objective.value(point), 7);
    for (const { name, terms } of model.fits(point)) expect(sum(terms)).toBeCloseTo(termOf(model, point, name), 7);
  });

  test('a composition is multinomial, with its sample sizes times the multiplier', () => {
    const [{ name, years }] = data.observations.compositions;
    const model = modelOf(data, { series: [{ name, multiplier: 0.25 }] });
    const point = startingPoint(model);
    const cells = cellsOf(seriesOf(model, point, name)).map(
      ([observed, expected]) => logFactorial(250 * observed) - 250 * observed * Math.log(expected),
    );
    expect(termOf(model, point, name)).toBeCloseTo(sum(cells) - years.length * logFactorial(250), 7);
  });

  test('recaptures are binomial by length or Poisson in all, over the dispersion', () => {
    const formulas = {
      by_length: ([m, e, n]) =>
        n &&
        logFactorial(m) +
          logFactorial(n - m) -
          logFactorial(n) -
          m * Math.log(Math.max(e / n, 1e-11)) -
          (n - m) * Math.log1p(-e / n),
      totals: ([m, e]) => e - m * Math.log(e) + logFactorial(m),
    };
    for (const [recaptures, formula] of Object.entries(formulas)) {
      const model = modelOf(data, { recaptures, tag_dispersion: 4 });
      const point = startingPoint(model);
      expect(termOf(model, point, 'tags_2003')).toBeCloseTo(
        sum(cellsOf(seriesOf(model, point, 'tags_2003')).map(formula)) / 4,
        5,
      );
    }
  });

  test('an index is lognormal with its process error, and skips a missing year', () => {
    const [index] = data.observations.indices;
    const observations = { ...data.observations, indices: [{ ...index, values: index.values.with(2, NaN) }] };
    const model = modelOf(
      { ...data, observations },
      { series: [{ name: index.name, process_error_cv: 0.15, q: 1e-3 }] },
    );
    const point = startingPoint(model);
    const sigma = Math.sqrt(Math.log(1 + 0.25 ** 2));
    const cells = cellsOf(seriesOf(model, point, index.name)).toSpliced(2, 1);
    expect(termOf(model, point, index.name)).toBeCloseTo(
      sum(cells.map(([o, e]) => Math.log(sigma) + 0.5 * (Math.log(o / e) / sigma + sigma / 2) ** 2)),
      7,
    );
  });

  test.each([
    ['nuisance', 'uniform'],
    ['nuisance_log_uniform', 'log_uniform'],
  ])('a %s q gives the fit of a free one with a %s prior', (nuisance, type) => {
    const { name } = data.observations.indices[0];
    const [a, b] = [nuisance, { prior: { type } }].map((q) => fitModel(modelOf(data, { series: [{ name, q }] })));
    expect(a.value).toBeCloseTo(b.value, 6);
  });

  test('priors, and the penalty on the mean year class', () => {
    const model = modelOf(data, {
      b0_t: { start: 7000, prior: { type: 'log_uniform' } },
      natural_mortality: { start: 0.25, prior: { type: 'normal', mean: 0.2, sd: 0.025 } },
      steepness: { start: 0.8, prior: { type: 'lognormal', mean: 0.7, cv: 0.3 } },
      year_classes: { years: [2002, 2003], mean_penalty: 10 },
    });
    const point = startingPoint(model).with(model.parameters.names.indexOf('year_class.2002'), Math.log(2));
    const sigma = Math.sqrt(Math.log(1.09));
    expect(termOf(model, point, 'prior.b0')).toBeCloseTo(Math.log(7000), 10);
    expect(termOf(model, point, 'prior.natural_mortality')).toBeCloseTo(2, 10);
    expect(termOf(model, point, 'prior.steepness')).toBeCloseTo(
      Math.log(0.8) + 0.5 * (Math.log(0.8 / 0.7) / sigma + sigma / 2) ** 2,
      10,
    );
    expect(termOf(model, point, 'penalty.year_class_mean')).toBeCloseTo(10 * 0.5 ** 2, 10);
  });

  test('a catch that cannot be taken stops at the largest harvest rate, and is penalised', () => {
    const model = modelOf(data, { b0_t: { start: 300 }, max_harvest_rate: 0.6 });
    const point = startingPoint(model);
    const read = (quantity) => [...model.quantities(data.context.years.map((year) => ({ quantity, year })))(point)];
    for (const rate of read('harvest_rate')) expect(rate).toBeCloseTo(0.6, 12);
    // Selectivity peaks a hair below 1.
    expect(
      termOf(model, point, 'penalty.catch') /
        sum(read('vulnerable_biomass').map((tonnes) => 1000 * Math.log((0.6 * tonnes) / 400) ** 2)),
    ).toBeCloseTo(1, 4);
    expectExactGradient(model.objective, point, 1e-6);
  });

  test('the posterior gains a Jacobian for each logarithm whose prior is of the value', () => {
    const model = modelOf(data);
    const point = startingPoint(model);
    const { 'selectivity.fishery.a50': a50, 'selectivity.fishery.ato95': ato95 } = valuesOf(model, { point });
    expect(model.objective.value(point) - model.posterior.value(point)).toBeCloseTo(Math.log(a50 * ato95), 9);
    expectExactGradient(model.posterior, point, 1e-6);
  });
});

describe('changing a model', () => {
  test.each(['standardised', 'simplex'])('%s year classes average 1 at any point', (form) => {
    const model = modelOf(data, { year_classes: { years: [2002, 2006], form } });
    const point = startingPoint(model).map((value, index) => value + Math.sin(index));
    const strengths = [
      ...model.quantities(data.context.years.map((year) => ({ quantity: 'year_class_strength', year })))(point),
    ];
    expect(mean(strengths.slice(1, 6))).toBeCloseTo(1, 12);
    expect(strengths.toSpliced(1, 5)).toEqual([1, 1, 1, 1, 1]);
  });

  test('multiplying the chance of recapture is the same as lower detection', () => {
    const [plain, halved] = [modelOf(data), modelOf(data, { cohorts: [{ years: [2003, 2003], detection: 0.5 }] })];
    const { years } = data.context;
    plain.load({ recaptureMultipliers: years.map((released) => years.map(() => (released === 2003 ? 0.5 : 1))) });
    const point = startingPoint(halved);
    expect(plain.objective.value(point)).toBeCloseTo(halved.objective.value(point), 8);
  });

  test('holding a parameter is the same as giving it as a number', () => {
    const held = fitModel(modelOf(data), { fixed: { b0: 6500 } });
    expect(held.status).toBe('ok');
    expect(held.value).toBeCloseTo(fitModel(modelOf(data, { b0_t: 6500 })).value, 6);
  });

  test('fish recaptured in the season of their release count as never released', () => {
    const { releases, recaptures, tagLengths } = data.observations;
    const doubled = (values) => values.map((value) => (Array.isArray(value) ? doubled(value) : 2 * value));
    const observations = {
      ...data.observations,
      releases: doubled(releases),
      recaptures: recaptures.map((row, year) => row.with(year, releases[year])),
      tagLengths: { ...tagLengths, releases: [{ counts: doubled(tagLengths.releases[0].counts) }] },
    };
    const [plain, other] = [modelOf(data), modelOf({ ...data, observations })];
    expect(other.objective.value(startingPoint(plain))).toBeCloseTo(plain.objective.value(startingPoint(plain)), 8);
  });

  test.each(['free', 'standardised', 'simplex'])(
    'dropping years gives the model of a shorter fishery, with %s year classes',
    async (form) => {
      const shorter = modelOf(await noiseFree({ ...SETTINGS, years: [2001, 2008] }), {
        year_classes: { years: [2002, 2005], form },
      });
      const whole = modelAndData(data, { year_classes: { years: [2002, 2007], form } });
      const dropped = new Model(structuredClone(withoutLastYears(whole, 2)));
      expect(dropped.parameters.names).toEqual(shorter.parameters.names);
      const point = startingPoint(shorter).map((value, index) => value + 0.1 * Math.sin(index));
      expect(dropped.objective.value(point)).toBeCloseTo(shorter.objective.value(point), 7);
    },
  );
});
