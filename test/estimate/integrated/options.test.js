import { beforeAll, expect, test } from 'vitest';
import { UnsuitableError } from '../../../src/estimate/estimator.js';
import { fitModel } from '../../../src/estimate/integrated/fit.js';
import { yearsIn } from '../../../src/input/fields.js';
import { PERFECT_TAGS } from '../../../src/tags/rates.js';
import { MIXED, modelAndData, modelOf, noiseFree, valuesOf } from '../../support/integrated.js';
import { changed } from '../../support/small-scenarios.js';

let data;
let bare;
beforeAll(async () => {
  data = await noiseFree(changed(MIXED, { tagging: { tag_loss: 0.1 } }));
  bare = { ...data, context: { ...data.context, assumptions: { tags: PERFECT_TAGS } } };
});

const { natural_mortality, max_age, growth, weight, maturity } = MIXED.population;
const BIOLOGY = { natural_mortality, max_age, growth, weight, maturity, steepness: 0.7 };

test('options alone give the model that the assumptions give', () => {
  expect(modelAndData(bare, { ...BIOLOGY, tag_loss: 0.1 }).description).toMatchObject({
    ...modelAndData(data).description,
    sexes: [{ growth, weight }],
  });
});

test('an option overrides an assumption: ignoring tag loss makes the stock look larger', () => {
  const model = modelOf(data, { tag_loss: 0 });
  expect(valuesOf(model, fitModel(model)).b0).toBeGreaterThan(1.05 * 6000);
});

test.each(Object.keys(BIOLOGY))('without an operating model, %s must be given', (key) => {
  expect(() => modelAndData(bare, { ...BIOLOGY, [key]: undefined })).toThrow(`needs ${key}`);
});

test('a model past the limits is refused before any work', () => {
  const years = yearsIn([1800, 2099]);
  const each = years.map(() => 1);
  const observations = { years, catchTonnes: each, releases: each, recaptures: years.map(() => each) };
  const long = { observations, context: { ...data.context, years } };
  expect(() => modelAndData(long, { max_age: 120 })).toThrow('too large');
  const yearly = { years: [1800, 2099] };
  const options = { year_classes: yearly, fisheries: [{ name: 'fishery', shifts: yearly }] };
  expect(() => modelAndData(long, options)).toThrow('603 parameters');
});

test('a model with nothing to estimate is only evaluated', () => {
  const fit = fitModel(modelOf(data, { b0_t: 6000, selectivity: MIXED.fishing.selectivity }));
  expect(fit).toMatchObject({ status: 'ok', point: [], value: expect.closeTo(fitModel(modelOf(data)).value, 2) });
});

test('B0 on a bound is a status', () => {
  expect(fitModel(modelOf(data, { b0_t: { upper: 5000 } })).status).toBe('b0_at_bound');
});

test.each([
  [{ b0_t: { lower: 9, upper: 8 } }, 'b0_t', 'not below the upper'],
  [{ b0_t: { start: 10, lower: 20 } }, 'b0_t', 'outside the bounds'],
  [{ growth: { t0: { prior: { type: 'log_uniform' } } } }, 'growth.t0', 'only for positive'],
  [{ growth: { k: 0.1, lengths_cm: [10] } }, 'growth', 'both as lengths and as a curve'],
  [{ year_classes: { years: [1990, 2005] } }, 'year_classes.years', '1990 is not among'],
  [{ fisheries: [{ name: 'fishry' }] }, 'fisheries.0.name', 'not among the fisheries'],
  [{ fisheries: [{ name: 'fishery', step: 'June' }] }, 'fisheries.0.step', 'not among the time steps'],
  [{ fisheries: [{ name: 'fishery', shifts: { years_per_km: 1 } }] }, 'fisheries.0.shifts', 'by year or by depth'],
  [{ selectivity: { curve: 'knife_edge' } }, 'selectivity.age', 'cannot be estimated'],
  [{ selectivity: [{ curve: 'logistic' }, { curve: 'logistic' }] }, 'selectivity', 'one sex'],
  [{ series: [{ name: 'cpue' }] }, 'series.0.name', 'not among the series'],
  [{ series: [{ name: 'fishery_ages', q: 1 }] }, 'series.0.q', 'does not apply'],
  [{ time_steps: [{ name: 'all', mortality_share: 0.5 }] }, 'time_steps', 'add up to 0.5'],
  [{ time_steps: [{ name: 'all', mortality_share: 1 }] }, 'time_steps', 'when SSB is taken'],
  [{ max_age: 10 }, 'max_age', 'past the model'],
  [{ recaptures: 'none', series: [{ name: 'fishery_ages', use: false }] }, '', 'nothing to fit'],
])('%j is refused', (options, path, message) => {
  let refusal;
  try {
    modelAndData(data, options);
  } catch (error) {
    refusal = error;
  }
  expect(refusal).toBeInstanceOf(UnsuitableError);
  expect(refusal.message).toContain(message);
  expect(refusal.option.join('.')).toBe(path);
});
