// What the spatial correction made of real data: the movement that it fitted, and how much hangs on unfished ground.
import type { Estimate, Target } from '../estimate/estimator.js';
import { corrector } from '../estimate/overlap/correction.js';
import { densitiesOf } from '../estimate/overlap/density.js';
import type { EstimatedMovement } from '../estimate/overlap/estimated.js';
import {
  LARGE_SHARE,
  type OverlapOptions,
  correctionOptions,
  densityOptionsOf,
  groundsOf,
} from '../estimate/overlap/options.js';
import { pooledRatesOf } from '../estimate/yearly-rates.js';
import type { Problem } from '../input/errors.js';
import type { Settings } from '../input/settings.js';
import { type EstimatorChoice, createEstimator } from '../methods/choices.js';
import type { Context } from '../observations/assumptions.js';
import type { ByBox, Observations } from '../observations/observations.js';
import type { Box } from '../scenario/scenario.js';
import { sumOver } from '../statistics/vectors.js';
import { withRates } from '../tags/rates.js';
import type { EstimateRow } from './assessment.js';

const UNFISHED_DENSITIES = [0.1, 0.5, 1, 2];

/** An assessment that has a corrected estimator. The first of them gives the options. */
export interface SpatialSetUp {
  readonly boxes: readonly Box[];
  readonly context: Context;
  readonly choices: readonly EstimatorChoice[];
  /** Each box's share of the vulnerable biomass, in the last year. */
  readonly biomass: ByBox;
  /** The boxes that have no CPUE in any year, and their share of that biomass. */
  readonly unfished: readonly number[];
  readonly extrapolatedShare: number;
}

export interface SpatialResults extends SpatialSetUp {
  readonly estimated?: EstimatedMovement;
  /** Each corrected estimator's main estimate, at other densities on the unfished ground. None if all of it is fished. */
  readonly range: readonly (EstimateRow & { readonly unfished_density: number })[];
}

function optionsOf({ method, options }: EstimatorChoice): OverlapOptions | undefined {
  return method === 'overlap'
    ? (options as OverlapOptions)
    : correctionOptions(options.spatial_correction as OverlapOptions);
}

export function spatialSetUp(
  all: readonly EstimatorChoice[],
  context: Context,
  { boxes: byBox }: Observations,
  boxes: readonly Box[],
): SpatialSetUp | undefined {
  const choices = all.filter(optionsOf);
  const options = choices.map(optionsOf).at(0);
  const densities = options && byBox && densitiesOf(byBox, densityOptionsOf(options, groundsOf(context, [])));
  if (!densities) return undefined;
  const { unfished } = densities;
  const biomass = densities.biomass[context.years.length - 1];
  return { boxes, context, choices, biomass, unfished, extrapolatedShare: sumOver(unfished, (box) => biomass[box]) };
}

export function extrapolationWarnings(settings: Settings, { unfished, extrapolatedShare }: SpatialSetUp): Problem[] {
  if (!(extrapolatedShare > LARGE_SHARE)) return [];
  return [
    {
      ...settings.placeOf(['data', 'boxes']),
      message: `${Math.round(100 * extrapolatedShare)}% of the corrected biomass is extrapolated to ${unfished.length} box(es) that have no CPUE, and tags cannot show how many fish are there`,
      remedy: 'Weigh the estimates over unfished_density, or limit the area to the fished ground',
    },
  ];
}

export async function spatialResults(
  setUp: SpatialSetUp,
  observations: Observations,
  estimates: readonly EstimateRow[],
): Promise<SpatialResults> {
  const { context, choices, unfished } = setUp;
  const range: SpatialResults['range'][number][] = [];
  for (const choice of unfished.length > 0 ? choices.filter(({ method }) => method !== 'overlap') : []) {
    const main = mainEstimate(estimates.filter(({ estimator }) => estimator === choice.label));
    const own = optionsOf(choice);
    if (!main || !own) continue;
    for (const unfished_density of [...new Set([...UNFISHED_DENSITIES, own.unfished_density])].sort((a, b) => a - b)) {
      const estimate =
        unfished_density === own.unfished_density
          ? main
          : await estimateWith(choice, { ...own, unfished_density }, context, observations, main);
      range.push({ ...main, ...estimate, unfished_density });
    }
  }
  const fitting = choices.find((choice) => optionsOf(choice)?.movement === 'estimated');
  const options = fitting && optionsOf(fitting);
  const tagging = {
    observations,
    rates: withRates(context.assumptions.tags, fitting?.options ?? {}),
    yearly: pooledRatesOf(context, fitting?.options ?? {})(observations),
  };
  return { ...setUp, range, estimated: options && corrector(options, context, [])(tagging).estimated };
}

/** B0, or else the latest usable biomass or number. */
function mainEstimate(rows: readonly EstimateRow[]): EstimateRow | undefined {
  const usable = rows.filter(({ status }) => status === 'ok');
  return ['b0', 'vulnerable_biomass', 'vulnerable_numbers']
    .map((wanted) => usable.findLast(({ quantity }) => quantity === wanted))
    .find(Boolean);
}

async function estimateWith(
  choice: EstimatorChoice,
  spatial_correction: OverlapOptions,
  context: Context,
  observations: Observations,
  wanted: Target,
): Promise<Estimate> {
  const { targets, estimate } = await createEstimator(
    { ...choice, options: { ...choice.options, spatial_correction } },
    context,
  );
  return estimate(observations)[
    targets.findIndex(({ quantity, year }) => quantity === wanted.quantity && year === wanted.year)
  ];
}
