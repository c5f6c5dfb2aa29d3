// The harvest rate at which a procedure meets a stated median final status. Every trial has the same random numbers.
import { InputError } from '../../input/errors.js';
import type { Settings } from '../../input/settings.js';
import { clamp, toFigures } from '../../statistics/scalars.js';
import { quantileOfSorted } from '../../statistics/vectors.js';
import type { Batch } from '../run/batch.js';
import type { Executor } from '../run/executor.js';
import type { Job } from '../run/job.js';
import { runReplicates } from '../run/schedule.js';
import { medianError } from '../score/measures.js';
import type { Loop } from './plan.js';
import { pathAt } from './series.js';

/** Of the median final status. */
const TOLERANCE = 0.001;
const MOST_TRIALS = 14;
const FIRST_GUESS = 0.04;
/** Status is about e^(−this × rate), which gives the second guess. */
const USUAL_SLOPE = 12;
/** A step changes the rate by at most this factor. */
const LONGEST_STEP = 4;

interface Trial {
  readonly rate: number;
  readonly status: number;
  readonly error: number;
}

interface Tuning {
  readonly executor: Executor;
  readonly settings: Settings;
  /** Replicates of this scenario that were saved. They hold the rates that were found. */
  readonly saved?: Batch;
  notify(message: string): void;
}

/** The job with a rate for each procedure that asks to be tuned. */
export async function tunedJob(job: Job, tuning: Tuning): Promise<Job> {
  const { loop } = job;
  if (!loop?.procedures.some(({ rule }) => rule.tune)) return job;
  const procedures = [...loop.procedures];
  for (const [index, procedure] of loop.procedures.entries()) {
    if (!procedure.rule.tune) continue;
    const kept = tuning.saved && pathAt(tuning.saved, 0, index, loop.plans[0].scenario.years.length).harvest_rate;
    const [rate, rateError] = kept ? [kept.truth, kept.se] : await tunedRate(job, loop, index, tuning);
    procedures[index] = { ...procedure, rule: { ...procedure.rule, harvest_rate: rate }, rateError };
  }
  return { ...job, loop: { ...loop, procedures } };
}

async function tunedRate(job: Job, loop: Loop, index: number, tuning: Tuning): Promise<[rate: number, error: number]> {
  const procedure = loop.procedures[index];
  const { final_status: target = NaN, replicates = NaN } = procedure.rule.tune ?? {};
  const years = loop.plans[0].scenario.years.length;
  const tried = async (rate: number): Promise<Trial> => {
    const procedures = [{ ...procedure, rule: { ...procedure.rule, harvest_rate: rate } }];
    const finals: number[] = [];
    const trial = { ...job, loop: { ...loop, procedures, isTrial: true } };
    for await (const batch of runReplicates(tuning.executor, trial, 1, replicates))
      for (let at = 0; at < batch.count; at++) finals.push(pathAt(batch, at, 0, years).status[years - 1].truth);
    const sorted = Float64Array.from(finals).sort();
    const status = quantileOfSorted(sorted, 0.5);
    tuning.notify(`Tuning ${JSON.stringify(procedure.name)}: a rate of ${rate} ends at ${status.toFixed(3)} of B0.`);
    return { rate, status, error: medianError(sorted) };
  };
  const refuse = ({ rate, status }: Trial): never => {
    throw new InputError({
      ...tuning.settings.placeOf(['management', 'procedures', index, 'rule', 'tune', 'final_status']),
      message: `no rate meets this: even at ${rate}, the median final status is ${status.toFixed(3)}`,
      remedy: `Give a ${rate === 0 ? 'lower' : 'higher'} status, or loosen the caps on the limit`,
    });
  };

  const trials = [await tried(procedure.rule.harvest_rate || FIRST_GUESS)];
  const missOf = ({ status }: Trial): number => Math.abs(status - target);
  for (let last = trials[0]; missOf(last) > TOLERANCE && trials.length < MOST_TRIALS; trials.push(last)) {
    if (last.rate === Number(last.status > target)) refuse(last);
    const rate = nextRate(trials, target);
    if (trials.some((each) => each.rate === rate)) break;
    last = await tried(rate);
  }
  const best = trials.reduce((nearest, each) => (missOf(each) < missOf(nearest) ? each : nearest));
  // Rates that lie close together differ mostly by noise, so the slope is taken to one that is well apart.
  const apart = ({ rate }: Trial): boolean => Math.abs(rate - best.rate) > 0.05 * best.rate;
  const other = trials.findLast(apart) ?? (await tried(toFigures(Math.min(1, 0.8 * best.rate || FIRST_GUESS), 4)));
  return [best.rate, best.error * Math.abs((other.rate - best.rate) / (other.status - best.status))];
}

/** A secant step on the log of the status, kept between the nearest rates that are too low and too high. */
function nextRate(trials: readonly Trial[], target: number): number {
  const [last, before] = trials.toReversed();
  const slope = before ? -Math.log(last.status / before.status) / (last.rate - before.rate) : USUAL_SLOPE;
  const secant = last.rate + Math.log(last.status / target) / slope;
  const low = Math.max(...trials.filter(({ status }) => status > target).map(({ rate }) => rate));
  const high = Math.min(...trials.filter(({ status }) => status < target).map(({ rate }) => rate));
  if (Number.isFinite(low + high)) return toFigures(secant > low && secant < high ? secant : (low + high) / 2, 4);
  if (Number.isFinite(high)) return secant > 0 && secant < high ? toFigures(secant, 4) : 0;
  return toFigures(clamp(secant > low ? secant : Infinity, 0, Math.min(1, LONGEST_STEP * (low || FIRST_GUESS))), 4);
}
