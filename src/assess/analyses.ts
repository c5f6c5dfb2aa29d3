// The keys that ask for analyses of an integrated model, and the flags that stand for them.
import type { z } from 'zod';
import {
  profilesOption,
  restartsOption,
  retrospectivesOption,
  reweightingOption,
  switchable,
} from '../estimate/integrated/analyses/options.js';
import { mcmcSchema } from '../estimate/integrated/analyses/posterior/options.js';
import { InputError } from '../input/errors.js';
import type { Settings } from '../input/settings.js';
import { projectionSchema } from '../manage/options.js';
import type { EstimatorChoice } from '../methods/choices.js';

export const analysisFields = {
  restarts: restartsOption.describe('Fit again from jittered values'),
  profiles: profilesOption,
  retrospectives: retrospectivesOption.describe('Fit again without the last years'),
  mcmc: switchable(mcmcSchema).describe('Sample the posterior'),
  projection: switchable(projectionSchema).describe('Project the stock and find the catch limit'),
};

export type Analyses = z.output<z.ZodObject<typeof analysisFields>>;
/** A key that a flag of the same name can turn on. */
export type Switch = keyof Analyses | 'reweighting';

export function analysesAskedFor(analyses: Analyses): (keyof Analyses)[] {
  return (Object.keys(analysisFields) as (keyof Analyses)[]).filter((key) => analyses[key] !== undefined);
}

/** The settings, with `true` at each of these keys that has nothing of its own. */
export function switchedOn(settings: Settings, switches: readonly Switch[]): Settings {
  const { value } = settings;
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return settings;
  const added = switches.filter((key) => !(value as Record<string, unknown>)[key]);
  return { ...settings, value: { ...value, ...Object.fromEntries(added.map((key) => [key, true])) } };
}

export function reweighted(choice: EstimatorChoice): EstimatorChoice {
  if (choice.method !== 'integrated' || choice.options.reweighting) return choice;
  return { ...choice, options: { ...choice.options, reweighting: reweightingOption.parse(true) } };
}

/** For an assessment that has no integrated model. */
export function refuseAnalyses(settings: Settings, analyses: Analyses, switches: readonly Switch[]): void {
  const keys = [...new Set([...switches, ...analysesAskedFor(analyses)])];
  if (keys.length === 0) return;
  throw new InputError(
    keys.map((key) => ({
      ...(switches.includes(key) ? { field: `--${key}` } : settings.placeOf([key])),
      message: 'this is for an integrated model, and the assessment has none',
      remedy: 'Add "integrated" to the estimators, or leave this out',
    })),
  );
}
