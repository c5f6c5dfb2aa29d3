import { z } from 'zod';
import { type Movement, movementOverYears, noMovement } from '../../habitat/movement.js';
import { matrixOf, scaledRule } from '../../habitat/movement-rule.js';
import { count, nonNegative, positive } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import type { Context, HabitatAssumptions } from '../../observations/assumptions.js';
import { UnsuitableError } from '../estimator.js';
import type { Grounds } from '../movement/reach.js';
import type { DensityOptions } from './density.js';

/** Past this share on unfished ground, an error of a factor of two in its density moves an estimate by 5% or more. */
export const LARGE_SHARE = 0.1;

export const overlapOptions = z.strictObject({
  movement: z
    .enum(['assumed', 'estimated'])
    .optional()
    .describe('Whether to assume the movement of the file, which is the default, or estimate it from the recaptures'),
  distance_multiplier: nonNegative.max(1000).default(1).describe('Scales the distances assumed; 0 for no movement'),
  cpue_smoothing_years: count
    .max(LIMITS.years)
    .optional()
    .describe(
      "Average each box's CPUE over this many years either side. By default 0 or, with estimated movement, as the data call for",
    ),
  unfished_density: positive
    .max(100)
    .default(1)
    .describe("Of a box that has no CPUE in any year, over its neighbours'"),
});

export type OverlapOptions = z.output<typeof overlapOptions>;

export const spatialCorrection = z
  .union([z.boolean(), overlapOptions])
  .optional()
  .describe('Allow for tags being caught more or less often than under full mixing: true, or its options');

export type SpatialCorrection = z.output<typeof spatialCorrection>;

/** What the correction takes as known, where the movement is assumed. */
export interface Geography extends DensityOptions {
  readonly smoothingYears: number;
  readonly movement: Movement;
  /** Movement between release and the first year at liberty, where tags are given any. */
  readonly mixing?: Movement;
}

/** Nothing where the correction is off. */
export function correctionOptions(correction: SpatialCorrection): OverlapOptions | undefined {
  return correction === true ? overlapOptions.parse({}) : correction || undefined;
}

/** Whether an estimator with these options needs the recaptures by box. */
export function estimatesMovement(options: { movement?: unknown; spatial_correction?: SpatialCorrection }): boolean {
  return (correctionOptions(options.spatial_correction) ?? options).movement === 'estimated';
}

/** Nothing where the correction is off. */
export function correctionGeography(correction: SpatialCorrection, context: Context): Geography | undefined {
  const options = correctionOptions(correction);
  return options && geographyOf(options, context, ['spatial_correction']);
}

/** `path` is where the options stand among the estimator's own. */
export function geographyOf(options: OverlapOptions, context: Context, path: readonly string[]): Geography {
  const { habitat } = context.assumptions;
  if (!habitat?.movement.length) {
    const remedy = 'Add the sections area and movement, as in a scenario, or give this the option movement: estimated';
    throw new UnsuitableError('the overlap of tags and fishing needs the boxes and their movement', remedy, path);
  }
  const movement = assumedMovement(habitat, options.distance_multiplier, [...path, 'distance_multiplier']);
  return {
    ...densityOptionsOf(options, habitat),
    smoothingYears: options.cpue_smoothing_years ?? 0,
    movement,
    mixing: habitat.mixingYears ? movementOverYears(movement, habitat.mixingYears) : undefined,
  };
}

/** The boxes and how they lie, with nothing of how fish move among them. */
export function groundsOf(
  { assumptions: { habitat } }: Context,
  path: readonly string[],
): Grounds & Pick<DensityOptions, 'meanWeightsTonnes'> {
  if (!habitat) {
    throw new UnsuitableError(
      'estimating the movement needs the boxes',
      'Add the section area, as in a scenario',
      path,
    );
  }
  const { widthsKm, neighbours, layout, centres, linksKm, bands, areasKm2, meanWeightsTonnes } = habitat;
  return { widthsKm, neighbours, layout, centres, linksKm, bands, areasKm2, meanWeightsTonnes };
}

export function densityOptionsOf(
  options: OverlapOptions,
  { areasKm2, neighbours, meanWeightsTonnes }: Pick<DensityOptions, 'areasKm2' | 'neighbours' | 'meanWeightsTonnes'>,
): DensityOptions {
  return {
    areasKm2,
    neighbours,
    meanWeightsTonnes,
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
