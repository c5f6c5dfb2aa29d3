import { catchLimitOutput } from '../../manage/catch-limit.js';
import type { Observations } from '../../observations/observations.js';
import type { Context, Estimator, Method, Target } from '../estimator.js';
import { withSpatialCorrection } from '../overlap/multipliers.js';
import { fitWeighted } from './analyses/reweight.js';
import { estimatesAt } from './fit.js';
import { Model, type Point } from './model.js';
import type { Inputs } from './model/inputs.js';
import { describeModel, shapeKey } from './options/describe.js';
import { type Options, optionsSchema } from './options/schema.js';

/** Recorded models that are kept. A study usually needs one; chance closures can call for others. */
const MOST_KEPT = 4;

/** A statistical catch-at-age model with tags (Mormede et al. 2014; Candy and Constable 2008). */
export const integrated: Method<typeof optionsSchema> = {
  name: 'integrated',
  options: optionsSchema,
  create: (options, context) =>
    withSpatialCorrection(options, context, (multipliers) => integratedEstimator(options, context, multipliers)),
};

/** B0, and by year SSB, status and vulnerable biomass. */
export function integratedTargets(years: readonly number[]): Target[] {
  const yearly = ['ssb', 'status', 'vulnerable_biomass'].flatMap((quantity) =>
    years.map((year) => ({ quantity, year })),
  );
  return [{ quantity: 'b0', year: null }, ...yearly];
}

/** `multipliersFor` corrects the chance of recapture, by release year and recapture year, from each set of data. */
function integratedEstimator(
  options: Options,
  context: Context,
  multipliersFor?: (observations: Observations) => Inputs['recaptureMultipliers'],
): Estimator {
  describeModel(options, context);
  const targets = integratedTargets(context.years);
  const limit = catchLimitOutput(options.catch_limit, Math.max(...context.years), context.assumptions);
  const recorded = new Map<string, { model: Model; quantities: (point: Point) => Float64Array }>();

  return {
    targets: [...targets, ...limit.targets],
    estimate(observations) {
      const key = shapeKey(observations);
      let found = recorded.get(key);
      if (!found) {
        if (recorded.size === MOST_KEPT) recorded.clear();
        const model = new Model({ description: describeModel(options, context, observations), observations });
        recorded.set(key, (found = { model, quantities: model.quantities(targets) }));
      }
      found.model.load({ observations, recaptureMultipliers: multipliersFor?.(observations) });
      const fit = fitWeighted(found.model, options.reweighting);
      return [...estimatesAt(fit, found.quantities), ...limit.estimates(found.model, fit)];
    },
  };
}
