// Fitting the density rule, as Agnew et al. (2006) did for their equation 1: try a slope, let evenly released tags mix
// for 200 years, and stop when the regression of tags on fish passes through the origin. The rule's intercept is
// whatever keeps the mean of move_meanlog over the boxes as given, so the search has one dimension.
import { lastInside } from '../statistics/line-search.js';
import { regressionLine } from '../statistics/regression.js';
import { dot, mean, shares, sum } from '../statistics/vectors.js';
import { type DensityRule, distanceOf, meanlogAtDensity } from './distance.js';
import { type Movement, lognormalMovement } from './movement.js';
import type { Network } from './network.js';

export const MIXING_YEARS = 200;

/** The slopes tried first, as multiples of the one that would take the densest box to the floor. */
const TRIAL_SLOPES = [0.25, 0.5, 1, 2, 4];
/** Each trial costs a movement matrix, so the search stops at this share of the slope. */
const SLOPE_TOLERANCE = 0.001;
/** Densities that differ by less than this share differ only by rounding. */
const SAME_DENSITY = 1e-9;

export interface Grounds {
  readonly network: Network;
  /** These two are by box. */
  readonly fish: readonly number[];
  readonly cvs: readonly number[];
  /** The mean of move_meanlog over the boxes, which the rule keeps. It must be above `floor`. */
  readonly meanlog: number;
  readonly floor: number;
}

/** Where one rule leaves the tags. */
export interface Mixing {
  readonly rule: DensityRule;
  /** These two are by box. */
  readonly meanlogs: readonly number[];
  readonly tagShares: readonly number[];
  /** Of the regression of tags on fish, as a share of the mean tags in a box. The fit brings it to 0. */
  readonly regressionIntercept: number;
  /** The share of the tags that would have to change box for tags to be in proportion to fish. */
  readonly misplaced: number;
}

export interface Calibration {
  /** With `no_slope_needed` the slope is 0. With `no_slope_enough` it is the best of those tried. */
  readonly status: 'ok' | 'no_slope_needed' | 'no_slope_enough';
  readonly fitted: Mixing;
  /** With the same movement in every box. */
  readonly uniform: Mixing;
}

export function calibrate(grounds: Grounds): Calibration {
  const tried = new Map<number, Mixing>();
  const at = (slope: number): Mixing => {
    const mixing = tried.get(slope) ?? mixingUnder(grounds, ruleWithSlope(grounds, slope));
    tried.set(slope, mixing);
    return mixing;
  };
  const uniform = at(0);
  const densities = fishPerKm(grounds);
  const excess = Math.max(...densities) - mean(densities);
  if (!(uniform.regressionIntercept > 0)) return { status: 'no_slope_needed', fitted: uniform, uniform };

  let gentle = 0;
  for (const multiple of excess > SAME_DENSITY * mean(densities) ? TRIAL_SLOPES : []) {
    const steep = (multiple * (grounds.meanlog - grounds.floor)) / excess;
    if (at(steep).regressionIntercept < 0) {
      const slope = lastInside((trial) => at(trial).regressionIntercept, gentle, steep, SLOPE_TOLERANCE * steep);
      return { status: 'ok', fitted: at(slope), uniform };
    }
    gentle = steep;
  }
  const [best] = [...tried.values()].sort((a, b) => a.misplaced - b.misplaced);
  return { status: 'no_slope_enough', fitted: best, uniform };
}

export function mixingUnder(grounds: Grounds, rule: DensityRule): Mixing {
  const meanlogs = fishPerKm(grounds).map((density) => meanlogAtDensity(rule, density));
  const distances = meanlogs.map((meanlog, box) => distanceOf(meanlog, grounds.cvs[box]));
  const tagShares = mixed(lognormalMovement(grounds.network, distances));
  const fishShares = shares(grounds.fish);
  return {
    rule,
    meanlogs,
    tagShares,
    regressionIntercept: regressionLine(fishShares, tagShares).intercept / mean(tagShares),
    misplaced: sum(tagShares.map((share, box) => Math.abs(share - fishShares[box]))) / 2,
  };
}

function fishPerKm({ fish, network }: Grounds): number[] {
  return fish.map((number, box) => number / network.widthsKm[box]);
}

/** The intercept is mean + slope × mean density, and less where the floor holds some boxes up. */
function ruleWithSlope(grounds: Grounds, slope: number): DensityRule {
  const { meanlog, floor } = grounds;
  const densities = fishPerKm(grounds);
  const room = (intercept: number): number =>
    meanlog - mean(densities.map((density) => meanlogAtDensity({ intercept, slope, floor }, density)));
  const intercept = lastInside(room, floor, meanlog + slope * mean(densities) + 1, 1e-12);
  return { intercept, slope, floor };
}

/** Year by year, which for one starting vector is cheaper than a power of the matrix. */
function mixed(movement: Movement): number[] {
  const arrivals = movement.map((_, to) => movement.map((row) => row[to]));
  let tags = movement.map(() => 1 / movement.length);
  for (let year = 0; year < MIXING_YEARS; year++) tags = arrivals.map((chances) => dot(chances, tags));
  return tags;
}
