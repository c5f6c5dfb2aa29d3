// The settings of the analyses. docs/diagnostics.md and docs/catch-limits.md explain each.
import { z } from 'zod';
import { label, positive, seed } from '../../../input/fields.js';
import { LIMITS } from '../../../input/limits.js';

const MOST = { rounds: 100, series: 200, profiles: 20, points: 201, restarts: 1000 };

/** `true` for the defaults, `false` for none, or the settings. */
export function switchable<Schema extends z.ZodType>(settings: Schema): z.ZodType<z.output<Schema> | undefined> {
  return z
    .union([z.boolean().transform((wanted) => (wanted ? settings.parse({}) : undefined)), settings])
    .optional() as z.ZodType<z.output<Schema> | undefined>;
}

const reweighting = z.strictObject({
  compositions: z.enum(['francis', 'candy', 'none']).default('francis'),
  tags: z.enum(['pooled', 'by_cohort', 'none']).default('pooled').describe('One dispersion, or one for each cohort'),
  indices: z.enum(['candy', 'none']).default('candy').describe('Process error, for abundances at length too'),
  keep: z.array(label).max(MOST.series).default([]).describe('Series and cohorts whose weights stay as given'),
  upweighting: z.boolean().default(true).describe('Whether data may count for more than their sample sizes'),
  rounds: z.int().min(1).max(MOST.rounds).optional().describe('Stop after this many. By default, when weights settle'),
});

export const reweightingOption = switchable(reweighting).describe('Estimate the weights of the data from the fit');
export type Reweighting = z.output<typeof reweighting>;

const profile = z
  .strictObject({
    parameter: label.default('b0'),
    from: z.number().optional().describe('By default, some standard errors below the estimate'),
    to: z.number().optional(),
    points: z.int().min(2).max(MOST.points).default(16),
  })
  .refine(({ from = -Infinity, to = Infinity }) => from < to, {
    message: 'the range does not rise',
    params: { remedy: 'Give a "from" below "to"' },
  });

export const profilesOption = z
  .union([
    z.boolean().transform((wanted) => (wanted ? [profile.parse({})] : undefined)),
    z
      .array(z.union([label.transform((parameter) => profile.parse({ parameter })), profile]))
      .min(1)
      .max(MOST.profiles),
  ])
  .optional()
  .describe('true for B0, or a list of parameters, each a name or with its range');
export type ProfileOptions = z.output<typeof profile>;

const retrospectives = z.strictObject({
  years: z.int().min(1).max(LIMITS.years).default(5).describe('Drop one year of data, then two, and so on up to this'),
});

export const retrospectivesOption = switchable(retrospectives);

const restarts = z.strictObject({
  count: z.int().min(1).max(MOST.restarts).default(20),
  jitter: positive.max(10).default(0.3).describe('Standard deviation of the log of each positive starting value'),
  seed: seed.default(1),
});

export const restartsOption = switchable(restarts);
export type RestartOptions = z.output<typeof restarts>;
