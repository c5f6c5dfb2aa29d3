import { type Square, squareOf } from '../../inference/cholesky.js';
import { sum } from '../../statistics/vectors.js';
import type { Parameter } from './description.js';
import type { Model } from './model.js';

/**
 * A rough diagonal Hessian, from how much data there is. It saves many steps of a fit, and unlike the Hessian at a
 * start far from the minimum it costs nothing. It errs on the low side, which the optimiser corrects the sooner.
 */
export function startingMetric({ parameters, description, inputs: { observations, weights } }: Model): Square {
  const sampled = sum(
    (observations.compositions ?? []).map(
      ({ name, sampleSizes }) => sum(sampleSizes) * (weights[name]?.multiplier ?? 1),
    ),
  );
  const recaptured = sum(
    (description.tagging?.cohorts ?? []).map(
      ({ name, year }) => sum(observations.recaptures[year - description.years[0]]) / (weights[name]?.dispersion ?? 1),
    ),
  );
  const perCurve = sampled / sum(description.gears.map(({ curves }) => curves.length));
  const curvatureOf = ({ name, start }: Parameter): number => {
    if (name === description.recruitment.b0) return 2 * recaptured;
    if (name === description.tagging?.overlapByLength) return recaptured;
    // Data fix the age at which a curve rises far more closely than how fast it does.
    if (typeof start === 'object')
      return start.timesModalAge > 0.5 && start.timesModalAge <= 1 ? 2 * perCurve : perCurve / 6;
    return sampled / 170;
  };
  const metric = squareOf(parameters.list.length);
  parameters.list.forEach((parameter, index) => (metric[index][index] = 5 + curvatureOf(parameter)));
  return metric;
}
