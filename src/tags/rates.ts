import { z } from 'zod';
import { nonNegative, proportion, yearly } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';

/** What becomes of tagged fish. Scenarios and estimators spell these alike; each is optional in both. */
export const tagRateFields = {
  tagging_mortality: proportion.lt(1).optional().describe('Share of fish that die of being tagged'),
  initial_tag_loss: proportion.lt(1).optional().describe('Share of tags that are shed at once'),
  tag_loss: nonNegative.max(10).optional().describe('Instantaneous rate at which one tag is shed, a year'),
  double_tagged: z.boolean().optional().describe('Whether each fish carries two tags, shed independently'),
  detection: proportion.positive().optional().describe('Chance that a tagged fish in the catch is reported'),
  min_years_at_liberty: z
    .int()
    .min(1)
    .max(LIMITS.years)
    .optional()
    .describe('The mixing period: earlier recaptures only take their tags out of the water'),
  max_years_at_liberty: z.int().min(1).max(LIMITS.years).optional().describe('Later recaptures are not used'),
};

/** As `tagRateFields`, with the rates that may differ from year to year. */
export const yearlyRateFields = {
  ...tagRateFields,
  tagging_mortality: yearly(tagRateFields.tagging_mortality.unwrap()).describe(
    'Share of fish that die of being tagged: one figure, or by year, as in { 2019: 0.2 }',
  ),
  detection: yearly(tagRateFields.detection.unwrap()).describe(
    'Chance that a tagged fish in the catch is reported: one figure, or by year, as in { 2019: 0.8 }',
  ),
};

export const naturalMortality = nonNegative.max(10).describe('Instantaneous rate, a year');

export interface TagRates {
  readonly natural_mortality: number;
  readonly tagging_mortality: number;
  readonly initial_tag_loss: number;
  readonly tag_loss: number;
  readonly double_tagged: boolean;
  readonly detection: number;
  readonly min_years_at_liberty: number;
  /** Infinity for no limit. */
  readonly max_years_at_liberty: number;
}

/** Tags that never die, fall off or go unseen. */
export const PERFECT_TAGS: TagRates = {
  natural_mortality: 0,
  tagging_mortality: 0,
  initial_tag_loss: 0,
  tag_loss: 0,
  double_tagged: false,
  detection: 1,
  min_years_at_liberty: 1,
  max_years_at_liberty: Infinity,
};

/** `base`, with each rate that `options` sets to one fixed value put in its place. */
export function withRates(base: TagRates, options: Partial<Record<keyof TagRates, unknown>>): TagRates {
  const keys = Object.keys(base) as (keyof TagRates)[];
  return {
    ...base,
    ...Object.fromEntries(
      keys.filter((key) => typeof options[key] === typeof base[key]).map((key) => [key, options[key]]),
    ),
  };
}

/** Why no recapture could count, if none could. */
export function libertyFault({
  min_years_at_liberty: least,
  max_years_at_liberty: most,
}: TagRates): [message: string, remedy: string] | undefined {
  if (least <= most) return undefined;
  return [
    `no recapture is at liberty for at least ${least} years and at most ${most}`,
    'Lower min_years_at_liberty, or raise max_years_at_liberty',
  ];
}

/** The chance that a fish still has a tag after `years`: r = (1 − α)e^(−λ·years) with one, 1 − (1 − r)² with two. */
export function retention({ initial_tag_loss, tag_loss, double_tagged }: TagRates, years: number): number {
  const one = (1 - initial_tag_loss) * Math.exp(-tag_loss * years);
  return double_tagged ? one * (2 - one) : one;
}

/** The chance that a fish still tagged after `years` is still tagged a year later. The first year has the initial loss. */
export function keptAnotherYear(rates: TagRates, years: number): number {
  const keptSoFar = years === 0 ? 1 : retention(rates, years);
  return keptSoFar > 0 ? retention(rates, years + 1) / keptSoFar : 0;
}

/** The chance that a fish which survived tagging is alive and still tagged after `years`, if it is not caught. */
export function tagSurvival(rates: TagRates, years: number): number {
  return retention(rates, years) * Math.exp(-rates.natural_mortality * years);
}
