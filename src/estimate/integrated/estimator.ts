import type { Context } from '../../observations/assumptions.js';
import type { Observations } from '../../observations/observations.js';
import { type Estimate, type Estimator, type Target, failed } from '../estimator.js';
import { type ModelCorrection, modelCorrector } from '../overlap/multipliers.js';
import { fitWeighted } from './analyses/reweight.js';
import { correctedEstimatesAt } from './corrected.js';
import { Model, type Point } from './model.js';
import { describeModel, shapeKey } from './options/describe.js';
import { idleYears, withFewerYearClasses } from './options/idle-years.js';
import type { Options } from './options/schema.js';
import { type EarlierFit, warmStart } from './warm-start.js';

/** Recorded models that are kept. A study usually needs one; chance closures can call for others. */
const MOST_KEPT = 4;

interface Recording {
  readonly model: Model;
  readonly quantities: (point: Point) => Float64Array;
}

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
  const recorded = new Map<string, Recording>();

  /** With these data loaded. The one that has gone unused for longest makes way for a new one. */
  const recordingFor = (given: Observations, correction?: ModelCorrection, idle = 0): Recording => {
    const observations = withoutBoxes(given);
    const key = idle + shapeKey(observations);
    let found = recorded.get(key);
    recorded.delete(key);
    if (!found) {
      if (recorded.size === MOST_KEPT) recorded.delete([...recorded.keys()][0]);
      const description = describeModel(...withFewerYearClasses(options, context, idle), observations);
      const model = new Model({ description, observations });
      found = { model, quantities: model.quantities(targets) };
    }
    recorded.set(key, found);
    found.model.load({ observations, recaptureMultipliers: correction?.multipliers });
    return found;
  };
  const allFailed = (status: string): Estimate[] => allTargets.map(() => failed(status));

  return {
    targets: allTargets,
    estimate(observations) {
      const correction = correct?.(observations);
      if (correction && correction.status !== 'ok') return allFailed(correction.status);
      const { model, quantities } = recordingFor(observations, correction);
      const fit = fitWeighted(model, options.reweighting);
      return [...correctedEstimatesAt(model, fit, quantities, correction), ...(further?.estimates(model, fit) ?? [])];
    },
    update(observations, earlier) {
      const correction = correct?.(observations);
      if (correction && correction.status !== 'ok') return { estimates: allFailed(correction.status) };
      const { model, quantities } = recordingFor(observations, correction, earlier ? idleYears(observations) : 0);
      const from = earlier
        ? { ...warmStart(model, earlier as EarlierFit), rounds: [model.description.weights] }
        : undefined;
      const warm = from && fitWeighted(model, options.reweighting, from);
      // A poor start must not make a failure of data that a fresh fit could use.
      const fit = warm?.status === 'ok' ? warm : fitWeighted(model, options.reweighting);
      const { point, hessian, status } = fit;
      if (status !== 'ok') return { estimates: allFailed(status) };
      const own = Array.from(quantities(point), (estimate) => ({ ...failed(status), estimate }));
      const start: EarlierFit = { names: model.parameters.names, point, hessian };
      return { estimates: [...own, ...(further?.estimates(model, fit) ?? [])], start };
    },
  };
}

/** A model holds on to its data, and with them would hold all that was worked out from the tables by box. */
function withoutBoxes(observations: Observations): Observations {
  const keys = (Object.keys(observations) as (keyof Observations)[]).filter((key) => key !== 'boxes');
  return Object.fromEntries(keys.map((key) => [key, observations[key]])) as unknown as Observations;
}
