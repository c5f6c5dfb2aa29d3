// The spatial correction with the movement estimated from the recaptures.
import type { Context } from '../../observations/assumptions.js';
import type { ByBox, ByYear, Observations } from '../../observations/observations.js';
import { sum, sumOver, zeros } from '../../statistics/vectors.js';
import { UnsuitableError } from '../estimator.js';
import { tagCounter } from '../mark-recapture/season.js';
import { type Calibration, calibrator, weightOf } from '../movement/calibration.js';
import {
  FEWEST_RECAPTURES,
  type MovementFit,
  TOO_FEW_RECAPTURES,
  journeysOf,
  movementFitter,
} from '../movement/fit.js';
import type { Journey } from '../movement/likelihood.js';
import { type Grounds, type Reach, reachOf } from '../movement/reach.js';
import { pooledRatesOf } from '../yearly-rates.js';
import type { Correction } from './correction.js';
import { type Densities, densitiesOf } from './density.js';
import {
  type Encounter,
  MOST_HARVEST,
  NO_BOX_DATA,
  type Overlap,
  type Tagging,
  encountersOf,
  overlapOf,
} from './factors.js';
import { type Pressure, pressureErrors, pressureFromEffort } from './fishing.js';
import { type OverlapOptions, densityOptionsOf, groundsOf } from './options.js';

/** What the recaptures say of the movement, and what a report needs to judge it by. */
export interface EstimatedMovement extends MovementFit {
  readonly reach: Reach;
  readonly journeys: readonly Journey[];
  readonly pressure: Pressure;
  /** Each box's harvest rate in an average year. */
  readonly harvest: ByBox;
  readonly encounters: ByYear<readonly Encounter[]>;
  readonly calibration: Calibration;
}

type Fitted = MovementFit &
  Pick<EstimatedMovement, 'reach' | 'journeys' | 'pressure' | 'harvest'> & { densities: Densities; errors: ByYear };

/** The time of a fit grows as the cube of the boxes, and its memory as their square. */
const MOST_BOXES = 500;

/** Estimators of one replicate share their fit and, if they can, its overlap. */
const fitters = new WeakMap<Context, Map<string, (observations: Observations) => Fitted | string>>();
const corrections = new WeakMap<Fitted, Map<string, Correction>>();

export function estimatedCorrector(
  options: OverlapOptions,
  context: Context,
  path: readonly string[],
): (tagging: Tagging) => Correction {
  if (options.distance_multiplier !== 1) {
    throw new UnsuitableError('estimated movement has no assumed distances to scale', 'Remove this', [
      ...path,
      'distance_multiplier',
    ]);
  }
  const fit = remembered(
    fitters,
    context,
    JSON.stringify([options.cpue_smoothing_years, options.unfished_density]),
    () => fitterOf(options, context, path),
  );
  return (tagging) => {
    const fitted = fit(tagging.observations);
    if (typeof fitted !== 'string')
      return remembered(corrections, fitted, JSON.stringify([tagging.rates, tagging.yearly]), () =>
        correctionOf(tagging, fitted),
      );
    return failure(tagging, fitted);
  };
}

/** The fit reads the tags by the rates of the assumptions, whatever an estimator's own, so that it can serve them all. */
function fitterOf(
  options: OverlapOptions,
  context: Context,
  path: readonly string[],
): (observations: Observations) => Fitted | string {
  const grounds = groundsOf(context, path);
  if (grounds.areasKm2.length > MOST_BOXES) {
    const message = `${grounds.areasKm2.length} boxes is past the limit of ${MOST_BOXES} for estimating the movement`;
    throw new UnsuitableError(message, 'Use larger boxes', [...path, 'movement']);
  }
  const { reach, fitMovement } = recordedFor(grounds);
  const [density, yearlyRatesOf] = [densityOptionsOf(options, grounds), pooledRatesOf(context, {})];
  const rates = { ...context.assumptions.tags, min_years_at_liberty: 1 };
  const fits = new WeakMap<Observations, Map<string, Fitted | string>>();
  return (observations) =>
    remembered(fits, observations, '', () => {
      const { boxes } = observations;
      const densities = boxes?.recaptures && densitiesOf(boxes, density);
      if (!densities) return NO_BOX_DATA;
      const pressure = pressureFromEffort(boxes, densities, grounds.areasKm2);
      if (!pressure.some(Boolean)) return NO_BOX_DATA;
      const fishing = { ...densities, pressure };
      const journeys = journeysOf(observations, fishing, rates.max_years_at_liberty);
      const harvest = usualHarvest(
        { observations, rates, yearly: yearlyRatesOf(observations) },
        journeys,
        pressure,
        reach.sizes.length,
      );
      const fit = fitMovement(observations, journeys, fishing, harvest);
      return typeof fit === 'string'
        ? fit
        : { ...fit, reach, journeys, pressure, harvest, densities, errors: pressureErrors(boxes, densities, pressure) };
    });
}

