// The integrated model on simulated data.
import { Model } from '../../src/estimate/integrated/model.js';
import { describeModel } from '../../src/estimate/integrated/options/describe.js';
import { integrated } from '../../src/manage/catch-limit.js';
import { contextOf } from '../../src/scenario/context.js';
import { expectedReplicate } from './expected-replicate.js';
import { AGES, changed, planFor } from './small-scenarios.js';

/** A stock that meets the model's assumptions, small enough to fit in a moment. */
export const MIXED = changed(AGES, {
  years: [2001, 2010],
  population: { max_age: 14, b0_t: 6000 },
  movement: { model: 'mixed' },
  fishing: { effort: { thousand_hooks: 30, spread: 'area' }, pattern_year: undefined, catch_t: 400 },
  tagging: { releases: { per_tonne: 2 } },
  observations: { length_bins_cm: { from: 10, to: 150, width: 10 }, ages_per_year: 1000 },
});

export async function noiseFree(settings) {
  const plan = await planFor(settings);
  return { ...expectedReplicate(plan), context: contextOf(plan.scenario) };
}

export function modelAndData({ context, observations }, options = {}) {
  return { description: describeModel(integrated.options.parse(options), context, observations), observations };
}

export function modelOf(data, options) {
  return new Model(modelAndData(data, options));
}

export function valuesOf({ parameters }, { point }) {
  return Object.fromEntries(parameters.valuesAt(point).map((value, index) => [parameters.names[index], value]));
}
