// Batches of a closed loop. Each replicate's history is simulated once, and every procedure goes on from it.
import { usable } from '../../manage/harvest-rule.js';
import type { SteppingBackend } from '../../simulate/simulator.js';
import { Stepper } from '../../simulate/stepper.js';
import { mean, sum, tabulate } from '../../statistics/vectors.js';
import { type Batch, type Result, packed } from '../run/batch.js';
import { truthOf } from '../score/truth.js';
import type { Procedure } from './management.js';
import type { Loop } from './plan.js';
import { type Course, managerOf } from './replicate.js';
import { NOT_ASSESSED, type Path, loopSeries, resultsAlong } from './series.js';
import { estimatorsFor } from './shared-estimators.js';

export async function loopRunner(
  loop: Loop,
  backend: SteppingBackend,
): Promise<(first: number, count: number) => Batch> {
  const { firstYear, plans, procedures, isTrial } = loop;
  const { years } = plans[0].scenario;
  const steppers = plans.map((plan) => new Stepper(plan, backend));
  const managers = new Map<string, ReturnType<typeof managerOf>>();
  const enlisted = async (procedure: Procedure): Promise<string> => {
    const [key, { future }] = [JSON.stringify({ ...procedure, name: '', rateError: 0 }), procedure];
    if (!managers.has(key))
      managers.set(key, managerOf(procedure, plans[future], steppers[future], await estimatorsFor(procedure, loop)));
    return key;
  };
  /** Each procedure's own manager, and that of its control: the same rule, given the truth. */
  const keys: string[][] = [];
  for (const each of procedures)
    keys.push([await enlisted(each), await enlisted(isTrial ? each : { ...each, estimator: 'truth', future: 0 })]);
  const series = loopSeries(procedures, years);

  return (first, count) => {
    const start = performance.now();
    const shortfalls = new Float64Array(count);
    const results = tabulate(count, (index) => {
      steppers[0].begin(first + index);
      steppers[0].runTo(firstYear - 1);
      const history = steppers[0].snapshot();
      const courses = new Map([...managers].map(([key, manage]) => [key, manage(history)]));
      return procedures.flatMap((procedure, at) => {
        const [own, control] = keys[at].map((key) => courses.get(key) as Course);
        const missing = sum(own.truth.shortfallTonnes);
        shortfalls[index] = Math.max(shortfalls[index], missing && missing / (missing + sum(own.catchTonnes)));
        return resultsAlong(pathOf(procedure, own, mean(control.catchTonnes.slice(history.yearsRun))));
      });
    });
    const seconds = { simulating: 0, estimating: (performance.now() - start) / 1000 };
    return { first, count, series, ...packed(results.flat()), shortfalls, seconds };
  };
}

function pathOf({ rule, rateError }: Loop['procedures'][number], course: Course, catchWithTruth: number): Path {
  const { truth, catchTonnes, releases, limits, verdicts, assessments } = course;
  const { years } = truth;
  const result = (truth: number, estimate = NaN, status = NOT_ASSESSED, se = NaN): Result => ({
    truth,
    estimate,
    se,
    lower: NaN,
    upper: NaN,
    status,
  });
  const assessed = (quantity: string): Result[] =>
    years.map((year) => {
      const found = assessments.get(year)?.(quantity, year);
      const [value, real] = [found && usable(found), truthOf(truth, { quantity, year })];
      return typeof value === 'number' ? result(real, value, 'ok') : result(real, NaN, value);
    });
  return {
    status: assessed('status'),
    ssb: assessed('ssb'),
    vulnerable_biomass: assessed('vulnerable_biomass'),
    catch_t: years.map((year, index) => result(catchTonnes[index], limits.get(year), verdicts.get(year))),
    tags: releases.map((tags) => result(tags)),
    catch_with_truth_t: result(catchWithTruth),
    harvest_rate: result(rule.tune ? Number(rule.harvest_rate) : NaN, NaN, NOT_ASSESSED, rateError),
  };
}
