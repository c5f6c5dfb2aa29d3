import type { z } from 'zod';
import { type KeyPath, type Settings, refuse } from '../input/settings.js';
import type { Assumptions, Context } from '../observations/assumptions.js';
import type { Observations } from '../observations/observations.js';
import { type TagRates, libertyFault, withRates } from '../tags/rates.js';

/** Biomass and catch are in tonnes. `status` is SSB over B0. */
export type Quantity = 'vulnerable_numbers' | 'vulnerable_biomass' | 'b0' | 'ssb' | 'status' | (string & {});

/** Something that an estimator estimates. */
export interface Target {
  readonly quantity: Quantity;
  /** Null for a quantity of no particular year, such as `b0`. */
  readonly year: number | null;
}

/** A missing value is NaN. */
export interface Estimate {
  readonly estimate: number;
  readonly se: number;
  /** The 95% interval. */
  readonly lower: number;
  readonly upper: number;
  /** `ok`, or why the estimate should not be used, such as `no_recaptures` or `not_converged`. */
  readonly status: string;
}

/** Set up once, then applied to each replicate. */
export interface Estimator {
  readonly targets: readonly Target[];
  /** One estimate for each target, in order. It depends on these observations alone, never on earlier calls. */
  estimate(observations: Observations): readonly Estimate[];
  /**
   * A quicker way for a closed loop, which needs no errors or intervals. `start` is what this gave for the same stock
   * with fewer years of data, and it gives none where the fit failed.
   */
  update?(observations: Observations, start?: unknown): { estimates: readonly Estimate[]; start?: unknown };
}

/** A way of estimating, as a user names it in a file. */
export interface Method<Schema extends z.ZodObject = z.ZodObject> {
  readonly name: string;
  /** Its options, apart from `method` and `label`. Validated options are plain data, which can go to a thread. */
  readonly options: Schema;
  /** Throws an UnsuitableError where the options or context do not allow it to run. */
  create(options: z.output<Schema>, context: Context): Estimator;
}

/** An estimator cannot be used as asked. The caller adds the file and line. */
export class UnsuitableError extends Error {
  constructor(
    message: string,
    readonly remedy: string,
    /** The path of the option at fault, within the estimator's own. */
    readonly option: readonly PropertyKey[] = [],
  ) {
    super(message);
  }
}

/** The assumed rates, with those of an estimator's options in their place. */
export function assumedRates({ tags }: Assumptions, options: Parameters<typeof withRates>[1]): TagRates {
  const rates = withRates(tags, options);
  const fault = libertyFault(rates);
  if (fault)
    throw new UnsuitableError(...fault, [
      options.min_years_at_liberty ? 'min_years_at_liberty' : 'max_years_at_liberty',
    ]);
  return rates;
}

/** For a model of biomass, which cannot use a catch that is known only in numbers. */
export function requireTonnes({ years, catchTonnes }: Observations): void {
  const lacking = years.find((_, index) => Number.isNaN(catchTonnes[index]));
  if (lacking === undefined) return;
  const remedy = 'Give the catch table a column catch_t, or use Petersen or Chapman';
  throw new UnsuitableError(`this model needs the catch in tonnes, and that of ${lacking} is in numbers alone`, remedy);
}

export function failed(status: string): Estimate {
  return { estimate: NaN, se: NaN, lower: NaN, upper: NaN, status };
}

/** Does `work`, and gives the file and line of any option under `path` that it finds unsuitable. */
export function located<Result>(settings: Settings, path: KeyPath, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    return rethrowLocated(settings, path, error);
  }
}

export function rethrowLocated(settings: Settings, path: KeyPath, error: unknown): never {
  if (error instanceof UnsuitableError) refuse(settings, [...path, ...error.option], error.message, error.remedy);
  throw error;
}
