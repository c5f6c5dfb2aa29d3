import { constant } from '../inference/tape/vector.js';
import { type Counted, eachFish } from '../input/each-fish.js';
import { groupBy } from '../statistics/groups.js';
import { sumOver } from '../statistics/vectors.js';
import { PERFECT_TAGS, retention } from '../tags/rates.js';
import { type Figure, insufficient, maximiseLikelihood } from './estimation.js';

/** A double-tagged fish, as recaptured. */
export interface DoubleTagged extends Counted {
  readonly years_at_liberty: number;
  /** 1 or 2. */
  readonly tags_remaining: number;
}

interface TagLossFit {
  readonly converged: boolean;
  readonly negative_log_likelihood: number;
  readonly initial_tag_loss: Figure;
  readonly tag_loss: Figure;
  /** ln λ, as Candy and Constable (2008) give it. */
  readonly alpha_0: Figure;
  /** The chance of having lost both tags after 1, 2 and 3 years. */
  readonly both_lost: readonly Figure[];
}

/** Rates are fitted in tenths, so that they are of order 1, and kept just above zero. */
const UNIT = 0.1;
const LEAST = 1e-8;

export function bothTagsLost(initial_tag_loss: number, tag_loss: number, years: number): number {
  return 1 - retention({ ...PERFECT_TAGS, double_tagged: true, initial_tag_loss, tag_loss }, years);
}

/**
 * A tag is kept for t years with chance r = (1 − α)e^(−λt). A fish that is seen has both with chance r / (2 − r)
 * (Kirkwood and Walker's method, as in Candy and Constable 2008, with the initial loss of Mormede et al. 2014).
 */
export function fitTagLoss(records: readonly DoubleTagged[], { initialLoss = true } = {}): TagLossFit {
  const fish = eachFish(records);
  const groups = [...groupBy(fish, ({ years_at_liberty }) => years_at_liberty)];
  const singles = groups.map(([, group]) => sumOver(group, ({ tags_remaining }) => Number(tags_remaining === 1)));
  const doubles = groups.map(([, group], at) => group.length - singles[at]);
  if (!singles.some(Boolean) || !doubles.some(Boolean)) {
    insufficient(
      'the fish do not include both some with one tag and some with two',
      'Give more recaptures: these set no rate',
    );
  }
  if (initialLoss && groups.length < 2) {
    insufficient('initial and ongoing loss cannot be told apart with one time at liberty', 'Fit no initial loss');
  }
  const fit = maximiseLikelihood(
    (point) => {
      const hazard = point
        .at(0)
        .plus(point.at(1).times(constant(groups.map(([years]) => years))))
        .times(UNIT);
      const kept = hazard.negated().exp();
      const both = kept.over(kept.from(2));
      return both
        .weightedLog(constant(doubles))
        .plus(both.from(1).weightedLog(constant(singles)))
        .sum()
        .negated();
    },
    [initialLoss ? 0.3 : LEAST, 0.5],
    fish.length,
    { lower: [LEAST, LEAST], upper: [initialLoss ? 100 : LEAST, 100] },
  );
  const [initial_tag_loss, tag_loss, alpha_0, ...both_lost] = fit.figures((point) => {
    const [first, second] = point.map((value) => (value > LEAST ? UNIT * value : 0));
    const initial = -Math.expm1(-first);
    return [initial, second, Math.log(second), ...[1, 2, 3].map((years) => bothTagsLost(initial, second, years))];
  });
  return {
    converged: fit.converged,
    negative_log_likelihood: fit.negativeLog,
    initial_tag_loss,
    tag_loss,
    alpha_0,
    both_lost,
  };
}
