// A programme's error by simulation.
import { contextOf } from '../scenario/context.js';
import type { Scenario } from '../scenario/scenario.js';
import { mean, sum, tabulate, variance } from '../statistics/vectors.js';
import { resultAt } from '../study/run/batch.js';
import type { Executor } from '../study/run/executor.js';
import { type Job, jobOf } from '../study/run/job.js';
import { runReplicates } from '../study/run/schedule.js';
import type { DesignProblem } from './problem.js';
import { type Programme, scenarioWith } from './programme.js';
import type { Simulated } from './results.js';

/** The estimator keeps the assumptions of the scenario as given, whatever is simulated. */
export function jobFor(problem: DesignProblem, scenario: Scenario, programme: Programme): Job {
  const job = jobOf({ ...scenarioWith(scenario, programme), estimators: [problem.estimator] });
  const { years, recaptureYears } = contextOf(scenarioWith(problem.cases[0].scenario, programme));
  return { ...job, context: { ...problem.context, years, recaptureYears } };
}

export async function simulate(
  { scored }: DesignProblem,
  executor: Executor,
  job: Job,
  replicates: number,
): Promise<Simulated> {
  const usable: number[][] = [];
  for await (const batch of runReplicates(executor, job, 1, replicates)) {
    const series = scored.map(({ quantity, year }) =>
      batch.series.findIndex((each) => each.quantity === quantity && each.year === year),
    );
    for (let index = 0; index < batch.count && !series.includes(-1); index++) {
      const results = series.map((at) => resultAt(batch, index, at));
      if (results.every(({ status }) => status === 'ok'))
        usable.push(results.map(({ estimate, truth }) => estimate / truth));
    }
  }
  return { n: usable.length, n_failed: replicates - usable.length, ...measuresOf(usable, scored.length) };
}

/** From ratios by replicate and year. A replicate's years share their tags, so each is first averaged over its own. */
function measuresOf(ratios: readonly (readonly number[])[], years: number): Omit<Simulated, 'n' | 'n_failed'> {
  const n = ratios.length;
  const errorOf = (values: readonly number[]): number => Math.sqrt(variance(values) / n);
  const centres = tabulate(years, (year) => mean(ratios.map((byYear) => byYear[year])));
  const squaredErrors = ratios.map((byYear) => mean(byYear.map((ratio) => (ratio - 1) ** 2)));
  const deviations = ratios.map((byYear) => mean(byYear.map((ratio, year) => (ratio - centres[year]) ** 2)));
  const [centre, rmse] = [mean(centres), Math.sqrt(mean(squaredErrors))];
  const deviation = n > 1 ? Math.sqrt(sum(deviations) / (n - 1)) : NaN;
  return {
    rel_bias: centre - 1,
    rel_bias_mcse: errorOf(ratios.map(mean)),
    cv: deviation / centre,
    cv_mcse: deviation && errorOf(deviations) / (2 * deviation * centre),
    rel_rmse: rmse,
    rel_rmse_mcse: rmse && errorOf(squaredErrors) / (2 * rmse),
  };
}
