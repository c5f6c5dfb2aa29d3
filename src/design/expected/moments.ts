// From expected recaptures to the mean and variance of an estimate over its truth.
import { type Vector, constant } from '../../inference/tape/vector.js';

/** What a year's fishing is expected to give, in fish or in tonnes. */
export interface Returns {
  /** The estimator's count of the tags available. */
  readonly tags: Vector;
  readonly recaptures: Vector;
  /** The squared CV of the recaptures. */
  readonly scatter: Vector;
  /** The part of it that the recaptures owe to coming back in clumps is 1 − 1 / this. */
  readonly dispersion: number;
  readonly caught: Vector;
  /** The squared CV of the catch that is declared, where it is misreported at random. */
  readonly catchScatter?: Vector;
  readonly meanWeight: Vector;
  readonly stock: Vector;
}

interface Moments {
  readonly mean: Vector;
  readonly variance: Vector;
}

export type Formula = (returns: Returns) => Moments;

/** n·c / m over the truth, with m at its expectation. */
function plainRatio({ tags, recaptures, caught, stock }: Returns): Vector {
  return tags.times(caught).over(recaptures.times(stock));
}

/** a₀ + a₁v + a₂v² + ... */
function series(v: Vector, coefficients: readonly number[]): Vector {
  return coefficients.reduceRight((higher, coefficient) => higher.times(v).plus(coefficient), constant(0));
}

/** The moments of 1 / m for a Poisson m, to the third power of its squared CV; for one in clumps, to the second. */
export const petersenMoments: Formula = (returns) => {
  const ratio = plainRatio(returns);
  return {
    mean: ratio.times(series(returns.scatter, [1, 1, 2])),
    variance: ratio.squared().times(series(returns.scatter, [0, 1, 5 + returns.dispersion ** -2, 34])),
  };
};

/** Those of 1 / (m + 1), whose mean is that of 1 / m at its expectation, but for clumps and the chance of no recaptures. */
export const chapmanMoments: Formula = (returns) => {
  const ratio = plainRatio(returns);
  const { scatter, recaptures, dispersion } = returns;
  const clumping = 1 - 1 / dispersion;
  return {
    mean: ratio.times(recaptures.negated().exp().from(1)).times(clumping ? series(scatter, [1, clumping]) : 1),
    variance: ratio.squared().times(series(scatter, [0, 1, 2 + clumping * (2 + clumping), 6])),
  };
};

/** Chapman's estimate from recaptures that are always their expectation. */
export const steadyChapmanMoments: Formula = ({ tags, recaptures, caught, meanWeight, stock }) => ({
  mean: tags.plus(1).times(caught.plus(meanWeight)).over(recaptures.plus(1)).minus(meanWeight).over(stock),
  variance: constant(0),
});

/** A formula whose estimate is in proportion to a catch that may be misreported. */
export function withMisreporting(formula: Formula): Formula {
  return (returns) => {
    const { mean, variance } = formula(returns);
    const { catchScatter } = returns;
    return {
      mean,
      variance: catchScatter ? variance.plus(variance.plus(mean.squared()).times(catchScatter)) : variance,
    };
  };
}

/** What estimating the movement does to an estimate, beside knowing it. */
export interface MovementError {
  /** These multiply its mean and its CV. */
  readonly scale: number;
  readonly inflation: number;
}

export function withMovementError(formula: Formula, { scale, inflation }: MovementError): Formula {
  return (returns) => {
    const { mean, variance } = formula(returns);
    return { mean: mean.times(scale), variance: variance.times((scale * inflation) ** 2) };
  };
}

/** How a fitted model's estimate follows the plain ratio ρ of all years' tags together: as scale × ρ^elasticity. */
export interface Response {
  readonly scale: number;
  readonly elasticity: number;
  /** The squared CV that its other data leave, however many tags there are. */
  readonly floor: number;
}

export function responseMoments({ scale, elasticity, floor }: Response): Formula {
  return (returns) => {
    const mean = plainRatio(returns).pow(elasticity).times(scale);
    return { mean, variance: mean.squared().times(series(returns.scatter, [floor, elasticity ** 2])) };
  };
}
