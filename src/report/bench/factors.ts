import { extent, flatGroup, group, mean, sort } from 'd3';
import type { StudyResults, Summary } from '../../study/score/results.js';

/** An estimator's bias at one level of each of some factors, averaged over the levels of the others. */
export interface Effect {
  readonly estimator: string;
  readonly levels: readonly string[];
  readonly bias: number;
  /** The mean of the scenarios' errors. They share random numbers, and this is the most that the mean's error can be. */
  readonly error: number;
  /** Of each scenario that has a usable replicate. */
  readonly biases: readonly number[];
}

export function effectsOf({ scenarios }: StudyResults, leads: readonly Summary[], factors: number[]): Effect[] {
  const levelsOf = new Map(scenarios.map(({ name, levels }) => [name, factors.map((factor) => levels[factor])]));
  const usable = leads.filter(({ n }) => n > 0);
  return flatGroup(usable, ({ estimator, scenario }) => JSON.stringify([estimator, levelsOf.get(scenario)])).map(
    ([, rows]) => ({
      estimator: rows[0].estimator,
      levels: levelsOf.get(rows[0].scenario) ?? [],
      bias: mean(rows, ({ rel_bias }) => rel_bias) ?? NaN,
      error: mean(rows, ({ rel_bias_mcse }) => rel_bias_mcse) ?? NaN,
      biases: rows.map(({ rel_bias }) => rel_bias),
    }),
  );
}

/** The indices of the factors that vary, from the one that moves the bias most. */
export function byInfluence(results: StudyResults, leads: readonly Summary[]): number[] {
  const varied = results.factors.flatMap(({ levels }, factor) => (levels.length > 1 ? factor : []));
  return sort(varied, (factor) => -influenceOf(results, leads, factor));
}

/** How far the bias moves between a factor's levels, on average over the estimators. */
export function influenceOf(results: StudyResults, leads: readonly Summary[], factor: number): number {
  const byEstimator = group(effectsOf(results, leads, [factor]), ({ estimator }) => estimator);
  const ranges = [...byEstimator.values()].map((effects) => extent(effects, ({ bias }) => bias));
  return mean(ranges, ([lowest = 0, highest = 0]) => highest - lowest) ?? 0;
}
