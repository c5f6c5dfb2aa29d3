import type { Context } from '../../observations/assumptions.js';
import { type AgePlan, agePlan } from '../../simulate/age-plan.js';
import { type Management, type Procedure, decisionYears } from './management.js';
import { contextUpTo } from './procedure-estimator.js';

/** All that a thread needs to manage any replicate of one scenario. Plain data. */
export interface Loop {
  readonly firstYear: number;
  /** One for each future. The history is run on the first. */
  readonly plans: readonly AgePlan[];
  /** For each future, by the last year of an assessment's data. */
  readonly contexts: readonly Readonly<Record<number, Context>>[];
  readonly procedures: readonly (Procedure & { /** The Monte Carlo error of a tuned rate. */ rateError?: number })[];
  /** Trials of a rate need no comparison with the truth. */
  readonly isTrial?: boolean;
}

export function loopOf({ firstYear, futures, procedures }: Management, seed: number, byBox: boolean): Loop {
  return {
    firstYear,
    plans: futures.map((future) => agePlan({ ...future, seed }, byBox)),
    contexts: futures.map((future, index) => {
      const lastYears = procedures
        .filter((each) => each.future === index && typeof each.estimator === 'object')
        .flatMap((each) => decisionYears(each, firstYear, future.years).map((year) => year - each.lagYears));
      const contexts = [...new Set(lastYears)].map((year) => contextUpTo(future, firstYear, year));
      // One copy of the movement matrix is enough to send to a thread.
      const habitat = contexts[0]?.assumptions.habitat;
      return Object.fromEntries(
        contexts.map((each) => [each.years.at(-1), { ...each, assumptions: { ...each.assumptions, habitat } }]),
      );
    }),
    procedures,
  };
}
