// Between them, these cases use every option of the integrated model. An operating model makes the data, they go
// through files, and the fit must come within its own standard errors of the truth.
import { expect, test } from 'vitest';
import { parameterRecords } from '../../src/report/assess/model/records.js';
import { habitatSettings } from '../../src/report/simulate/habitat-settings.js';
import { estimatorsOf } from '../../src/study/run/job.js';
import { MIXED, studyOf } from '../support/integrated-assessments.js';
import { AGES, changed } from '../support/small-scenarios.js';
import { Z } from '../support/statistics.js';

const { growth, weight, maturity } = MIXED.population;
const DOME = { curve: 'double_normal', mu: 4, sigma_l: 1.5, sigma_r: 4 };
const PLATEAU = { curve: 'double_normal_plateau', a1: 3.3, a2: 2.2, sigma_l: 1.2, sigma_r: 3 };
const SURVEY = { name: 'survey', years: [2002, 2012], every_years: 2, selectivity: DOME, catchability: 0.6, cv: 0.1 };
const VARYING = { steepness: 0.7, sigma: 0.4, years: [2002, 2008] };
const DEPTHS = { 2003: 0.8, 2004: 1, 2005: 1.2 };
const LISTED = { lengths_cm: [30, 50, 65, 78, 87, 94, 100, 104, 108, 110, 112, 114], cv: 0.1 };

const CASES = {
  'two sexes, two fisheries, dome and plateau, and detection by fishery': {
    scenario: {
      population: { sexes: [{ name: 'male', growth: { ...growth, linf_cm: 100 } }, { name: 'female' }] },
      fishing: [
        { ...MIXED.fishing, name: 'long line', catch_t: 200, selectivity: [DOME, { ...DOME, alpha: 0.7 }] },
        { ...MIXED.fishing, name: 'trawl', catch_t: 100, selectivity: PLATEAU, detection: 0.6 },
      ],
      observations: { ages_per_year: 2000, ageing_cv: 0.1 },
    },
    truth: { 'selectivity.long line.female.alpha': 0.7, 'selectivity.trawl.a2': 2.2 },
  },
  'growth, its CV and M, from lengths and age–length pairs': {
    scenario: { observations: { lengths_per_year: 500, age_length_pairs_per_year: 100 } },
    options: {
      natural_mortality: { prior: { type: 'lognormal', mean: 0.2, cv: 0.5 } },
      growth: { linf_cm: 'estimated', k: { lower: 0.05, upper: 1 }, t0: 'estimated', cv: { start: 0.2 } },
      series: [{ name: 'fishery_ages', use: false }],
    },
    truth: { natural_mortality: 0.2, 'growth.linf_cm': 120, 'growth.k': 0.25, 'growth.cv': 0.1 },
  },
  'surveys of every kind and CPUE, with free, shared and nuisance q, and no tags': {
    scenario: {
      fishing: { catch_t: 500 },
      observations: {
        cpue: { cv: 0.05 },
        surveys: [
          { ...SURVEY, ages_per_year: 500, abundance_at_length_cv: 0.2, measure: 'numbers' },
          { ...SURVEY, name: 'second' },
        ],
      },
    },
    options: {
      recaptures: 'none',
      surveys: [{ name: 'second', selectivity_of: 'survey' }],
      series: [
        { name: 'survey_index', q: 'estimated', process_error_cv: 0.05 },
        { name: 'second_index', q_of: 'survey_index' },
        { name: 'fishery_cpue', q: 'nuisance_log_uniform' },
        { name: 'survey_ages', multiplier: 0.5 },
      ],
    },
    truth: { 'q.survey_index': 0.6, 'selectivity.survey.mu': 4 },
  },
  'double tags, a growth delay, cohorts apart, and year classes as a simplex': {
    scenario: {
      population: { recruitment: { ...VARYING, standardise: true } },
      tagging: {
        tagging_mortality: 0.1,
        initial_tag_loss: 0.1,
        tag_loss: 0.2,
        double_tagged: true,
        detection: 0.9,
        growth_delay_years: 0.5,
        min_age: 3,
        max_years_at_liberty: 4,
      },
    },
    options: {
      year_classes: { form: 'simplex' },
      tag_dispersion: 1.5,
      cohorts: [
        { years: [2001, 2001], use: false },
        { years: [2002, 2003], tag_dispersion: 3 },
      ],
    },
  },
  'time steps, growth as a list, totals of recaptures, standardised year classes, and no stock–recruit curve': {
    scenario: {
      population: {
        growth: LISTED,
        mortality_before_fishing: 0.5,
        recruitment: { ...VARYING, steepness: 1, standardise: true },
      },
      tagging: { tag_loss: 0.1 },
    },
    options: {
      ...{ max_age: 12, growth: LISTED, weight, maturity, steepness: 1, recaptures: 'totals' },
      time_steps: [0.5, 0, 0.5].map((mortality_share, step) => ({ name: `step_${step + 1}`, mortality_share })),
      spawning: { step: 'step_2', share: 0 },
      fisheries: [{ name: 'fishery', step: 'step_2' }],
      year_classes: { form: 'standardised', prior: { type: 'uniform' }, mean_penalty: 50 },
      max_harvest_rate: 0.8,
      catch_penalty: 100,
    },
  },
  'shifts by year and by depth, free year classes, and steepness with a prior': {
    scenario: {
      population: { recruitment: VARYING },
      fishing: [
        { ...MIXED.fishing, name: 'near', catch_t: 150, selectivity_shifts: [{ year: 2005, shift_years: 1 }] },
        {
          ...MIXED.fishing,
          name: 'far',
          catch_t: 150,
          selectivity_shifts: Object.entries(DEPTHS).map(([year, km]) => ({ year, shift_years: 3 * (km - 1) })),
        },
      ],
    },
    options: {
      b0_t: { lower: 100, upper: 1e6, prior: { type: 'log_uniform' } },
      steepness: { prior: { type: 'normal', mean: 0.7, sd: 0.05 } },
      fisheries: [
        { name: 'near', shifts: { years: [2004, 2005] } },
        { name: 'far', shifts: { depths_km: DEPTHS } },
      ],
      catch_limit: { simulations: 20 },
    },
    truth: { 'shift.near.2005': 1, 'shift.near.2004': 0, 'shift.far.years_per_km': 3 },
  },
};

