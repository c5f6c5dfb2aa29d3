// The assessment as it would have come out one, two and more years ago.
import type { Observations } from '../../../observations/observations.js';
import { mean, tabulate } from '../../../statistics/vectors.js';
import { type Estimate, type Target, UnsuitableError } from '../../estimator.js';
import { estimatesAt, fitModel } from '../fit.js';
import { Model } from '../model.js';
import type { Inputs } from '../model/inputs.js';
import { withoutLastYears } from '../truncate.js';
import type { Fit } from '../verdict.js';

const QUANTITIES = ['b0', 'ssb', 'status', 'vulnerable_biomass', 'year_class_strength'];
/** The last year's recruits have not been seen, so their strength has no retrospective error to measure. */
const SCORED = QUANTITIES.filter((quantity) => quantity !== 'year_class_strength');
const FEWEST_YEARS = 2;

interface Peel {
  readonly lastYear: number;
  readonly status: string;
  readonly estimates: readonly (Target & Estimate)[];
}

export interface Retrospective {
  /** The whole assessment, and then each shorter one. */
  readonly peels: readonly Peel[];
  /** Mohn's rho of each quantity, and the number of shorter fits that it averages: those whose status is `ok`. */
  readonly rho: readonly { readonly quantity: string; readonly rho: number; readonly peels: number }[];
}

/**
 * A function that refits with each of 1 to `years` years dropped, under the weights that the model then holds.
 * `multipliersFor` corrects the chance of recapture from the shortened data alone.
 */
export function retrospector(
  model: Model,
  years: number,
  multipliersFor?: (observations: Observations) => Inputs['recaptureMultipliers'],
): (fit: Fit) => Retrospective {
  const [first, last] = model.description.years;
  const most = last - first + 1 - FEWEST_YEARS;
  if (years > most) {
    const remedy = most > 0 ? `Give years: ${most} or fewer` : 'Leave out the retrospectives';
    throw new UnsuitableError(`${years} years cannot be dropped from ${last - first + 1}`, remedy, ['years']);
  }
  return (fit) => {
    const { observations, weights } = model.inputs;
    const shorter = tabulate(years, (index) => {
      const data = withoutLastYears({ description: { ...model.description, weights }, observations }, index + 1);
      const earlier = new Model(data);
      earlier.load({ recaptureMultipliers: multipliersFor?.(data.observations) });
      const start = earlier.parameters.names.map((name) => fit.point[model.parameters.names.indexOf(name)]);
      return peelOf(earlier, fitModel(earlier, { start }));
    });
    const whole = peelOf(model, fit);
    return { peels: [whole, ...shorter], rho: SCORED.map((quantity) => mohnsRho(quantity, whole, shorter)) };
  };
}

function peelOf(model: Model, fit: Fit): Peel {
  const targets = model.targets.filter(({ quantity }) => QUANTITIES.includes(quantity));
  const estimates = estimatesAt(fit, model.quantities(targets)).map((each, index) => ({ ...targets[index], ...each }));
  return { lastYear: model.description.years[1], status: fit.status, estimates };
}

/** The mean, over the shorter fits, of (their estimate for their last year) / (the whole fit's for that year) − 1. */
function mohnsRho(quantity: string, whole: Peel, shorter: readonly Peel[]): Retrospective['rho'][number] {
  const valueIn = ({ estimates }: Peel, lastYear: number): number =>
    estimates.find((each) => each.quantity === quantity && (each.year ?? lastYear) === lastYear)?.estimate ?? NaN;
  const errors = shorter
    .filter(({ status }) => status === 'ok')
    .map((peel) => valueIn(peel, peel.lastYear) / valueIn(whole, peel.lastYear) - 1)
    .filter(Number.isFinite);
  return { quantity, rho: mean(errors), peels: errors.length };
}
