// The catch limit as a quantity that an estimator reports and a study scores.
import { z } from 'zod';
import type { Stock } from '../biology/single-area/stock.js';
import { type Method, type Target, failed } from '../estimate/estimator.js';
import { type FurtherOutputs, integratedEstimator } from '../estimate/integrated/estimator.js';
import type { Model, Point } from '../estimate/integrated/model.js';
import { optionsSchema } from '../estimate/integrated/options/schema.js';
import type { Assumptions } from '../observations/assumptions.js';
import { limitFinder } from './decision-rule.js';
import { stockReader } from './fitted-stock.js';
import { catchLimitSettings } from './options.js';

const catchLimitOption = z
  .union([z.boolean(), catchLimitSettings])
  .optional()
  .describe("Whether to report the next year's catch limit under the decision rule, or the rule's settings");

/** It carries its rule, so that the truth can be put through the same one. */
export interface CatchLimitTarget extends Target {
  limitFor(stock: Stock): number;
}

const options = optionsSchema.extend({ catch_limit: catchLimitOption });

export type IntegratedOptions = z.output<typeof options>;

/** The integrated estimator as a file names it, with the option `catch_limit`. */
export const integrated: Method<typeof options> = {
  name: 'integrated',
  options,
  create: (chosen, context) =>
    integratedEstimator(
      chosen,
      context,
      catchLimitOutput(chosen.catch_limit, Math.max(...context.years), context.assumptions),
    ),
};

/** What an estimator adds to its own targets and estimates: one of each, or none where the option is off. */
export function catchLimitOutput(
  option: z.output<typeof catchLimitOption>,
  lastYear: number,
  { stock }: Assumptions,
): Pick<FurtherOutputs, 'estimates'> & { readonly targets: readonly CatchLimitTarget[] } {
  if (!option) return { targets: [], estimates: () => [] };
  const limitFor = limitFinder(option, stock?.recruitmentSigma);
  const readers = new WeakMap<Model, (point: Point) => Stock>();
  return {
    targets: [{ quantity: 'catch_limit', year: lastYear + 1, limitFor }],
    estimates(model, { point, status }) {
      if (status !== 'ok') return [failed(status)];
      // Only the future is random, as for the truth: noise in the past would not cancel between the two.
      const read =
        readers.get(model) ?? stockReader(model, { recruitment: 'lognormal', first_random_year: lastYear + 1 });
      readers.set(model, read);
      const estimate = limitFor(read(point));
      return [{ ...failed(Number.isFinite(estimate) ? 'ok' : 'no_limit'), estimate }];
    },
  };
}
