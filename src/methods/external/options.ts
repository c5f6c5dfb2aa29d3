import { z } from 'zod';
import { positive, yearRange } from '../../input/fields.js';
import { naturalMortality, yearlyRateFields } from '../../tags/rates.js';

const WEEK_SECONDS = 7 * 24 * 3600;

const word = z.union([z.string(), z.number().transform(String)]);

export const externalOptions = z.strictObject({
  command: z
    .array(word)
    .min(1)
    .describe("The program and its arguments, such as [Rscript, mine.R]. It runs in this file's folder, with no shell"),
  files: z
    .array(z.string().min(1))
    .default([])
    .describe('Other files that it is made of. A change to one is a new study'),
  quantities: z.array(z.string().min(1)).min(1).optional().describe('Those to score; by default, all that it returns'),
  years: yearRange.optional().describe('Those to score; by default, all that it returns'),
  timeout_seconds: positive.max(WEEK_SECONDS).default(300).describe('For one estimate'),
  options: z.record(z.string(), z.unknown()).default({}).describe('Settings of your own, passed to it as they stand'),
  natural_mortality: naturalMortality.optional(),
  ...yearlyRateFields,
});

export type ExternalOptions = z.output<typeof externalOptions>;
