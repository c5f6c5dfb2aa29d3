// Fits the kernel to the recaptures.
import { CholeskyDecomposition } from 'ml-matrix';
import type { Movement } from '../../habitat/movement.js';
import { type Minimum, minimise } from '../../inference/minimise.js';
import type { ByBox, ByYear, Observations } from '../../observations/observations.js';
import { dot, mean, shares, sum, sumOver, tabulate } from '../../statistics/vectors.js';
import { kernelParameters } from './kernel.js';
import { type Journey, JourneyLikelihood, type Shape } from './likelihood.js';
import type { Reach } from './reach.js';

/** Five for each parameter. */
export const FEWEST_RECAPTURES = 20;
export const TOO_FEW_RECAPTURES = 'too_few_recaptures';
/** Each further year at liberty costs a product of two matrices, and tells less than the one before. */
export const LONGEST_FITTED = 3;
/** Below this share of the mean, a box is no more empty than any other. */
const EMPTIEST = 0.02;
/** Recordings that are kept. A study usually needs two, and a closed loop two for each step of years. */
const MOST_KEPT = 8;
/** A recording has room for a multiple of this many years, so that it serves a series as it grows. */
const YEARS_STEP = 16;

/** What the data say of the grounds. */
export interface Fishing {
  /** Each box's share of the vulnerable biomass. */
  readonly biomass: ByYear<ByBox>;
  /** Each box's harvest rate over the stock's, in the years that have any. */
  readonly pressure: ByYear<ByBox | undefined>;
}

export interface MovementFit {
  readonly minimum: Minimum;
  /** The fitted movement. */
  readonly movement: Movement;
  /** The movement one standard error away, in each of the independent directions of the fit's uncertainty. */
  readonly nearby: readonly Movement[];
  /** The recaptures that the kernel was fitted to. */
  readonly recaptures: number;
}

/** The recaptures of later years than the release, in boxes known to have been fished, of cohorts whose boxes are known. */
export function journeysOf({ years, boxes }: Observations, { pressure }: Fishing, liberty: number): Journey[] {
  const isPlaced = boxes?.releases.map((byBox) => sum(byBox) > 0) ?? [];
  return (boxes?.recaptures ?? [])
    .map(({ releaseYear, releaseBox, recaptureYear, recaptureBox, tags }) => {
      return {
        released: releaseYear - years[0],
        from: releaseBox,
        caught: recaptureYear - years[0],
        to: recaptureBox,
        tags,
      };
    })
    .filter(
      ({ released, caught, to }) =>
        isPlaced[released] && caught > released && caught - released <= liberty && (pressure[caught]?.[to] ?? 0) > 0,
    );
}

/** Fits one set of observations after another. `harvest` is each box's harvest rate in an average year. */
export function movementFitter(
  reach: Reach,
): (
  observations: Observations,
  journeys: readonly Journey[],
  fishing: Fishing,
  harvest: ByBox,
) => MovementFit | string {
  const recorded = new Map<string, JourneyLikelihood>();
  const likelihoodFor = (shape: Shape): JourneyLikelihood => {
    const key = JSON.stringify(shape);
    if (!recorded.has(key) && recorded.size === MOST_KEPT) recorded.clear();
    const found = recorded.get(key) ?? new JourneyLikelihood(reach, shape);
    recorded.set(key, found);
    return found;
  };
  const priorMeans = kernelParameters(reach).map((parameter) => parameter.mean);

  return (observations, journeys, fishing, harvest) => {
    const within = (liberty: number): number =>
      sumOver(journeys, ({ released, caught, tags }) => (caught - released <= liberty ? tags : 0));
    const recaptures = within(LONGEST_FITTED);
    if (recaptures < FEWEST_RECAPTURES) return TOO_FEW_RECAPTURES;
    const evidence = {
      journeys,
      pressure: fishing.pressure,
      crowding: crowdingOf(fishing, reach),
      uncaught: harvest.map((rate) => 1 - rate),
    };
    const [first, whole] = [1, LONGEST_FITTED].map((liberty) =>
      likelihoodFor(shapeOf(observations, journeys, liberty)),
    );
    first.load(evidence);
    whole.load(evidence);
    // The first year at liberty needs no product of matrices, so its fit is a cheap start and guess at the curvature.
    const rough = minimise(first.tape, priorMeans);
    const gain = Math.sqrt(recaptures / Math.max(1, within(1)));
    const minimum = minimise(whole.tape, rough.point, {
      metric: rough.hessian.map((row) => row.map((value) => value * gain)),
    });
    if (!minimum.covariance || minimum.verdict !== 'converged') return 'movement_not_converged';
    const nearby = directionsOf(minimum.covariance).map((step) =>
      first.movementAt(minimum.point.map((value, at) => value + step[at])),
    );
    return { minimum, movement: first.movementAt(minimum.point), nearby, recaptures };
  };
}

/** It goes by where and when there was fishing, which seldom differs between replicates, so that they share a recording. */
function shapeOf({ years, releases, boxes }: Observations, journeys: readonly Journey[], liberty: number): Shape {
  const origins = new Set(journeys.map(({ from }) => from));
  for (const byBox of [...(boxes?.releases ?? []), ...(boxes?.catchTonnes ?? [])])
    byBox.forEach((amount, box) => amount > 0 && origins.add(box));
  const firstRelease = Math.max(
    0,
    releases.findIndex((tags) => tags > 0),
  );
  const room = YEARS_STEP * Math.ceil((years.length - firstRelease - 1) / YEARS_STEP);
  return { origins: [...origins].sort((a, b) => a - b), years: tabulate(room, (at) => firstRelease + 1 + at), liberty };
}

function crowdingOf({ biomass }: Fishing, { sizes }: Reach): ByBox {
  const extents = shares(sizes);
  const logs = extents.map((extent, box) =>
    Math.log(Math.max(EMPTIEST, mean(biomass.map((byBox) => byBox[box])) / extent)),
  );
  const centre = dot(logs, extents);
  return logs.map((log) => log - centre);
}

/** The columns of a Cholesky factor: steps whose outer products add up to the covariance. */
function directionsOf(covariance: NonNullable<Minimum['covariance']>): number[][] {
  const { lowerTriangularMatrix } = new CholeskyDecomposition(
    covariance.map((row, i) => Array.from(row, (value, j) => (value + covariance[j][i]) / 2)),
  );
  return lowerTriangularMatrix.transpose().to2DArray();
}