test('the spatial correction is that of a study, in the fit and its retrospectives', async () => {
  const estimators = [{ method: 'integrated', spatial_correction: true }];
  const patchy = { ...MIXED, movement: AGES.movement, fishing: { ...AGES.fishing, catch_t: 100 }, estimators };
  const [long, short] = await Promise.all([2012, 2011].map((last) => studyOf({ ...patchy, years: [2001, last] })));
  const studied = async ({ job, simulate }) => (await estimatorsOf(job))[0].estimate(simulate(1).observations);
  const { sections, files } = habitatSettings(long.job.context.assumptions.habitat, [
    { method: 'overlap', options: {} },
  ]);
  const { estimates, integrated } = await long.assess(
    long.simulate(1).observations,
    { ...sections, retrospectives: { years: 1 } },
    files,
  );
  expect(estimates[0].estimate / (await studied(long))[0].estimate).toBeCloseTo(1, 5);
  expect(integrated.retrospective.peels[1].estimates[0].estimate / (await studied(short))[0].estimate).toBeCloseTo(
    1,
    3,
  );
});

test.each(Object.entries(CASES))('%s', async (_, { scenario, options, truth }) => {
  const estimators = [{ method: 'integrated', ...options }];
  const { job, simulate, assess } = await studyOf(changed(MIXED, { ...scenario, estimators }));
  const { observations } = simulate(1);
  const { estimates, integrated } = await assess(observations);
  expect(integrated.status).toBe('ok');
  expect(estimates).toMatchObject((await estimatorsOf(job))[0].estimate(observations));

  const fitted = new Map(parameterRecords(integrated).map((row) => [row.parameter, row]));
  for (const [name, value] of Object.entries({ b0: MIXED.population.b0_t, ...truth })) {
    const { estimate, se } = fitted.get(name);
    expect(Math.abs(estimate - value), `${name} is ${estimate}`).toBeLessThan(Z * se);
    expect(se, `the standard error of ${name}`).toBeLessThan(0.25 * (value || 1));
  }
});
