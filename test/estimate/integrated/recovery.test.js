// The operating model shares no dynamics with the estimator, so noise-free data from it test every equation.
import { describe, expect, test } from 'vitest';
import { fitModel, startingPoint } from '../../../src/estimate/integrated/fit.js';
import { truthOf } from '../../../src/study/score/truth.js';
import { expectExactGradient } from '../../support/gradients.js';
import { MIXED, modelOf, noiseFree, valuesOf } from '../../support/integrated.js';
import { changed } from '../../support/small-scenarios.js';

const DOME = { curve: 'double_normal', mu: 4, sigma_l: 1.5, sigma_r: 5 };
const PLATEAU = { curve: 'double_normal_plateau', a1: 2.6, a2: 2.5, sigma_l: 1.2, sigma_r: 3 };
const SEXES = [{ name: 'male', growth: { linf_cm: 95, k: 0.3, t0: 0, cv: 0.1 } }, { name: 'female' }];
const SURVEY = { name: 'survey', years: [2002, 2009], selectivity: PLATEAU, catchability: 0.4 };
const DEPTHS = { 2003: 0.8, 2004: 1.4, 2005: 0.9, 2006: 1.3 };
const shiftsOf = (byYear) => Object.entries(byYear).map(([year, shift_years]) => ({ year: Number(year), shift_years }));

