/** A function to minimise or to sample from, such as a negative log-likelihood. */
export interface Objective {
  value(point: ArrayLike<number>): number;
  /** Fills `gradient`, and returns the value. */
  gradient(point: ArrayLike<number>, gradient: Float64Array): number;
  /** Offered where the gradient is cheaper without the value. */
  gradientAlone?(point: ArrayLike<number>, gradient: Float64Array): void;
}

/** The box that a point must stay in. A parameter whose two bounds are equal is fixed. */
export interface Bounds {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}
