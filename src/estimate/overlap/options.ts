import { z } from 'zod';
import { type Movement, movementOverYears, noMovement } from '../../habitat/movement.js';
import { matrixOf, scaledRule } from '../../habitat/movement-rule.js';
import { count, nonNegative, positive } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import type { Context, HabitatAssumptions } from '../../observations/assumptions.js';
import { UnsuitableError } from '../estimator.js';

export const overlapOptions = z.strictObject({
  distance_multiplier: nonNegative.max(1000).default(1).describe('Scales the distances assumed; 0 for no movement'),
  cpue_smoothing_years: count
    .max(LIMITS.years)
    .default(0)
    .describe("Average each box's CPUE over this many years either side"),
  unfished_density: positive
    .max(100)
    .default(1)
    .describe("Of a box that has no CPUE in any year, over its neighbours'"),
});

type OverlapOptions = z.output<typeof overlapOptions>;

export const spatialCorrection = z
  .union([z.boolean(), overlapOptions])
  .optional()
  .describe('Allow for tags being caught more or less often than under full mixing: true, or its options');

export type SpatialCorrection = z.output<typeof spatialCorrection>;

/** What the correction takes as known. */
export interface Geography extends Pick<
  HabitatAssumptions,
  'areasKm2' | 'neighbours' | 'meanWeightsTonnes' | 'movement'
> {
  /** Movement between release and the first year at liberty, where tags are given any. */
  readonly mixing?: Movement;
  readonly smoothingYears: number;
  readonly unfishedDensity: number;
}

/** Nothing where the correction is off. */
export function correctionGeography(correction: SpatialCorrection, context: Context): Geography | undefined {
  if (!correction) return undefined;
  return geographyOf(correction === true ? overlapOptions.parse({}) : correction, context, ['spatial_correction']);
}

/** `path` is where the options stand among the estimator's own. */
export function geographyOf(options: OverlapOptions, context: Context, path: readonly string[]): Geography {
  const { habitat } = context.assumptions;
  if (!habitat) {
    const remedy = 'Add the sections area and movement, as in a scenario';
    throw new UnsuitableError('the overlap of tags and fishing needs the boxes and their movement', remedy, path);
  }
  const movement = assumedMovement(habitat, options.distance_multiplier, [...path, 'distance_multiplier']);
  return {
    areasKm2: habitat.areasKm2,
    neighbours: habitat.neighbours,
    meanWeightsTonnes: habitat.meanWeightsTonnes,
    movement,
    mixing: habitat.mixingYears ? movementOverYears(movement, habitat.mixingYears) : undefined,
    smoothingYears: options.cpue_smoothing_years,
    unfishedDensity: options.unfished_density,
  };
}

function assumedMovement(habitat: HabitatAssumptions, multiplier: number, path: readonly string[]): Movement {
  if (multiplier === 1) return habitat.movement;
  if (multiplier === 0) return noMovement(habitat.areasKm2.length);
  const scaled = habitat.rule && scaledRule(habitat.rule, multiplier);
  if (!scaled) {
    throw new UnsuitableError(
      'only lognormal and preference movement have distances to scale',
      'Use 1, or 0 for no movement',
      path,
    );
  }
  return matrixOf(habitat, scaled);
}