/** Each is changes to the scenario, the estimator's options, and the true values of some of its parameters. */
const CASES = {
  'the plain model': [{}, {}, { 'selectivity.fishery.a50': 3, 'selectivity.fishery.ato95': 1.5 }],
  'deaths before fishing, and ageing error': [
    { population: { mortality_before_fishing: 0.4 }, observations: { ageing_cv: 0.15 } },
  ],
  'imperfect single tags': [
    {
      tagging: {
        tagging_mortality: 0.2,
        initial_tag_loss: 0.1,
        tag_loss: 0.15,
        detection: 0.8,
        min_age: 4,
        max_years_at_liberty: 3,
      },
    },
  ],
  'double tags, and a growth delay': [
    { tagging: { initial_tag_loss: 0.1, tag_loss: 0.3, double_tagged: true, growth_delay_years: 0.7 } },
  ],
  'recaptures as totals': [{ tagging: { tag_loss: 0.1, detection: 0.9 } }, { recaptures: 'totals' }],
  'lengths in place of ages': [
    { observations: { ages_per_year: undefined, lengths_per_year: 1000 } },
    {},
    { 'selectivity.fishery.a50': 3 },
  ],
  'two sexes and two fisheries, with detection by fishery': [
    {
      population: { sexes: SEXES },
      fishing: [
        { ...MIXED.fishing, name: 'longline', catch_t: 250, selectivity: [DOME, { ...DOME, mu: 5, alpha: 0.7 }] },
        { ...MIXED.fishing, name: 'trawl', catch_t: 120, years: [2003, 2008], detection: 0.5 },
      ],
      observations: { lengths_per_year: 300 },
    },
    {},
    {
      'selectivity.longline.male.sigma_r': 5,
      'selectivity.longline.female.mu': 5,
      'selectivity.longline.female.alpha': 0.7,
    },
  ],
  'one sex, fitted to two that are alike': [
    { population: { sexes: [{ name: 'male' }, { name: 'female' }] }, observations: { lengths_per_year: 300 } },
    { sexes: [{ name: 'both' }] },
  ],
  'fish released at lengths outside the bins': [
    { observations: { length_bins_cm: { from: 70, to: 110, width: 10, plus_group: false } } },
  ],
  'a second sex that is caught more than the first': [
    { population: { sexes: SEXES }, fishing: { selectivity: [{ ...DOME, alpha: 0.7 }, DOME] } },
    {},
    { 'selectivity.fishery.female.alpha': 1 / 0.7 },
  ],
  'a survey, with ages, and CPUE': [
    { observations: { cpue: { cv: 0.1 }, surveys: [{ ...SURVEY, cv: 0.02, ages_per_year: 2000 }] } },
    { series: [{ name: 'survey_index', q: 'estimated' }] },
    { 'selectivity.survey.a1': 2.6, 'selectivity.survey.a2': 2.5, 'q.survey_index': 0.4 },
  ],
  'a survey of known q at length, and no tags': [
    { observations: { surveys: [{ ...SURVEY, abundance_at_length_cv: 0.02 }] } },
    { recaptures: 'none', series: [{ name: 'survey_at_length', q: 0.4 }] },
    { 'selectivity.survey.sigma_r': 3 },
  ],
  'yearly shifts': [
    { fishing: { selectivity_shifts: shiftsOf({ 2004: 0.6, 2005: -0.4 }) } },
    { fisheries: [{ name: 'fishery', shifts: { years: [2004, 2005], sd_years: 20 } }] },
    { 'shift.fishery.2004': 0.6, 'shift.fishery.2005': -0.4 },
  ],
  'shifts with depth': [
    { fishing: { selectivity_shifts: shiftsOf({ 2003: -0.6, 2004: 0.6, 2005: -0.4, 2006: 0.4 }) } },
    { fisheries: [{ name: 'fishery', shifts: { depths_km: DEPTHS } }] },
    { 'shift.fishery.years_per_km': 2 },
  ],
  'estimated natural mortality, growth and CV': [
    { observations: { lengths_per_year: 2000 } },
    {
      natural_mortality: 'estimated',
      growth: { linf_cm: 'estimated', k: 'estimated', t0: 'estimated', cv: 'estimated' },
    },
    { natural_mortality: 0.2, 'growth.linf_cm': 120, 'growth.k': 0.25, 'growth.t0': -0.2, 'growth.cv': 0.1 },
  ],
  'growth as a list of lengths': [
    {},
    { growth: { lengths_cm: Array.from({ length: 14 }, (_, index) => 120 * (1 - Math.exp(-0.25 * (index + 1.2)))) } },
  ],
  'no stock–recruit curve': [{ population: { recruitment: { steepness: 1 } } }],
  'standardised year classes': [{}, { year_classes: { years: [2001, 2007], form: 'standardised' } }],
  'year classes as a simplex': [{}, { year_classes: { years: [2001, 2007], form: 'simplex' } }],
  'free year classes': [
    {},
    { year_classes: { years: [2001, 2007], prior: { type: 'uniform' } } },
    { 'year_class.2004': 1 },
  ],
  'the same year, written as time steps': [
    { population: { mortality_before_fishing: 0.4 } },
    {
      time_steps: [
        { name: 'spring', mortality_share: 0.4 },
        { name: 'summer', mortality_share: 0 },
        { name: 'autumn', mortality_share: 0.6 },
      ],
      spawning: { step: 'spring', share: 1 },
      fisheries: [{ name: 'fishery', step: 'summer' }],
    },
  ],
};

describe.each(Object.entries(CASES))('%s', (_, [changes, options, parameters = {}]) => {
  test('noise-free data give the truth to 0.1%, by an exact gradient', async () => {
    const data = await noiseFree(changed(MIXED, changes));
    const model = modelOf(data, options);
    const fit = fitModel(model);
    expect(fit.status).toBe('ok');

    const targets = model.targets.filter(({ quantity }) =>
      ['b0', 'ssb', 'status', 'vulnerable_biomass'].includes(quantity),
    );
    const errors = [...model.quantities(targets)(fit.point)].map((value, at) =>
      Math.abs(value / truthOf(data.truth, targets[at]) - 1),
    );
    expect(Math.max(...errors)).toBeLessThan(1e-3);
    const values = valuesOf(model, fit);
    for (const [name, value] of Object.entries(parameters)) expect(values[name] / value, name).toBeCloseTo(1, 2);

    // Away from the optimum, and off the whole ages at which a curve's second derivative jumps.
    expectExactGradient(
      model.objective,
      startingPoint(model).map((value, index) => value + 0.02 * Math.sin(1 + index)),
      1e-6,
    );
  });
});
