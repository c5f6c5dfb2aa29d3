// What the library's analyses accept. A record may have other fields too.
import { z } from 'zod';
import { InputError } from '../input/errors.js';
import { nonNegative, positive, proportion } from '../input/fields.js';
import { explainIssues } from '../input/schema-messages.js';
import { termsOf } from './cpue/design.js';
import { CPUE_METHODS } from './cpue/standardise.js';

/** A function's parameters by name, in their order. */
type Signature = z.ZodObject;

const MOST_PROBLEMS = 50;

/** `analyse`, but refusing wrong arguments with an InputError that names each field. */
export function checked<Arguments extends unknown[], Result>(
  signature: Signature,
  analyse: (...values: Arguments) => Result,
): (...values: Arguments) => Result {
  return (...values) => {
    const named = Object.fromEntries(Object.keys(signature.shape).map((key, at) => [key, values[at]]));
    const { error } = signature.safeParse(named, { reportInput: true });
    if (!error) return analyse(...values);
    throw new InputError(
      explainIssues(error.issues.slice(0, MOST_PROBLEMS), signature).map(({ path, message, remedy }) => ({
        field: z.core.toDotPath(path),
        message,
        remedy: remedy.replace('a set of "key: value" lines', 'an object'),
      })),
    );
  };
}

function problem(message: string, remedy: string, ...path: PropertyKey[]): z.core.$ZodCustomParams {
  return { message, params: { remedy }, path };
}

const listOf = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodArray<z.ZodObject<Shape>> => z.array(z.object(shape));
const name = z.union([z.string(), z.number()]);
const level = z.union([z.string(), z.number(), z.boolean()]);
const fish = nonNegative.optional();
const sex = z.string().nullish();
const limit = z.union([z.number(), z.literal([-Infinity, Infinity])]);

export const AGES = z.object({
  measured: listOf({ length_cm: nonNegative, sex, fish, haul: name.nullish(), catch_fish: nonNegative.nullish() }),
  aged: listOf({ length_cm: nonNegative, age: nonNegative, sex, fish }),
  binCm: positive.optional(),
});

export const BOXES = z.object({
  names: z
    .array(name)
    .refine((names) => new Set(names).size === names.length, problem('a box is listed twice', 'List each once')),
  hauls: listOf({
    box: name,
    year: z.number(),
    hooks: nonNegative,
    catch_kg: nonNegative,
    catch_fish: z.preprocess((value) => (Number.isNaN(value) ? undefined : value), nonNegative.nullish()),
  }),
  releases: listOf({ box: name, year: z.number(), tags: nonNegative.optional() }).optional(),
  cpueYears: z
    .tuple([limit, limit])
    .refine(([first, last]) => first <= last, problem('the last year is before the first', 'Write [first, last]'))
    .optional(),
});

export const CPUE = z
  .object({
    records: z.array(
      z.looseObject({
        cpue: nonNegative,
        year: z.union([
          z.number(),
          z
            .string()
            .refine(
              (text) => text.trim() !== '' && Number.isFinite(Number(text)),
              problem('this is not a year', 'Give a number'),
            ),
        ]),
      }),
    ),
    options: z.object({
      terms: z.string(),
      areas: z.map(z.string(), nonNegative).nullish(),
      method: z.enum(CPUE_METHODS).optional(),
      delta: nonNegative.nullish(),
    }),
  })
  .superRefine(({ records, options }, context) => {
    for (const factor of new Set(termsOf(options.terms).flat())) {
      const at = records.findIndex((record) => !level.safeParse(record[factor]).success);
      if (at < 0) continue;
      context.addIssue({
        code: 'custom',
        path: ['records', at, factor],
        message: 'this factor has no level',
        params: { remedy: 'Give text or a number, or leave the record out' },
      });
    }
  });

export const DETECTION = z.object({
  detections: z.object({
    both: nonNegative,
    visual_only: nonNegative,
    electronic_only: nonNegative,
    without_detector: nonNegative.optional(),
  }),
});

export const DISPERSION = z.object({
  hauls: z.array(
    z
      .object({ scanned: positive, recaptures: nonNegative, group: level.nullish() })
      .refine(
        ({ scanned, recaptures }) => recaptures <= scanned,
        problem('there are more recaptures than fish scanned', 'Correct one of them', 'recaptures'),
      ),
  ),
});

export const GROWTH = z.object({ fish: listOf({ age: nonNegative, length_cm: positive, fish }) });

export const WEIGHT = z.object({ fish: listOf({ length_cm: positive, weight_kg: positive, fish }) });

export const MORTALITY = z.object({ records: listOf({ age: nonNegative, fish }), fromAge: nonNegative.nullish() });

export const MOVEMENT = z.object({
  recaptures: listOf({ distance_km: positive, years_at_liberty: positive, fish }),
  fleet: z
    .object({
      network: z.object({ widthsKm: z.array(positive), neighbours: z.array(z.array(z.int().nonnegative())) }),
      releases: z.array(nonNegative),
      harvestRates: z.array(proportion),
    })
    .refine(
      ({ network: { widthsKm, neighbours }, releases, harvestRates }) =>
        [neighbours, releases, harvestRates].every(({ length }) => length === widthsKm.length),
      problem('its lists differ in length', 'Give widthsKm, neighbours, releases and harvestRates for every box'),
    )
    .refine(
      ({ network: { neighbours } }) =>
        neighbours.length < 2 ||
        neighbours.every(
          (own, box) => own.length > 0 && own.every((next) => next !== box && neighbours[next]?.includes(box)),
        ),
      problem(
        'the boxes do not border one another',
        'List each link from both ends, counting boxes from 0',
        'network',
        'neighbours',
      ),
    )
    .nullish(),
});

export const TAG_LOSS = z.object({
  fish: listOf({ years_at_liberty: nonNegative, tags_remaining: z.int().min(1).max(2), fish }),
  options: z.object({ initialLoss: z.boolean().optional() }).optional(),
});
