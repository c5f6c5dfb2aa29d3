import { z } from 'zod';
import type { Vector } from '../../inference/tape/vector.js';
import { positive } from '../../input/fields.js';

/** How to estimate one of a curve's values where the user does not say. */
type Estimation = {
  readonly lower: number;
  /** By default, the oldest age. */
  readonly upper?: number;
} & (
  | { /** An age or a width starts at this multiple of the commonest age caught. */ readonly timesModalAge: number }
  | { /** Of a height. */ readonly start: number }
);

/** A shape for selectivity or maturity at age, with a peak of 1. */
export interface Curve<Schema extends z.ZodObject = z.ZodObject, Key extends string = string> {
  readonly schema: Schema;
  at(ages: Vector, values: Readonly<Record<Key, Vector>>): Vector;
  /** A value that is absent here cannot be estimated. */
  readonly estimation: Readonly<Partial<Record<Key, Estimation>>>;
  /** Whether its values set its peak, which then need not be 1. */
  readonly hasOwnHeight?: boolean;
}

const alpha = positive.optional().describe('The height of the curve: 1 unless given');

/** A curve that files call `name`. Every curve also takes a height, `alpha`. */
export function defineCurve<Name extends string, Fields extends z.ZodRawShape>(
  name: Name,
  fields: Fields,
  rest: Omit<Curve<z.ZodObject, keyof Fields & string>, 'schema'>,
): Curve<z.ZodObject<{ curve: z.ZodLiteral<Name>; alpha: typeof alpha } & Fields, z.core.$strict>> {
  return { schema: z.strictObject({ curve: z.literal(name), alpha, ...fields }), ...rest } as never;
}
