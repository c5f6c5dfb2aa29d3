import { Matrix, inverse } from 'ml-matrix';
import { type Counted, eachFish } from '../input/each-fish.js';
import { clamp } from '../statistics/scalars.js';
import { dot, mean, variance } from '../statistics/vectors.js';
import { type Figure, insufficient } from './estimation.js';
import { type Displacement, type Fleet, type Moments, recaptureSimulator } from './simulated-recaptures.js';

export type MovementFit = Readonly<Record<'move_meanlog' | 'sdlog' | 'move_cv' | 'median_km', Figure>>;

/** Wide enough that the simulation's roughness does not spoil a slope. */
const STEP = 0.1;
const MOST_STEPS = 12;

/**
 * The lognormal of km a year at liberty, between release and recapture (Agnew et al. 2006). With a `fleet`, it is the
 * one whose simulated recaptures would look like these, as that paper's discussion proposes.
 */
export function fitMovement(records: readonly (Displacement & Counted)[], fleet?: Fleet): MovementFit {
  const recaptures = eachFish(records);
  const logs = recaptures.map(({ distance_km, years_at_liberty }) => Math.log(distance_km / years_at_liberty));
  const apparent: Moments = [mean(logs), Math.sqrt(variance(logs))];
  if (!(logs.length >= 3 && apparent[1] > 0)) {
    insufficient(
      'there are too few different distances',
      'Give three or more recaptures, at distances and times above zero',
    );
  }
  const covariance = covarianceOfMoments(logs, apparent);
  if (!fleet) return figuresOf(apparent, covariance);

  const simulate = recaptureSimulator(fleet, recaptures);
  const errors = covariance.diag().map(Math.sqrt);
  let truth = apparent;
  for (let step = 0; step < MOST_STEPS && truth[1] > STEP; step++) {
    const seen = simulate(truth);
    const columns = [
      [STEP, 0],
      [0, STEP],
    ].map(([a, b]) => {
      const [above, below] = [simulate([truth[0] + a, truth[1] + b]), simulate([truth[0] - a, truth[1] - b])];
      return above.map((value, at) => (value - below[at]) / (2 * STEP));
    });
    const slopes = inverse(new Matrix(columns).transpose(), true);
    const gaps = apparent.map((value, at) => value - seen[at]);
    const moves = slopes.to2DArray().map((row) => clamp(dot(row, gaps), -0.5, 0.5));
    truth = [truth[0] + moves[0], truth[1] + moves[1]];
    if (gaps.every((gap, at) => Math.abs(gap) < Math.max(errors[at] / 5, 0.005))) {
      return figuresOf(truth, slopes.mmul(covariance).mmul(slopes.transpose()));
    }
  }
  return truth[1] <= STEP
    ? insufficient(
        'these distances vary less than turning back between years alone would make them',
        'Use the apparent figures',
      )
    : insufficient(
        "no lognormal on the scenario's boxes gives these distances",
        'Check that it is of the same grounds, in km',
      );
}

/** By the jackknife, since distances cut short by the grounds are not lognormal, and a few show too light a tail. */
function covarianceOfMoments(logs: readonly number[], [meanlog, sdlog]: Moments): Matrix {
  const n = logs.length;
  const sdlogsWithout = logs.map((log) =>
    Math.sqrt(Math.max(0, (n - 1) * sdlog ** 2 - ((log - meanlog) ** 2 * n) / (n - 1)) / (n - 2)),
  );
  const centre = mean(sdlogsWithout);
  const influences = [logs.map((log) => log - meanlog), sdlogsWithout.map((without) => (n - 1) * (centre - without))];
  return new Matrix(influences.map((a) => influences.map((b) => dot(a, b) / (n * (n - 1)))));
}

function figuresOf([meanlog, sdlog]: Moments, covariance: Matrix): MovementFit {
  const figure = (estimate: number, slopes: number[]): Figure => ({
    estimate,
    se: Math.sqrt(
      dot(
        slopes,
        covariance.to2DArray().map((row) => dot(row, slopes)),
      ),
    ),
  });
  return {
    move_meanlog: figure(meanlog, [1, 0]),
    sdlog: figure(sdlog, [0, 1]),
    move_cv: figure(sdlog / meanlog, [-sdlog / meanlog ** 2, 1 / meanlog]),
    median_km: figure(Math.exp(meanlog), [Math.exp(meanlog), 0]),
  };
}
