// How options give a value: as a number, which is fixed, or as something to estimate.
import { z } from 'zod';
import { positive } from '../../../input/fields.js';
import { sigmaOfCv } from '../../../random/normal.js';
import { UnsuitableError } from '../../estimator.js';
import type { Parameter, Prior, Value } from '../description.js';

export const priorSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.enum(['uniform', 'log_uniform']) }),
  z.strictObject({ type: z.literal('normal'), mean: z.number(), sd: positive }),
  z.strictObject({ type: z.literal('students_t'), mean: z.number(), scale: positive, df: positive }),
  z
    .strictObject({
      type: z.literal('lognormal'),
      mean: positive.default(1),
      cv: positive.optional(),
      sigma: positive.optional(),
    })
    .refine(({ cv, sigma }) => (cv === undefined) !== (sigma === undefined), {
      message: 'a lognormal prior needs one measure of spread',
      params: { remedy: 'Give either cv or sigma, the standard deviation of the logarithm' },
    }),
]);

interface Estimation {
  readonly start?: number;
  readonly lower?: number;
  readonly upper?: number;
  readonly prior?: z.output<typeof priorSchema>;
}

export type Given = number | 'estimated' | Estimation;
export type OptionPath = readonly PropertyKey[];

/** A number that `field` allows; or `estimated`; or any of start, lower, upper and prior, which also estimate it. */
export function estimable(field: z.ZodType<number>): z.ZodOptional<z.ZodType<Given>> {
  const within = field.optional();
  const estimation = z.strictObject({ start: within, lower: within, upper: within, prior: priorSchema.optional() });
  return z.union([field, z.literal('estimated'), estimation]).optional();
}

export function priorOf(prior: z.output<typeof priorSchema>): Prior {
  if (prior.type !== 'lognormal') return prior;
  return { type: 'lognormal', mean: prior.mean, sigma: prior.sigma ?? sigmaOfCv(prior.cv ?? 0) };
}

/** What holds for an estimated value unless its option says otherwise. */
export type Defaults = Pick<Parameter, 'start' | 'lower' | 'upper' | 'priorOf'> & { readonly prior?: Prior };

/** Collects the parameters that options ask for. */
export class ParameterList {
  private readonly byName = new Map<string, Parameter>();

  get all(): Parameter[] {
    return [...this.byName.values()];
  }

  /** Values with one name are one parameter. */
  value(name: string, given: Given, defaults: Defaults, path: OptionPath): Value {
    if (typeof given === 'number') return given;
    const own = given === 'estimated' ? {} : given;
    const start = own.start ?? defaults.start;
    const lower = own.lower ?? Math.min(defaults.lower, own.start ?? Infinity);
    const upper = own.upper ?? Math.max(defaults.upper, own.start ?? -Infinity);
    const prior = own.prior ? priorOf(own.prior) : (defaults.prior ?? { type: 'uniform' });
    if (lower >= upper) {
      throw new UnsuitableError(
        `the lower bound, ${lower}, is not below the upper, ${upper}`,
        'Widen the bounds, or give a number to fix the value',
        path,
      );
    }
    if (own.start !== undefined && (own.start < lower || own.start > upper)) {
      throw new UnsuitableError(
        `the start, ${own.start}, lies outside the bounds`,
        `Give one from ${lower} to ${upper}`,
        path,
      );
    }
    if (lower <= 0 && (prior.type === 'lognormal' || prior.type === 'log_uniform')) {
      throw new UnsuitableError(
        `a ${prior.type} prior is only for positive values`,
        'Give a lower bound above 0',
        path,
      );
    }
    const scale = lower > 0 ? 'log' : 'linear';
    this.byName.set(name, {
      name,
      start,
      lower,
      upper,
      scale,
      prior,
      priorOf: own.prior || lower <= 0 ? undefined : defaults.priorOf,
    });
    return name;
  }
}
