import type { Problem } from '../../input/errors.js';
import type { Observations } from '../../observations/observations.js';
import { sum } from '../../statistics/vectors.js';
import type { Description } from './description.js';

const MOST_PARAMETERS = 500;
/** Each takes at most 16 bytes, with its derivative. */
const MOST_NUMBERS = 10_000_000;
/** About how many vectors by class the tape holds for each fishery, step, release, observation or cohort in a year. */
const VECTORS_EACH = 4;

/** Why a model is too large to fit, if it is. */
export function excessOf(
  description: Description,
  observations?: Observations,
): Pick<Problem, 'message' | 'remedy'> | undefined {
  const { parameters, years, ages, sexes, steps, fisheries, series, tagging } = description;
  if (parameters.length > MOST_PARAMETERS) {
    return {
      message: `the model has ${parameters.length} parameters, past the limit of ${MOST_PARAMETERS}`,
      remedy: 'Estimate fewer year classes or shifts',
    };
  }
  const width = (ages[1] - ages[0] + 1) * sexes.length + (observations?.lengthBins?.edgesCm.length ?? 0);
  const cohorts = tagging?.cohorts ?? [];
  const pools = new Set(
    cohorts.map(({ year, loss }) => (!tagging?.asCasal2 ? 0 : loss.double_tagged ? year : loss.tag_loss)),
  ).size;
  const yearly = (years[1] - years[0] + 1) * (steps.length * (1 + pools / 2) + fisheries.length + series.length);
  const atLiberty = sum(cohorts.map(({ year, recaptureYears }) => Math.max(year, ...recaptureYears) - year));
  // Growth that is given by year needs a matrix of lengths at age, and its transpose, for each year.
  const matrices = sexes.some(({ growth }) => growth.measured)
    ? (years[1] - years[0] + 1) * (observations?.lengthBins?.edgesCm.length ?? 0)
    : 0;
  if (VECTORS_EACH * width * (yearly + atLiberty + matrices + 2 * (tagging?.releases.length ?? 0)) <= MOST_NUMBERS)
    return undefined;
  return {
    message: 'the model is too large to fit',
    remedy: 'Limit the years at liberty, or use fewer ages, length bins or series',
  };
}
