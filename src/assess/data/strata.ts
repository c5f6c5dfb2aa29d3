import { alias, number, optional, text } from '../../input/table.js';

/** Columns that may divide a year's total over several rows. A row that repeats them all is a duplicate. */
export const STRATA = {
  fishery: optional(text()),
  box: optional(text()),
  vessel: optional(text()),
  sex: optional(text()),
  length_cm: optional(alias(number({ min: 0 }), 'length_total_cm')),
};

export const STRATUM_NAMES = Object.keys(STRATA) as (keyof typeof STRATA)[];
