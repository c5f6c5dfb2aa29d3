import normalCdf from '@stdlib/stats-base-dists-normal-cdf';

/** The lognormal distance, in km, that a fish sets out to swim in a year. */
export interface Distance {
  readonly meanlog: number;
  readonly sdlog: number;
}

/** Agnew et al. (2006) give the spread as a CV on the log scale: 1.51 / 2.304 = 0.656. */
export function distanceOf(meanlog: number, cv: number, multiplier = 1): Distance {
  return { meanlog: meanlog + Math.log(multiplier), sdlog: cv * Math.abs(meanlog) };
}

/** How movement slows with the number of fish to a km of contour. */
export interface DensityRule {
  readonly intercept: number;
  readonly slope: number;
  /** The least that the rule may give. */
  readonly floor: number;
}

/** Equation 1 of Agnew et al. (2006). The floor is ours: no South Georgia box is near it. */
export const SOUTH_GEORGIA_RULE: DensityRule = { intercept: 2.91, slope: 0.000145, floor: 0.1 };

export function meanlogAtDensity({ intercept, slope, floor }: DensityRule, fishPerKm: number): number {
  return Math.max(floor, intercept - slope * fishPerKm);
}

const REACH = 8;
const STEPS_PER_UNIT = 256;
let normalTails: Float64Array | undefined;

/** P(D > km), from a table of the normal tail that is good to 5e-7. A walk asks for millions of these. */
export function chanceBeyond({ meanlog, sdlog }: Distance, km: number): number {
  if (sdlog === 0) return Number(Math.exp(meanlog) > km);
  const z = (Math.log(km) - meanlog) / sdlog;
  if (Math.abs(z) >= REACH) return Number(z < 0);
  normalTails ??= Float64Array.from({ length: 2 * REACH * STEPS_PER_UNIT + 2 }, (_, step) =>
    normalCdf(REACH - step / STEPS_PER_UNIT, 0, 1),
  );
  const position = (z + REACH) * STEPS_PER_UNIT;
  const step = Math.floor(position);
  return normalTails[step] + (position - step) * (normalTails[step + 1] - normalTails[step]);
}
