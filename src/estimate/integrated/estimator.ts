import type { Context } from '../../observations/assumptions.js';
import { type Estimate, type Estimator, type Target, failed } from '../estimator.js';
import { modelCorrector } from '../overlap/multipliers.js';
import { fitWeighted } from './analyses/reweight.js';
import { correctedEstimatesAt } from './corrected.js';
import { Model, type Point } from './model.js';
import { describeModel, shapeKey } from './options/describe.js';
import type { Options } from './options/schema.js';

/** Recorded models that are kept. A study usually needs one; chance closures can call for others. */
const MOST_KEPT = 4;

/** Further targets that follow from a fit, and their estimates. */
export interface FurtherOutputs {
  readonly targets: readonly Target[];
  estimates(model: Model, fit: { point: Point; status: string }): Estimate[];
}

/** B0, and by year SSB, status and vulnerable biomass. */
export function integratedTargets(years: readonly number[]): Target[] {
  const yearly = ['ssb', 'status', 'vulnerable_biomass'].flatMap((quantity) =>
    years.map((year) => ({ quantity, year })),
  );
  return [{ quantity: 'b0', year: null }, ...yearly];
}

/** A statistical catch-at-age model with tags (Mormede et al. 2014; Candy and Constable 2008). */
export function integratedEstimator(options: Options, context: Context, further?: FurtherOutputs): Estimator {
  describeModel(options, context);
  const targets = integratedTargets(context.years);
  const allTargets = [...targets, ...(further?.targets ?? [])];
  const correct = modelCorrector(options, context);
  const recorded = new Map<string, { model: Model; quantities: (point: Point) => Float64Array }>();

  return {
    targets: allTargets,
    estimate(observations) {
      const correction = correct?.(observations);
      if (correction && correction.status !== 'ok') return allTargets.map(() => failed(correction.status));
      const key = shapeKey(observations);
      let found = recorded.get(key);
      if (!found) {
        if (recorded.size === MOST_KEPT) recorded.clear();
        const model = new Model({ description: describeModel(options, context, observations), observations });
        recorded.set(key, (found = { model, quantities: model.quantities(targets) }));
      }
      found.model.load({ observations, recaptureMultipliers: correction?.multipliers });
      const fit = fitWeighted(found.model, options.reweighting);
      return [
        ...correctedEstimatesAt(found.model, fit, found.quantities, correction),
        ...(further?.estimates(found.model, fit) ?? []),
      ];
    },
  };
}
