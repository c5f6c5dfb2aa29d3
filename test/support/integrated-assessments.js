// Small integrated assessments: one with a closed form, and any that an operating model can make.
import { stringify } from 'yaml';
import { analyseAssessment } from '../../src/assess/analyse.js';
import { assumptionSettings } from '../../src/assess/assumptions.js';
import { observationFiles } from '../../src/report/simulate/observation-files.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { jobOf } from '../../src/study/run/job.js';
import { assessmentWith } from './assessment.js';
import { AGES, changed, load } from './small-scenarios.js';

export const INDEX = [900, 1250, 1010, 1400, 780, 1100, 1600, 1350];
export const INDEX_CV = 0.2;
const { natural_mortality, max_age, growth, weight, maturity } = AGES.population;

/**
 * A stock that is all but unfished, and a survey of its spawners with q = 1. Each value then estimates B0, and the
 * objective is a parabola in ln B0.
 */
export function surveyedStock(options = {}, analyses = {}) {
  const table = INDEX.map((value, row) => ({ year: 2001 + row, value }));
  const model = {
    ...{ method: 'integrated', natural_mortality, max_age, growth, weight, maturity, steepness: 1 },
    selectivity: maturity,
    surveys: [{ name: 'survey', selectivity: maturity }],
    series: [{ name: 'survey', q: 1 }],
  };
  const settings = {
    data: {
      catch: table.map(({ year }) => ({ year, catch_t: 1e-9 })),
      indices: [{ name: 'survey', table, cv: INDEX_CV }],
    },
    estimators: [{ ...model, ...options }],
    ...analyses,
  };
  return JSON.parse(JSON.stringify(settings));
}

/** Tags mix fully and effort follows area, so the integrated model's assumptions hold. */
export const MIXED = changed(AGES, {
  years: [2001, 2012],
  population: { b0_t: 5000, max_age: 12 },
  movement: { model: 'mixed' },
  fishing: { effort: { thousand_hooks: 100, spread: 'area' }, pattern_year: undefined, catch_t: 300 },
  tagging: { releases: { per_tonne: 2 } },
  observations: { length_bins_cm: { from: 0, to: 120, width: 15 }, ages_per_year: 400 },
  estimators: ['integrated'],
});

/** The study of a scenario, and a function that assesses observations as files with its estimators. */
export async function studyOf(settings) {
  const { scenario } = await load(stringify(JSON.parse(JSON.stringify(settings))));
  const job = jobOf(scenario);
  const assumptions = assumptionSettings(job.context.assumptions);
  async function assess(observations, changes = {}, tables = {}) {
    const { data, files } = observationFiles(observations);
    const assessment = await assessmentWith(
      { data, assumptions, estimators: settings.estimators, ...changes },
      { ...files, ...tables },
    );
    return analyseAssessment(assessment);
  }
  return { job, simulate: simulatorOf(job.plan, wasm), assess };
}
