// From the `estimators` list of a file to estimators that are ready to run.
import { z } from 'zod';
import { type Estimator, located } from '../estimate/estimator.js';
import { label } from '../input/fields.js';
import { type KeyPath, type Settings, refuse } from '../input/settings.js';
import type { Context } from '../observations/assumptions.js';
import type { Setting } from './external/settle.js';
import { METHODS } from './methods.js';

/** An estimator as a user asked for it. Plain data, which can go to a thread. */
export interface EstimatorChoice {
  readonly method: string;
  readonly label: string;
  readonly options: Readonly<Record<string, unknown>>;
}

export type LabelledEstimator = Estimator & Pick<EstimatorChoice, 'label'>;

const schemas = new Map<string, Promise<z.ZodType<EstimatorChoice[]>>>();

/** The schema for a list as it was written. It knows the methods named there; or all, if any name is not theirs. */
export function estimatorsSchemaFor(written?: unknown): Promise<z.ZodType<EstimatorChoice[]>> {
  const named = [written].flat().map((entry) => String(Object(entry).method ?? entry));
  const isKnown = named.length > 0 && named.every((name) => Object.hasOwn(METHODS, name));
  const names = Object.keys(METHODS).filter((name) => !isKnown || named.includes(name));
  const schema = schemas.get(names.join()) ?? schemaOf(names);
  schemas.set(names.join(), schema);
  return schema;
}

async function schemaOf(names: readonly string[]): Promise<z.ZodType<EstimatorChoice[]>> {
  const methods = await Promise.all(names.map((name) => METHODS[name]()));
  const [first, ...rest] = methods.map(({ name, options }) =>
    options.safeExtend({ method: z.literal(name), label: label.optional() }),
  );
  const withOptions = z.discriminatedUnion('method', [first, ...rest]);
  const byName = z
    .enum(names)
    .transform((method): z.input<typeof withOptions> => ({ method }))
    .pipe(withOptions);
  const choice = z.union([byName, withOptions]).transform(({ method, label, ...options }) => {
    return { method: String(method), label: String(label ?? method), options };
  });
  return z.array(choice).min(1).max(100).describe('Each is a name, or a method with its options');
}

export async function createEstimator(
  { method, label, options }: EstimatorChoice,
  context: Context,
): Promise<LabelledEstimator> {
  return { label, ...(await METHODS[method]()).create(options, context) };
}

/** As `createEstimator`, for the list at `estimators` in `settings`, with anything wrong given its file and line. */
export async function createEstimators(
  settings: Settings,
  choices: readonly EstimatorChoice[],
  context: Context,
): Promise<(Estimator & EstimatorChoice)[]> {
  const methods = await Promise.all(choices.map(({ method }) => METHODS[method]()));
  return choices.map((choice, index) => {
    const path = ['estimators', index];
    if (choices.findIndex(({ label }) => label === choice.label) < index) {
      refuse(settings, path, `two estimators are called "${choice.label}"`, 'Give this one a label of its own');
    }
    const { targets, estimate } = located(settings, path, () => methods[index].create(choice.options, context));
    // Some options can be judged only against data.
    return { ...choice, targets, estimate: (observations) => located(settings, path, () => estimate(observations)) };
  });
}

export function isExternal({ method }: EstimatorChoice): boolean {
  return method === 'external';
}

/** `choices`, with each outside one refused, or tried and ready to run. `pathOf` says where one is written. */
export async function settleAll(
  settings: Settings,
  choices: readonly EstimatorChoice[],
  setting: Setting,
  pathOf = (index: number): KeyPath => ['estimators', index],
): Promise<EstimatorChoice[]> {
  const settled = [...choices];
  for (const [index, choice] of choices.entries()) {
    if (!isExternal(choice)) continue;
    const { settle } = await import('./external/settle.js');
    settled[index] = await settle(settings, pathOf(index), choice, setting);
  }
  return settled;
}
