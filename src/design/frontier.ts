// Cost against error.
import { costPerYear } from './programme.js';
import { affordableTags } from './recommend.js';
import type { FrontierPoint } from './results.js';
import type { Outline } from './search.js';
import type { Trial, Trials } from './trials.js';

/** As multiples of the design's cost. */
const BUDGETS = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4];
/** Points of the frontier that are simulated, spaced along it. */
const CONFIRMED = 3;

/** Each budget buys each level of research effort, and tags with the rest. Cheapest first. */
export async function frontierOf(
  trials: Trials,
  levels: readonly Outline[],
  design: Outline,
): Promise<FrontierPoint[]> {
  const { problem } = trials.forecaster;
  const budgets = BUDGETS.map((multiple) => multiple * costPerYear(problem, design));
  const tried = levels
    .flatMap((level) =>
      [...new Set(budgets.map((budget) => affordableTags(trials, level, budget)))]
        .filter((tags) => tags > 0)
        .map((tagsPerYear) => trials.atWorst('best', { ...level, tagsPerYear })),
    )
    .sort(({ outcome: a }, { outcome: b }) => a.cost_per_year - b.cost_per_year || a.predicted_rmse - b.predicted_rmse);
  // Tags are whole, so costs that differ by less than the price of one are the same.
  const betters = ({ outcome: a }: Trial, { outcome: b }: Trial): boolean =>
    a.predicted_rmse < b.predicted_rmse && a.cost_per_year < b.cost_per_year + (problem.prices?.tag ?? 0);
  const efficient = tried.filter((trial) => !tried.some((other) => betters(other, trial)));
  const confirmed = Array.from(
    { length: CONFIRMED },
    (_, part) => efficient[Math.floor(((part + 0.5) / CONFIRMED) * efficient.length)],
  );

  const points: FrontierPoint[] = [];
  for (const trial of tried) {
    const outcome = confirmed.includes(trial) ? await trials.confirmed(trial) : trial.outcome;
    points.push({ efficient: efficient.includes(trial), ...outcome });
  }
  return points;
}
