// One procedure, from the end of a replicate's history to its last year: assess, set a limit, fish, and again.
import { type Estimator, failed } from '../../estimate/estimator.js';
import { Assessor } from '../../manage/assessor.js';
import { limitFinder } from '../../manage/decision-rule.js';
import { type Assessed, limitUnder, usable, withinCaps } from '../../manage/harvest-rule.js';
import { sigmaOfCv } from '../../random/normal.js';
import type { AgePlan } from '../../simulate/age-plan.js';
import type { Truth } from '../../simulate/replicate.js';
import type { Snapshot, Stepper } from '../../simulate/stepper.js';
import type { Stream } from '../../simulate/streams.js';
import { rowOf } from '../../simulate/tally.js';
import { dot, sum } from '../../statistics/vectors.js';
import { needsRecapturesByBox } from '../run/job.js';
import { truthOf } from '../score/truth.js';
import { catchesUnder, reportingIn } from './allocation.js';
import type { Procedure } from './management.js';

/** Far from the streams of the operating models. It is addressed by calendar year, so procedures share it. */
const IMPLEMENTATION = 0x494d as Stream;

/** What happened under a procedure. Lists are by year, from the scenario's first. */
export interface Course {
  readonly truth: Truth;
  readonly catchTonnes: readonly number[];
  readonly releases: readonly number[];
  /** By calendar year. */
  readonly limits: ReadonlyMap<number, number>;
  /** By the first year of each new limit: `ok`, or why its assessment failed. */
  readonly verdicts: ReadonlyMap<number, string>;
  /** By the last year of each assessment's data. */
  readonly assessments: ReadonlyMap<number, Assessed>;
}

/** `estimators` has one for the last year of each assessment's data, unless the procedure has no estimator. */
export function managerOf(
  procedure: Procedure,
  plan: AgePlan,
  stepper: Stepper,
  estimators: ReadonlyMap<number, Estimator>,
): (history: Snapshot) => Course {
  const { estimator, rule, everyYears, lagYears, caps, error } = procedure;
  const { scenario, stock } = plan;
  const { years, fisheries } = scenario;
  const findLimit = rule.constant_catch && limitFinder(rule.constant_catch, scenario.population.recruitmentSigma);
  const byBox = typeof estimator === 'object' && needsRecapturesByBox(estimator);
  const tonnesOf = ({ catchNumbers = [] }: Truth): number[][] =>
    catchNumbers.map((byFishery) => byFishery.map((caught) => dot(caught, stock.weight)));

  const fromTruth = (lastYear: number): Assessed => {
    const truth = stepper.truth(lastYear);
    return (quantity, year) => {
      const { finalStock } = quantity === 'catch_limit' ? truth : { finalStock: undefined };
      const estimate = finalStock && findLimit ? findLimit(finalStock) : truthOf(truth, { quantity, year });
      return Number.isNaN(estimate) ? failed('not_estimated') : { estimate, status: 'ok' };
    };
  };

  return (history) => {
    stepper.resume(history);
    const past = tonnesOf(stepper.truth(years[history.yearsRun - 1]));
    const reported = past.map((tonnes, year) => dot(tonnes, reportingIn(fisheries, year)));
    const taken = past[reported.findLastIndex((tonnes) => tonnes > 0)] ?? fisheries.map(() => 1);
    const assessor = new Assessor();
    const [limits, verdicts] = [new Map<number, number>(), new Map<number, string>()];
    const assessments = new Map<number, Assessed>();
    let limit = reported[reported.length - 1];

    for (let index = history.yearsRun; index < years.length; index++) {
      const year = years[index];
      if ((index - history.yearsRun) % everyYears === 0) {
        const lastYear = year - lagYears;
        const own = estimators.get(lastYear);
        const assessed = own ? assessor.assess(own, stepper.observations(lastYear, byBox)) : fromTruth(lastYear);
        const proposed = limitUnder(rule, assessed, lastYear);
        if (typeof proposed === 'number') limit = withinCaps(proposed, limit, caps);
        if (estimator !== undefined) {
          // A fixed catch needs no estimate, but a failure to give one still counts.
          const verdict = rule.catch_t === undefined ? proposed : usable(assessed('vulnerable_biomass', lastYear));
          verdicts.set(year, typeof verdict === 'string' ? verdict : 'ok');
          assessments.set(lastYear, assessed);
        }
      }
      limits.set(year, limit);
      const chance = error.cv > 0 ? stepper.noise.lognormals([IMPLEMENTATION, year, 0])(sigmaOfCv(error.cv)) : 1;
      stepper.runTo(year, catchesUnder(limit * error.mean * chance, scenario, index, taken));
    }

    const until = years[years.length - 1];
    const [truth, { releasesAtAge }] = [stepper.truth(until), stepper.tallyTo(until)];
    const releases = years.map((_, index) => sum(rowOf(releasesAtAge, stock.weight.length, index)));
    return { truth, catchTonnes: tonnesOf(truth).map(sum), releases, limits, verdicts, assessments };
  };
}
