// The spatial correction: from the data by box to the overlap of each cohort with each year's fishing.
import type { Context } from '../../observations/assumptions.js';
import { type Densities, densitiesOf } from './density.js';
import { type EstimatedMovement, estimatedCorrector } from './estimated.js';
import { type Overlap, type Tagging, encountersOf, overlapOf } from './factors.js';
import { pressureFromCatch } from './fishing.js';
import { type OverlapOptions, geographyOf } from './options.js';

export interface Correction {
  /** `ok`, or why the movement could not be estimated. Data that are lacking for some years make those years' overlap NaN. */
  readonly status: string;
  readonly overlap: Overlap;
  /** The overlap one standard error away, for each independent source of error. None where the movement is assumed. */
  readonly nearby: readonly Overlap[];
  readonly densities?: Densities;
  readonly estimated?: EstimatedMovement;
}

/** `path` is where the options stand among the estimator's own. */
export function corrector(
  options: OverlapOptions,
  context: Context,
  path: readonly string[],
): (tagging: Tagging) => Correction {
  if (options.movement === 'estimated') return estimatedCorrector(options, context, path);
  const geography = geographyOf(options, context, path);
  return (tagging) => {
    const { boxes } = tagging.observations;
    const densities = boxes && densitiesOf(boxes, geography);
    const encounters = encountersOf(tagging, geography, densities ? pressureFromCatch(boxes, densities) : []);
    return { status: 'ok', overlap: overlapOf(tagging, encounters), nearby: [], densities };
  };
}
