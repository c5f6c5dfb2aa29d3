import { sum } from '../../../statistics/vectors.js';
import { UnsuitableError } from '../../estimator.js';
import type { Moment, TimeStep } from '../description.js';
import { type Request, indexAmong, refuseRepeats } from './request.js';
import type { OptionPath } from './values.js';

export interface Calendar {
  readonly steps: readonly TimeStep[];
  readonly spawning: Moment;
  /** When fisheries and surveys happen unless they say otherwise. */
  readonly usual: Moment;
  stepOf(name: string | undefined, path: OptionPath): number;
}

/** The user's time steps; or else the operating model's year, with all fishing at one moment, just after spawning. */
export function describeCalendar({ options, assumptions }: Request): Calendar {
  const { time_steps: given, spawning, mortality_before_fishing, max_harvest_rate: maxHarvestRate } = options;
  const before = mortality_before_fishing ?? assumptions.stock?.mortalityBeforeFishing ?? 0;
  const shares = { before_fishing: before, fishing: 0, after_fishing: 1 - before };
  const listed =
    given ?? Object.entries(shares).map(([name, mortality_share]) => ({ name, mortality_share, growth_years: 0 }));
  const total = sum(listed.map(({ mortality_share }) => mortality_share));
  refuseRepeats(listed, 'time_steps');
  if (given && mortality_before_fishing !== undefined) {
    throw new UnsuitableError('time_steps already say when fish die', 'Remove one of the two', [
      'mortality_before_fishing',
    ]);
  }
  if (Math.abs(total - 1) > 0.011) {
    throw new UnsuitableError(
      `the shares of natural mortality add up to ${total.toPrecision(4)}`,
      'Make them add up to 1',
      ['time_steps'],
    );
  }
  if (given && !spawning) {
    throw new UnsuitableError(
      'with time_steps, the model must be told when SSB is taken',
      `Add spawning: { step: ${given[0].name}, share: 0.5 }`,
      ['time_steps'],
    );
  }

  const steps = listed.map(({ name, mortality_share, growth_years }) => {
    return {
      name,
      mortalityShare: mortality_share / total,
      tagLossShare: mortality_share / total,
      growthYears: growth_years,
      maxHarvestRate,
    };
  });
  const usual = given ? { step: 0, share: 0.5 } : { step: 1, share: 0 };
  const stepOf: Calendar['stepOf'] = (name, path) =>
    name === undefined
      ? usual.step
      : indexAmong(
          name,
          steps.map((step) => step.name),
          'time steps',
          path,
        );
  return {
    steps,
    usual,
    stepOf,
    spawning: spawning ? { step: stepOf(spawning.step, ['spawning', 'step']), share: spawning.share } : usual,
  };
}