let lastRecorded: { key: string; reach: Reach; fitMovement: ReturnType<typeof movementFitter> } | undefined;

/** The scenarios of a study and the years of a closed loop usually have the same grounds, and share their recordings. */
function recordedFor(grounds: Grounds): NonNullable<typeof lastRecorded> {
  const key = JSON.stringify(grounds);
  if (lastRecorded?.key !== key) {
    const reach = reachOf(grounds);
    lastRecorded = { key, reach, fitMovement: movementFitter(reach) };
  }
  return lastRecorded;
}

function failure({ observations: { years } }: Tagging, status: string): Correction {
  const unknown = years.map(() => years.map(() => NaN));
  return { status, overlap: { factors: unknown, left: unknown }, nearby: [] };
}

function correctionOf(tagging: Tagging, fitted: Fitted): Correction {
  const { pressure, densities, errors } = fitted;
  const { min_years_at_liberty: least, max_years_at_liberty: most } = tagging.rates;
  const journeys = fitted.journeys.filter(
    ({ released, caught }) => caught - released >= least && caught - released <= most,
  );
  if (sumOver(journeys, ({ tags }) => tags) < FEWEST_RECAPTURES) return failure(tagging, TOO_FEW_RECAPTURES);
  const calibrate = calibrator(journeys, pressure);
  const [best, ...others] = [fitted.movement, ...fitted.nearby].map((movement) => {
    const encounters = encountersOf(tagging, { movement }, pressure);
    return { encounters, calibration: calibrate(encounters) };
  });
  const overlapAt = ({ encounters, calibration }: typeof best, logShift: (year: number) => number = () => 0): Overlap =>
    overlapOf(tagging, encounters, ({ factor, year }) => factor * calibration.scale * Math.exp(logShift(year)));
  return {
    status: 'ok',
    overlap: overlapAt(best),
    nearby: [
      ...others.map((each) => overlapAt(each)),
      overlapAt(best, () => best.calibration.logError),
      overlapAt(best, (year) => errors[year]),
    ],
    densities,
    estimated: { ...fitted, ...best },
  };
}

/**
 * Each box's harvest rate in an average year, before the movement is known. A recapture stands for 1 / pressure of the
 * tags, so their sum over the tags at large is the stock's harvest rate. The rate is a little low, which the calibration makes good.
 */
function usualHarvest(
  { observations, rates, yearly }: Tagging,
  journeys: readonly Journey[],
  pressure: Pressure,
  boxes: number,
): ByBox {
  const countTags = tagCounter(rates, false);
  const available = pressure.map((_, year) => Math.max(0, countTags(observations, yearly, year).tagsAvailable));
  const caught = zeros(pressure.length);
  for (const journey of journeys)
    caught[journey.caught] += journey.tags * weightOf(pressure[journey.caught]?.[journey.to] ?? NaN);
  return zeros(boxes).map((_, box) =>
    Math.min(
      MOST_HARVEST,
      sumOver(caught.keys(), (year) => caught[year] * (pressure[year]?.[box] ?? 0)) / sum(available) || 0,
    ),
  );
}

function remembered<Owner extends object, Value>(
  store: WeakMap<Owner, Map<string, Value>>,
  owner: Owner,
  key: string,
  make: () => Value,
): Value {
  const values = store.get(owner) ?? new Map<string, Value>();
  const value = values.get(key) ?? make();
  store.set(owner, values.set(key, value));
  return value;
}
