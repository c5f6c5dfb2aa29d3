// An estimator that is a program of the user's, in any language. docs/external.md gives the protocol.
import {
  type Estimate,
  type Method,
  type Target,
  UnsuitableError,
  assumedRates,
  failed,
} from '../../estimate/estimator.js';
import { pooledRatesOf } from '../../estimate/yearly-rates.js';
import type { Context } from '../../observations/assumptions.js';
import { type ExternalOptions, externalOptions } from './options.js';
import { type Launch, type Row, loadRunner } from './program.js';

/** What `settle.ts` learns of a program, and keeps among its options. No file can give it. */
export interface Program {
  readonly launch: Launch;
  readonly tables: readonly string[];
  readonly targets: readonly Target[];
  /** The years of the data for which those are its targets. */
  readonly years: readonly number[];
  /** Whether a row that is not among the targets is a mistake. It is not where the user chose among the rows. */
  readonly isExact: boolean;
}

export async function loadExternal(): Promise<Method<typeof externalOptions>> {
  const runner = await loadRunner();
  return {
    name: 'external',
    options: externalOptions,
    create(settled: ExternalOptions & { readonly program?: Program }, context) {
      const { program, ...options } = settled;
      assumedRates(context.assumptions, options);
      pooledRatesOf(context, options);
      const isAsTried = program?.years.join() === context.years.join();
      const targets = program && isAsTried ? program.targets : untriedTargets(options, context, program);
      const placed = placing(targets, isAsTried && Boolean(program?.isExact));
      return {
        targets,
        estimate(observations) {
          if (!program || !runner)
            throw new UnsuitableError('this command cannot run an outside program', 'Use bench, mse or assess');
          const answer = runner.ask(program.launch, { options, tables: program.tables, context, observations });
          return 'failure' in answer ? targets.map(() => failed(answer.failure)) : placed(answer.rows);
        },
      };
    },
  };
}

export function nameOf({ quantity, year }: Target): string {
  return year === null ? quantity : `${quantity} in ${year}`;
}

/**
 * Where no trial has shown what a program gives for these years. In a closed loop it is asked for its quantities in
 * every year, since the data grow; otherwise for those of the last year.
 */
export function untriedTargets({ quantities, years }: ExternalOptions, context: Context, program?: Program): Target[] {
  const ofStock = context.assumptions.stock ? ['b0', 'ssb', 'status'] : [];
  const names = program?.targets.map(({ quantity }) => quantity) ?? quantities ?? ['vulnerable_biomass', ...ofStock];
  const lastYear = context.recaptureYears.at(-1) ?? context.years.at(-1);
  const isWanted = (year: number): boolean =>
    program !== undefined || (years ? year >= years[0] && year <= years[1] : year === lastYear);
  const isYearless = (name: string): boolean =>
    program?.targets.some(({ quantity, year }) => quantity === name && year === null) ?? name === 'b0';
  return [...new Set(names)].flatMap((quantity): Target[] =>
    isYearless(quantity)
      ? [{ quantity, year: null }]
      : context.years.filter(isWanted).map((year) => ({ quantity, year })),
  );
}

/** Puts a reply's rows in the order of the targets. */
function placing(targets: readonly Target[], isExact: boolean): (rows: readonly Row[]) => Estimate[] {
  const places = new Map(targets.map((target, place) => [nameOf(target), place]));
  return (rows) => {
    const estimates = targets.map(() => failed('not_estimated'));
    for (const { quantity, year, ...estimate } of rows) {
      const name = nameOf({ quantity, year });
      const place = places.get(name);
      if (place !== undefined) estimates[place] = estimate;
      else if (isExact) {
        const remedy = 'Return the same rows every time, or give the options quantities and years';
        return targets.map(() => failed(`bad_reply: it gave ${name}, which it did not in its trial. ${remedy}`));
      }
    }
    return estimates;
  };
}
