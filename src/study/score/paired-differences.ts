// Paired differences. Series that share random numbers err together, so their difference is known far better than either.
import { Moments } from '../../statistics/moments.js';
import type { Score } from './measures.js';
import { type Difference, type Series, isEstimate } from './results.js';

export interface ScenarioScores {
  readonly name: string;
  readonly scores: readonly Score[];
}

/** Each estimator against every earlier one that has the same target, and against itself in the `baseline`. */
export function differencesOf(scenario: ScenarioScores, baseline: ScenarioScores): Difference[] {
  const targetOf = ({ quantity, year }: Series): string => JSON.stringify([quantity, year]);
  const seriesKey = (series: Series): string => targetOf(series) + series.estimator;
  const inBaseline = new Map(baseline.scores.map((score) => [seriesKey(score.series), score]));
  const earlier = new Map<string, Score[]>();

  return scenario.scores.flatMap((score) => {
    if (!isEstimate(score.series)) return [];
    const rivals = earlier.get(targetOf(score.series)) ?? [];
    earlier.set(targetOf(score.series), [...rivals, score]);
    const against = (name: string, other: Score): Difference => ({
      scenario: scenario.name,
      ...score.series,
      versus_scenario: name,
      versus_estimator: other.series.estimator,
      ...paired(score.ratios, other.ratios),
    });
    const counterpart = scenario.name === baseline.name ? undefined : inBaseline.get(seriesKey(score.series));
    return [
      ...rivals.map((rival) => against(scenario.name, rival)),
      ...(counterpart ? [against(baseline.name, counterpart)] : []),
    ];
  });
}

type Paired = Pick<Difference, 'n' | Extract<keyof Difference, `rel_${string}`>>;

/**
 * With errors a and b in one replicate, the difference in bias is the mean of a − b. By the delta method, the
 * difference in RMSE has the error of the mean of a² / (2 RMSE(a)) − b² / (2 RMSE(b)).
 */
function paired(ours: Float64Array, theirs: Float64Array): Paired {
  const forEachPair = (visit: (a: number, b: number) => void): void => {
    for (let position = 0; position < ours.length && position < theirs.length; position++) {
      if (Number.isFinite(ours[position] - theirs[position])) visit(ours[position] - 1, theirs[position] - 1);
    }
  };
  const [bias, ourSquares, theirSquares, influence] = [new Moments(), new Moments(), new Moments(), new Moments()];
  forEachPair((a, b) => {
    bias.add(a - b);
    ourSquares.add(a * a);
    theirSquares.add(b * b);
  });
  const [ourRmse, theirRmse] = [Math.sqrt(ourSquares.mean), Math.sqrt(theirSquares.mean)];
  const pull = (error: number, rmse: number): number => (rmse > 0 ? (error * error) / (2 * rmse) : 0);
  forEachPair((a, b) => influence.add(pull(a, ourRmse) - pull(b, theirRmse)));
  return {
    n: bias.count,
    rel_bias_difference: bias.mean,
    rel_bias_difference_mcse: bias.standardError,
    rel_rmse_difference: ourRmse - theirRmse,
    rel_rmse_difference_mcse: influence.standardError,
  };
}
